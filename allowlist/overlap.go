package allowlist

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// overlaps finds the allow entries of a list whose hosts a deny entry may share, so that long lists
// are not compared pair by pair. Two globs can share a name only if the domain in which one ends is
// at or above that of the other.
type overlaps struct {
	all       []entryID
	at, below map[string][]entryID // by the domain in which they end, and by each above it
	anyHost   []entryID
	ranges    []entryID
	prefixes  []netip.Prefix // of each of ranges; zero for an app's host, which may spell any address
}

func newOverlaps(x *index) *overlaps {
	o := &overlaps{at: map[string][]entryID{}, below: map[string][]entryID{}}
	var e entry
	for id := range entryID(x.len()) {
		if _ = e.parse(x.text(id)); e.deny { // the list was built of it
			continue
		}
		o.all = append(o.all, id)
		switch key := e.host.Key; {
		case e.place == anywhere || e.isAnyHost():
			o.anyHost = append(o.anyHost, id)
		case e.place == onRange || e.place == onHost && hostname.IsAddress(key):
			o.ranges, o.prefixes = append(o.ranges, id), append(o.prefixes, e.host.Range)
		}
		if key := e.host.Key; key != "" {
			o.at[key] = append(o.at[key], id)
			for above := hostindex.Parent(key); above != ""; above = hostindex.Parent(above) {
				o.below[above] = append(o.below[above], id)
			}
		}
	}
	return o
}

// with returns the allow entries that may share a URL with a deny entry.
func (o *overlaps) with(deny *entry, b *budget) (ids []entryID) {
	switch key := deny.host.Key; {
	case deny.place == onRange:
		forms := deny.ranges()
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
		if deny.scope != hostindex.Self {
			ids = append(ids, o.below[key]...)
		}
		b.spend(len(ids) / 8)
	}
	return append(ids, o.anyHost...)
}

// mayShareAPath is false if the paths of two entries differ before any star, and before anything
// that a lenient server reads in its own way: "/app/**" has nothing of "!/admin".
func mayShareAPath(allow, deny *entry) bool {
	return allow.paths == nil || deny.paths == nil || slices.ContainsFunc(allow.paths, func(g pathrule.Glob) bool {
		start, _, _ := strings.Cut(g.Outline(), "//")
		if i := strings.IndexAny(start, `;\`); i >= 0 {
			start = start[:i]
		}
		return pathrule.MayFoldTo(deny.paths[0].Outline(), start)
	})
}
