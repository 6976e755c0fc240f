package proof

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// overlaps finds the allow entries of a list whose hosts a deny entry may share, so that long lists
// are not compared pair by pair. Two globs can share a name only if the domain in which one ends is
// at or above that of the other.
type overlaps struct {
	all       []index.ID
	at, below map[string][]index.ID // by the domain in which they end, and by each above it
	anyHost   []index.ID
	ranges    []index.ID
	prefixes  []netip.Prefix // of each of ranges; zero for an app's host, which may spell any address
}

func newOverlaps(x *index.Index) *overlaps {
	o := &overlaps{at: map[string][]index.ID{}, below: map[string][]index.ID{}}
	for id := range index.ID(x.Len()) {
		e := ref{x, id}.entry()
		if e.Deny {
			continue
		}
		o.all = append(o.all, id)
		switch key := e.Host.Key; {
		case e.Place == entry.Anywhere || e.IsAnyHost():
			o.anyHost = append(o.anyHost, id)
		case e.Place == entry.OnRange || e.Place == entry.OnHost && hostname.IsAddress(key):
			o.ranges, o.prefixes = append(o.ranges, id), append(o.prefixes, e.Host.Range)
		}
		if key := e.Host.Key; key != "" {
			o.at[key] = append(o.at[key], id)
			for above := hostindex.Parent(key); above != ""; above = hostindex.Parent(above) {
				o.below[above] = append(o.below[above], id)
			}
		}
	}
	return o
}

// with returns the allow entries that may share a URL with a deny entry.
func (o *overlaps) with(deny *entry.Entry, b *budget) (ids []index.ID) {
	switch key := deny.Host.Key; {
	case deny.Place == entry.OnRange:
		forms := deny.Ranges()
		for i, p := range o.prefixes {
			if !p.IsValid() || slices.ContainsFunc(forms, p.Overlaps) {
				ids = append(ids, o.ranges[i])
			}
		}
		b.spend(len(o.prefixes) / 8)
	case key == "":
		return o.all
	default:
		for above := key; above != ""; above = hostindex.Parent(above) {
			ids = append(ids, o.at[above]...)
		}
		if deny.Scope != hostindex.Self {
			ids = append(ids, o.below[key]...)
		}
		b.spend(len(ids) / 8)
	}
	return append(ids, o.anyHost...)
}

// mayShareAPath is false if the paths of two entries differ before any star, and before anything
// that a lenient server reads in its own way: "/app/**" has nothing of "!/admin".
func mayShareAPath(allow, deny *entry.Entry) bool {
	return allow.Paths == nil || deny.Paths == nil || slices.ContainsFunc(allow.Paths, func(g pathrule.Glob) bool {
		start, _, _ := strings.Cut(g.Outline(), "//")
		if i := strings.IndexAny(start, `;\`); i >= 0 {
			start = start[:i]
		}
		return pathrule.MayFoldTo(deny.Paths[0].Outline(), start)
	})
}
