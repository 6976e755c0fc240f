package hostindex

import (
	"errors"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/hostname"
)

// A Scope is a set of depths below a key.
type Scope uint8

// The scopes. Each rule format spells them in its own way.
const (
	Self   Scope = 1 << iota // the key itself
	Child                    // one label more
	Deeper                   // two labels or more

	Subtree = Self | Child | Deeper
)

// Depth returns the one depth of a host with so many labels before the key.
func Depth(labels int) Scope { return 1 << min(labels, 2) }

// Covers reports whether s holds all the depths of t.
func (s Scope) Covers(t Scope) bool { return s&t == t }

// A Glob is a host glob of the builders.
type Glob struct {
	Key       string
	Scope     Scope
	AnySuffix bool // a public suffix follows the key
}

// ParseHost reads a host as the glob that matches it alone.
func ParseHost(text string) (Glob, error) {
	if strings.Contains(text, "*") && !strings.Contains(text, "/") {
		return Glob{}, errors.New("this is a glob, not a host; give it to HostGlobs")
	}
	key, err := hostname.ParseRule(text)
	return Glob{Key: key, Scope: Self}, err
}

// ParseGlob reads a host glob.
func ParseGlob(text string) (Glob, error) {
	switch text {
	case "**":
		return Glob{Scope: Subtree}, nil
	case "*":
		return Glob{}, &hostname.Mistake{Problem: `a lone "*" is not a glob, and any host is "**"`, Mend: "**"}
	}
	g, name, prefix, suffix := Glob{Scope: Self}, text, "", ""
	if rest, ok := strings.CutPrefix(name, "**."); ok {
		g.Scope, name, prefix = Subtree, rest, "**."
	} else if rest, ok := strings.CutPrefix(name, "*."); ok {
		g.Scope, name, prefix = Child, rest, "*."
	} else if rest, ok := strings.CutPrefix(name, "."); ok && rest != "" {
		return g, &hostname.Mistake{Problem: "a leading dot does not mean subdomains", Mend: "**." + rest}
	}
	if rest, ok := strings.CutSuffix(name, ".*"); ok {
		// A label in the place of the suffix keeps "163.*" from being an address.
		g.AnySuffix, name, suffix = true, rest+".x", ".x"
	}
	if strings.Contains(name, "*") && !strings.Contains(name, "/") {
		return g, errors.New(`a star may stand only as a leading "*." or "**.", or a final ".*", beside a name; write it like "**.example.com"`)
	}
	key, err := hostname.ParseRuleAfter(prefix, name)
	g.Key = strings.TrimSuffix(key, suffix)
	return g, err
}
