// Package index holds the entries of a list, and decides about a URL by them: it is allowed
// if an allow entry covers it and no deny entry does.
//
// Each entry is a rule under a key, which is its host, its range, or a place with no host. A
// lookup visits the keys that fit the URL (groups.go), and holds the rules under each against
// the scheme, the port and the path (lookup.go). So its cost follows the URL, and not the list.
//
// It is right for any URL, and for entries from package notation.
package index

import (
	"encoding/binary"
	"iter"
	"net/netip"
	"slices"
	"strconv"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// An ID is the place of an entry in its list, from 0.
type ID uint32

// An Index is the entries of a list. It is immutable, and the zero Index is empty.
//
// A rule's number is its ID, its data the place of its shape, and its pattern the outline of the
// shape's path. So a million hosts of one shape cost little more than their text.
type Index struct {
	names  ruletable.Table // under the key of a host, and "" for any host
	others ruletable.Table // under the key of a pattern, a range or a place
	shapes []entry.Shape

	patterns hostglob.Patterns[keyedRules] // the globs that names cannot hold
	ranges   iprange.Set                   // the label of each is its key in others
	places   []placeRules                  // of the places with no host that have any
	apps     []*scheme.Scheme              // of the allow entries

	hasSite     bool // an entry allows a path on this site
	wholeSite   bool // an entry allows every path on this site
	deniesPaths bool // a deny entry has a path
	denies      bool // there is a deny entry
	hasHTTPS    bool // an allow entry names the scheme https
	deniesHTTPS bool // a deny entry covers every https URL on the default port

	anyHost []entry.Form // of the first entries that take every host and every path

	texts string   // the entries, end to end
	ends  []uint32 // of each in texts
	lines []uint32 // nil unless the entries came from a file

	remarks []Remark // on how the entries were laid out; no lookup reads them
}

// A Remark says how an entry may not be what its writer meant.
type Remark struct {
	ID      ID
	Message string

	// AnyPortOf is the name in an entry that was written "name:*", and that a dialect has changed. Such a
	// remark has no Message, because only the whole list shows whether the name is that of an app.
	AnyPortOf string
}

// keyedRules are the rules that Index.others holds under a key.
type keyedRules struct{ key, rules string }

type placeRules struct {
	place entry.Place
	keyedRules
}

// Sealed is the underlying type of allowlist.List. Code outside this module cannot name it,
// and so cannot reach the Index.
type Sealed struct {
	x *Index // nil if there is no entry
}

// Seal wraps an index. All empty ones become the zero Sealed.
func Seal(x *Index) Sealed {
	if x.Len() == 0 {
		return Sealed{}
	}
	return Sealed{x}
}

var empty Index

// Open returns the index inside, which is never nil.
func (s Sealed) Open() *Index {
	if s.x == nil {
		return &empty
	}
	return s.x
}

// Len returns the number of entries.
func (x *Index) Len() int { return len(x.ends) }

// Text returns an entry as it was written.
func (x *Index) Text(id ID) string {
	if id == 0 {
		return x.texts[:x.ends[0]]
	}
	return x.texts[x.ends[id-1]:x.ends[id]]
}

// Texts yields each entry as it was written.
func (x *Index) Texts() iter.Seq[string] {
	return func(yield func(string) bool) {
		for id := range ID(x.Len()) {
			if !yield(x.Text(id)) {
				return
			}
		}
	}
}

// IsDeny reports whether an entry is a deny entry.
func (x *Index) IsDeny(id ID) bool { return x.Text(id)[0] == '!' }

// Line returns the line of an entry in its file, or else its place in the list, from 1.
func (x *Index) Line(id ID) int {
	if x.lines == nil {
		return int(id) + 1
	}
	return int(x.lines[id])
}

// Describe returns an entry, after its line if it came from a file.
func (x *Index) Describe(id ID) string {
	if x.lines == nil {
		return x.Text(id)
	}
	return "line " + strconv.Itoa(x.Line(id)) + ": " + x.Text(id)
}

// Remarks returns what the reader of the text had to say.
func (x *Index) Remarks() []Remark { return x.remarks }

// HasAllowEntry reports whether the list has an allow entry.
func (x *Index) HasAllowEntry() bool {
	return slices.ContainsFunc(x.shapes, func(s entry.Shape) bool { return !s.Deny })
}

// AllowsHTTPS reports whether an entry allows https URLs, and no deny entry such as "!https://**" takes
// that back.
func (x *Index) AllowsHTTPS() bool { return x.hasHTTPS && !x.deniesHTTPS }

// Apps returns the app schemes that the list allows.
func (x *Index) Apps() []*scheme.Scheme { return x.apps }

// IgnoresPath reports whether every path on this site is sure to get the same answer.
func (x *Index) IgnoresPath() bool {
	if x.deniesPaths {
		return false
	}
	return x.wholeSite || !x.hasSite
}

// AllowsWholeSite reports whether the list has the entry "/**".
func (x *Index) AllowsWholeSite() bool { return x.wholeSite }

// KeepsLinksRelative reports whether guard.Links, with no base, allows a link such as "../a".
func (x *Index) KeepsLinksRelative() bool { return x.wholeSite && x.IgnoresPath() }

// The keys of Index.others. Those of places and patterns are shorter than an address.

func placeKey(p entry.Place) string { return "012345"[p : p+1] }

func patternKey(n int) string { return string(binary.BigEndian.AppendUint32(nil, uint32(n))) }

func rangeKey(p netip.Prefix) string {
	var buffer [17]byte
	key, _ := p.AppendBinary(buffer[:0]) // it never fails
	return string(key)
}
