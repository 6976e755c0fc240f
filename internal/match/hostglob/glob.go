// Package hostglob reads host globs, and finds which of many match a host.
package hostglob

import (
	"errors"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// A Glob is a host glob of the builders.
type Glob struct {
	Key       string
	Scope     hostindex.Scope
	AnySuffix bool // a public suffix follows the key
}

// ParseHost reads a host as the glob that matches it alone.
func ParseHost(text string) (Glob, error) {
	if strings.Contains(text, "*") && !strings.Contains(text, "/") {
		return Glob{}, errors.New("this is a glob, not a host; give it to HostGlobs")
	}
	key, err := hostname.ParseRule(text)
	return Glob{Key: key, Scope: hostindex.Self}, err
}

// Parse reads a host glob.
func Parse(text string) (Glob, error) {
	switch text {
	case "**":
		return Glob{Scope: hostindex.Subtree}, nil
	case "*":
		return Glob{}, &hostname.Mistake{Problem: `a lone "*" is not a glob, and any host is "**"`, Fix: "**"}
	}
	g, name, prefix, suffix := Glob{Scope: hostindex.Self}, text, "", ""
	if rest, ok := strings.CutPrefix(name, "**."); ok {
		g.Scope, name, prefix = hostindex.Subtree, rest, "**."
	} else if rest, ok := strings.CutPrefix(name, "*."); ok {
		g.Scope, name, prefix = hostindex.Child, rest, "*."
	} else if rest, ok := strings.CutPrefix(name, "."); ok && rest != "" {
		return g, &hostname.Mistake{Problem: "a leading dot does not mean subdomains", Fix: "**." + rest}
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
