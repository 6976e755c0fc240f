package proof

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// This file spares long lists from being compared pair by pair.

// overlaps finds the allow entries of a list whose hosts a deny entry may share. Two globs can
// share a name only if the domain in which one ends is at or above that of the other.
type overlaps struct {
	all       []index.ID
	at, below map[string][]index.ID // by the domain in which they end, and by each above it
	anyHost   []index.ID
	onSite    []index.ID
	ranges    []index.ID
	prefixes  []netip.Prefix // of each of ranges; zero for an app's host, which may spell any address
}

func newOverlaps(x *index.Index) *overlaps {
	o := &overlaps{at: map[string][]index.ID{}, below: map[string][]index.ID{}}
	for id := range index.ID(x.Len()) {
		if !x.IsDeny(id) {
			e := notation.Reparse(x.Text(id))
			o.add(id, &e)
		}
	}
	return o
}

func (o *overlaps) add(id index.ID, e *entry.Entry) {
	o.all = append(o.all, id)
	key := e.Host.Key
	switch {
	case e.Place == entry.OnSite:
		o.onSite = append(o.onSite, id)
	case e.Place == entry.Anywhere, e.IsAnyHost():
		o.anyHost = append(o.anyHost, id)
	case e.Place == entry.OnRange, hostname.IsAddress(key):
		o.ranges = append(o.ranges, id)
		o.prefixes = append(o.prefixes, e.Host.Range)
	}
	if key == "" {
		return
	}
	o.at[key] = append(o.at[key], id)
	for above := hostindex.Parent(key); above != ""; above = hostindex.Parent(above) {
		o.below[above] = append(o.below[above], id)
	}
}

// with returns the allow entries that may share a URL with a deny entry.
func (o *overlaps) with(deny *entry.Entry, b *budget) (ids []index.ID) {
	key := deny.Host.Key
	switch {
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

// mayShareAPath is false if the paths of two entries differ in their first ASCII characters,
// before any star and before anything that a lenient server reads in its own way: "/app/**" has
// nothing of "!/admin".
func mayShareAPath(allow, deny *entry.Entry) bool {
	if !allow.HasPath() || !deny.HasPath() {
		return true
	}
	return slices.ContainsFunc(allow.Paths, func(g pathrule.Glob) bool {
		start, _, _ := strings.Cut(g.Outline(), "//")
		if i := strings.IndexAny(start, `;\`); i >= 0 {
			start = start[:i]
		}
		return pathrule.MayFoldTo(deny.Paths[0].Outline(), start)
	})
}

// denialsByOrigin holds deny entries under a key that is the same if they differ only in their
// paths. One that was only respelt or widened then need not be held against each allow entry.
type denialsByOrigin map[string][]obstacle

func originKey(e *entry.Entry) string {
	f := e.Form
	if f.Place != entry.InData {
		f.Rest = ""
	}
	return fmt.Sprintf("%v %q %v %v", f, e.Host.AsLabels(), e.Host.AnySuffix, e.Host.Range)
}

func (d denialsByOrigin) add(from Ref, deny *entry.Entry) {
	key := originKey(deny)
	d[key] = append(d[key], obstacle{Entry: deny, from: from})
}

// cover reports whether those with the origins of a deny entry have all its paths too.
func (d denialsByOrigin) cover(deny *entry.Entry, b *budget) bool {
	others := d[originKey(deny)]
	if slices.ContainsFunc(others, func(o obstacle) bool { return !o.HasPath() }) {
		return true
	}
	b.startQuery()
	return deny.HasPath() && coverDenied(others, deny.Paths[0], b)
}
