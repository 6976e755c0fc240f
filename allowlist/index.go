package allowlist

import (
	"encoding/binary"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// An entryID is the place of an entry in its list.
type entryID uint32

// An index holds the entries of a list as rules under keys. A rule's number is its entryID, its
// data the place of its shape, and its path the outline of the shape's path. So a million hosts
// of one shape cost little more than their text.
type index struct {
	names  ruletable.Table // under the key of a host, and "" for any host
	others ruletable.Table // under the key of a pattern, a range or a place
	shapes []shape

	patterns hostglob.Patterns[keyedRules] // the globs that names cannot hold
	lengths  []int                         // of the ranges
	places   []placeRules                  // of the places with no host that have any, as others holds them
	apps     []*scheme.Scheme              // of the allow entries

	hasSite, wholeSite bool // an entry allows a path on this site; one allows all of them
	deniesPaths        bool

	texts string   // the entries, end to end
	ends  []uint32 // of each in texts
	lines []uint32 // nil unless the entries came from a file
}

// keyedRules are the rules that others holds under a key.
type keyedRules struct{ key, rules string }

type placeRules struct {
	place place
	rules string
}

func (x *index) len() int { return len(x.ends) }

func (x *index) text(id entryID) string {
	if id == 0 {
		return x.texts[:x.ends[0]]
	}
	return x.texts[x.ends[id-1]:x.ends[id]]
}

// describe returns an entry, after its line if it came from a file.
func (x *index) describe(id entryID) string {
	if x.lines == nil {
		return x.text(id)
	}
	return "line " + strconv.Itoa(int(x.lines[id])) + ": " + x.text(id)
}

// The keys of others. Those of places and patterns are shorter than an address.

func placeKey(p place) string { return "012345"[p : p+1] }

func patternKey(n int) string { return string(binary.BigEndian.AppendUint32(nil, uint32(n))) }

func appendRangeKey(b []byte, p netip.Prefix) []byte {
	b, _ = p.AppendBinary(b) // it never fails
	return b
}

// fewShapes is how many shapes are searched in turn. Most lists have no more, and need no map.
const fewShapes = 8

type indexBuilder struct {
	x             index
	names, others ruletable.Builder
	texts         strings.Builder
	shapes        map[form]int      // beyond fewShapes
	patterns      map[string]string // the key of each of globs
	globs         []hostglob.Glob
	apps          map[string]bool
}

func (b *indexBuilder) reserve(entries []string) {
	size := 0
	for _, text := range entries {
		size += len(text)
	}
	b.texts.Grow(size)
	b.x.ends, b.x.shapes = make([]uint32, 0, len(entries)), make([]shape, 0, min(len(entries), fewShapes))
}

func (b *indexBuilder) add(text string) error {
	var e entry
	if err := e.parse(text); err != nil {
		return fmt.Errorf("%s: %w", redact.Quote(text), err)
	}
	rule := ruletable.Rule{Number: uint32(len(b.x.ends)), Data: uint32(b.shapeOf(&e.shape)), Fold: e.deny}
	if e.paths == nil {
		b.addRule(&e, rule)
	}
	for _, g := range e.paths {
		rule.Path = g.Outline()
		b.addRule(&e, rule)
	}
	b.texts.Grow(len(text)) // which doubles the room, where writing alone would add only a quarter
	b.texts.WriteString(text)
	b.x.ends = append(b.x.ends, uint32(b.texts.Len()))
	return nil
}

func (b *indexBuilder) addRule(e *entry, rule ruletable.Rule) {
	switch {
	case e.place == onRange:
		for _, p := range e.ranges() {
			if b.others.Add(string(appendRangeKey(nil, p)), rule); !slices.Contains(b.x.lengths, p.Bits()) {
				b.x.lengths = append(b.x.lengths, p.Bits())
			}
		}
	case e.place != onHost:
		b.others.Add(placeKey(e.place), rule)
	case e.host.Labels != nil:
		b.others.Add(b.keyOf(e.host), rule)
	default:
		b.names.Add(e.host.Key, rule)
	}
}

// ranges returns the range of an entry, and for a deny entry its other forms too.
func (e *entry) ranges() []netip.Prefix {
	if e.deny {
		return iprange.Forms(e.host.Range)
	}
	return []netip.Prefix{e.host.Range}
}

func (b *indexBuilder) keyOf(pattern hostglob.Glob) string {
	text := strings.Join(pattern.Labels, ".") + " " + strconv.FormatBool(pattern.AnySuffix) + strconv.FormatBool(pattern.Veto)
	key, known := b.patterns[text]
	if !known {
		key = patternKey(len(b.patterns))
		put(&b.patterns, text, key)
		b.globs = append(b.globs, pattern)
	}
	return key
}

func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}

// shapeOf returns the place of a shape, which it adds if it is new.
func (b *indexBuilder) shapeOf(s *shape) int {
	x := &b.x
	for i := range min(len(x.shapes), fewShapes) {
		if x.shapes[i].form == s.form {
			return i
		}
	}
	if i, known := b.shapes[s.form]; known {
		return i
	}
	if len(x.shapes) >= fewShapes {
		put(&b.shapes, s.form, len(x.shapes))
	}
	x.shapes = append(x.shapes, *s)
	x.deniesPaths = x.deniesPaths || s.deny && s.paths != nil
	x.hasSite = x.hasSite || s.place == onSite
	x.wholeSite = x.wholeSite || s.place == onSite && s.paths == nil
	if name := s.schemes[0]; !s.deny && s.app && !b.apps[name] {
		put(&b.apps, name, true)
		x.apps = append(x.apps, builder.Must(scheme.App(name))) // the entry's parser has checked the name
	}
	return len(x.shapes) - 1
}

func (b *indexBuilder) build(err error) (List, error) {
	if err != nil || b.x.len() == 0 {
		return List{}, err
	}
	x := b.x
	x.names, x.others = b.names.Build(ruletable.KeepRepeats), b.others.Build(ruletable.KeepRepeats)
	for i, g := range b.globs {
		x.patterns.Add(g, keyedRules{patternKey(i), x.others.RulesOf(patternKey(i))})
	}
	x.patterns.Index()
	for p := onSite; p <= inData; p++ {
		if rules := x.others.RulesOf(placeKey(p)); rules != "" {
			x.places = append(x.places, placeRules{p, rules})
		}
	}
	x.texts = b.texts.String()
	if x.lines != nil { // a file's size is not known beforehand, so there is room to spare
		x.texts, x.ends, x.lines = strings.Clone(x.texts), slices.Clone(x.ends), slices.Clone(x.lines)
	}
	return List{&x}, nil
}
