package hostglob

import (
	"errors"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// ParseHost reads a host as the glob that matches it alone.
func ParseHost(text string) (Glob, error) {
	mayBeURL := strings.Contains(text, "/") // of which ParseRule has more to say
	if strings.Contains(text, "*") && !mayBeURL {
		return Glob{}, errors.New("this is a glob, not a host; give it to HostGlobs")
	}
	key, err := hostname.ParseRule(text)
	return Glob{Key: key, Scope: hostindex.Self}, err
}

// ParseAllow reads the glob of a rule that allows hosts. It refuses a star with which
// a stranger could register a name that fits.
func ParseAllow(text string) (Glob, error) {
	g, err := parse(text)
	if err != nil {
		return g, err
	}
	for i, label := range g.Labels {
		hasStarWithin := label != star.Any && strings.Contains(label, star.Any)
		if !hasStarWithin {
			continue
		}
		switch {
		case g.mayBeRegistered(i):
			return g, errors.New("strangers can register a name that fits this star; write each domain in full")
		case strings.HasPrefix(label, hostname.ACEPrefix):
			return g, errors.New("a star within a label never matches punycode; write each host in full")
		}
	}
	return g, nil
}

// mayBeRegistered reports whether label i of g can be the last of a name, or the one before its
// public suffix. Whoever registers a domain chooses that label.
func (g *Glob) mayBeRegistered(i int) bool {
	mayTakeNone := func(label string) bool { return label == star.AnySegments }
	after := strings.Join(slices.DeleteFunc(slices.Clone(g.Labels[i+1:]), mayTakeNone), ".")
	if after == "" {
		return true
	}
	isWrittenInFull := !g.AnySuffix && !strings.Contains(after, star.Any)
	return isWrittenInFull && len(hostname.ICANNSuffix("x."+after)) >= len(after)
}

// ParseVeto reads the glob of a rule that denies hosts.
func ParseVeto(text string) (Glob, error) {
	g, err := parse(text)
	g.Veto = true
	return g, err
}

// scopes are the leading stars that the host index can hold.
var scopes = [...]struct {
	stars string
	scope hostindex.Scope
}{
	{"**.", hostindex.Subtree},
	{"*.**.", hostindex.Child | hostindex.Deeper},
	{"*.", hostindex.Child},
	{"", hostindex.Self},
}

func parse(text string) (Glob, error) {
	switch {
	case text == "**":
		return Glob{Scope: hostindex.Subtree}, nil
	case text == "*":
		return Glob{}, &hostname.Mistake{Problem: `a lone "*" is not a glob, and any host is "**"`, Fix: "**"}
	case len(text) > 1 && text[0] == '.':
		return Glob{}, &hostname.Mistake{Problem: "a leading dot does not mean subdomains", Fix: "*.**" + text}
	}
	for _, s := range scopes {
		name, ok := strings.CutPrefix(text, s.stars)
		if ok && strings.IndexByte(name, '*') < 0 {
			key, err := hostname.ParseRuleAfter(s.stars, name)
			return Glob{Key: key, Scope: s.scope}, err
		}
	}
	if strings.ContainsAny(text, ":/?#@ \t") {
		_, err := hostname.ParseRule(text) // which says what a URL or a port is doing here
		return Glob{}, err
	}
	labels := strings.Split(strings.TrimSuffix(text, "."), ".")
	if octets, ok := leadingOctets(labels); ok {
		return parseRange(labels[:octets], labels[octets:])
	}
	return parseLabels(labels)
}

// parseLabels reads a glob of names that the host index cannot hold. It is never a lone "*".
func parseLabels(labels []string) (g Glob, err error) {
	last := len(labels) - 1
	if labels[last] == "*" {
		g.AnySuffix = true
		labels = labels[:last]
	}
	for _, label := range labels {
		if err := g.addLabel(label); err != nil {
			return g, err
		}
	}
	if g.AnySuffix {
		g.Key = "" // no label follows the last star
		return g, nil
	}
	lastLabel := g.Labels[len(g.Labels)-1]
	switch {
	case len(g.Key) > hostname.MaxName:
		return g, errors.New("the domain is over 253 bytes, so no host has it; write a shorter one")
	case lastLabel == star.AnySegments:
		return g, errors.New("the glob ends in a label of stars; write the last label in full")
	case hostname.IsAddress(lastLabel):
		return g, errors.New("these stars never match an address; write each address, or a range of them")
	}
	return g, nil
}

// addLabel appends a label as it was written to g.Labels, and keeps g.Key the labels after the last star.
func (g *Glob) addLabel(label string) error {
	switch {
	case label == "**":
		if slices.Contains(g.Labels, star.AnySegments) {
			return errors.New(`"**" may appear only once; write one star for one label`)
		}
		g.Labels = append(g.Labels, star.AnySegments)
		g.Key = ""
	case strings.Contains(label, "**"):
		return errors.New(`"**" must be a whole label; write one star within a label`)
	case strings.Contains(label, "*"):
		label = star.Lower(label)
		if !hostname.IsName(strings.ReplaceAll(label, "*", "x")) {
			return errors.New(`a star shares a label only with ASCII letters, digits, "-" and "_"; write each host in full`)
		}
		g.Labels = append(g.Labels, strings.ReplaceAll(label, "*", star.Any))
		g.Key = ""
	default:
		ascii, ok := hostname.ParseLabel(label)
		if !ok {
			return errors.New("a label is empty, or has characters that a name cannot have; write each in letters and digits")
		}
		g.Labels = append(g.Labels, strings.Split(ascii, ".")...) // IDNA makes a dot of "。"
		g.Key = strings.TrimPrefix(g.Key+"."+ascii, ".")
	}
	return nil
}
