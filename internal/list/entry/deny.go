package entry

import (
	"net/netip"
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
)

// A deny entry means as much as it says. This file holds each way in which its host, its
// range and its path cover more than the same text does in an allow entry. Beyond these, a deny
// entry is held against every spelling of a URL's host, which package spelling gives.

// SetHost gives the entry a glob of names. In a deny entry a leading "*." is any depth.
func (e *Entry) SetHost(g hostglob.Glob) {
	startsWithStar := g.Labels != nil && g.Labels[0] == star.Any
	switch {
	case e.Deny && g.Scope == hostindex.Child:
		g.Scope |= hostindex.Deeper
	case e.Deny && startsWithStar:
		g.Labels = slices.Insert(g.Labels, 1, star.AnySegments)
	}
	e.Place = OnHost
	e.Host = g
	e.Scope = g.Scope
}

// SetRange gives the entry a range of addresses.
func (e *Entry) SetRange(prefix netip.Prefix) {
	if e.Deny {
		prefix = iprange.Unmap(prefix)
	}
	e.Place = OnRange
	e.Host = hostglob.Glob{Range: prefix}
}

// SetDeniedPath gives a deny entry the path g, in any letter case, and all below it. It changes g.
func (e *Entry) SetDeniedPath(g pathrule.Glob) {
	// "/a/" and "/a/**" deny "/a" too.
	for len(g) > 0 && isEmptyOrAnySegments(g[len(g)-1]) {
		g = g[:len(g)-1]
	}
	// "!a.example/" is "!a.example". But "!/" stays a path, so that it spares "mailto:" and its like.
	if len(g) == 0 && e.Place != Anywhere {
		e.Rest = ""
		return
	}
	for i := range g {
		g[i] = pathrule.Fold(g[i])
	}
	e.Paths = []pathrule.Glob{append(g, star.AnySegments)}
}

func isEmptyOrAnySegments(segment string) bool { return segment == "" || segment == star.AnySegments }
