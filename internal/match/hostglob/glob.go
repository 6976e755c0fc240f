// Package hostglob reads host globs, and finds which of many match a host.
package hostglob

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// A Glob is a host glob. Most are a Key and a Scope, which the host index can hold. The
// others have Labels, or are a Range.
type Glob struct {
	Key   string          // the labels after the last star; "" if there is none
	Scope hostindex.Scope // the depths below Key; 0 if the glob has Labels or a Range

	Labels    []string // a star pattern for each label, or star.AnySegments
	AnySuffix bool     // a public suffix follows the Labels
	Veto      bool     // a star within a label also takes punycode

	Range netip.Prefix
}

// AsLabels returns the glob of a name in the form of Labels.
func (g *Glob) AsLabels() []string {
	var labels []string
	switch g.Scope {
	case 0:
		return g.Labels
	case hostindex.Child:
		labels = []string{star.Any}
	case hostindex.Child | hostindex.Deeper:
		labels = []string{star.Any, star.AnySegments}
	case hostindex.Subtree:
		labels = []string{star.AnySegments}
	}
	if g.Key == "" {
		return labels
	}
	return append(labels, strings.Split(g.Key, ".")...)
}

// String returns a glob of names as it could be written, in ASCII.
func (g *Glob) String() string {
	text := strings.NewReplacer(star.AnySegments, "**", star.Any, "*").Replace(strings.Join(g.AsLabels(), "."))
	if g.AnySuffix {
		text += ".*"
	}
	return text
}

// Match reports whether a glob with Labels matches a name.
func (g *Glob) Match(name string) bool {
	if !g.AnySuffix {
		return star.MatchSegments(g.Labels, name, '.', g.matchLabel)
	}
	earliest := max(0, len(name)-hostname.MaxName) // no suffix is longer than a name may be
	for dot := strings.LastIndexByte(name, '.'); dot >= earliest; dot = strings.LastIndexByte(name[:dot], '.') {
		// The suffix list is slow, so it is asked last.
		if star.MatchSegments(g.Labels, name[:dot], '.', g.matchLabel) && hostname.IsSuffix(name[dot+1:]) {
			return true
		}
	}
	// "**.*" vetoes a bare suffix, but does not allow one: on many networks "prod" or "mail" is an internal host.
	needsNoLabel := len(g.Labels) == 1 && g.Labels[0] == star.AnySegments
	return g.Veto && needsNoLabel && hostname.IsSuffix(name)
}

// matchLabel keeps a star from taking punycode, whose letters are not those that people
// see: "*-kva" must not allow "bücher", which is "xn--bcher-kva".
func (g *Glob) matchLabel(pattern, label string) bool {
	if pattern == label {
		return true
	}
	starMayTake := g.Veto || !strings.HasPrefix(label, hostname.ACEPrefix)
	return starMayTake && star.Match(pattern, label)
}

// Outline returns a pattern for a star.Set that matches every name that a glob with Labels does.
func (g *Glob) Outline() string {
	labels := g.Labels
	if g.AnySuffix {
		labels = append(slices.Clip(labels), star.Any)
	}
	return strings.TrimPrefix(star.Outline(labels, "."), ".")
}
