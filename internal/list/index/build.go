package index

import (
	"slices"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// fewShapes is how many shapes are searched in turn. Most lists have no more, and need no map.
const fewShapes = 8

// A Builder collects entries. The zero Builder is empty.
type Builder struct {
	x             Index
	names, others ruletable.Builder
	texts         strings.Builder
	shapes        map[entry.Form]int // beyond fewShapes
	globs         []hostglob.Glob
	globKeys      map[string]string // the key of each of globs
	apps          map[string]bool
}

// Reserve makes room for the given entries, before the first is added.
func (b *Builder) Reserve(texts []string) {
	size := 0
	for _, text := range texts {
		size += len(text)
	}
	b.texts.Grow(size)
	b.x.ends = make([]uint32, 0, len(texts))
	b.x.shapes = make([]entry.Shape, 0, min(len(texts), fewShapes))
}

// Add adds an entry with its text. Line is 0 for all entries, or for none.
func (b *Builder) Add(e *entry.Entry, text string, line int) ID {
	id := ID(b.x.Len())
	rule := ruletable.Rule{Number: uint32(id), Data: uint32(b.shapeOf(&e.Shape))}
	if e.Deny {
		rule.Case = pathrule.Folded
		b.x.denies = true
	}
	takesEveryURL := e.IsAnyHost() && !e.HasPath()
	if e.Deny && takesEveryURL && coversDefaultHTTPS(&e.Form) {
		b.x.deniesHTTPS = true
	}
	// Fast path: a few such entries are tried in turn, before any search.
	if takesEveryURL && len(b.x.anyHost) < fewShapes {
		b.x.anyHost = append(b.x.anyHost, e.Form)
	}
	if !e.HasPath() {
		b.addRule(e, rule)
	}
	for _, g := range e.Paths {
		rule.Pattern = g.Outline()
		b.addRule(e, rule)
	}
	b.texts.Grow(len(text)) // which doubles the room, where writing alone would add only a quarter
	b.texts.WriteString(text)
	b.x.ends = append(b.x.ends, uint32(b.texts.Len()))
	if line != 0 {
		b.x.lines = append(b.x.lines, uint32(line))
	}
	return id
}

// coversDefaultHTTPS reports whether a deny entry holds for https on its default port.
func coversDefaultHTTPS(f *entry.Form) bool {
	coversPort := f.AnyPort || int(f.Port) == scheme.HTTPS.DefaultPort()
	return coversPort && f.CoversScheme(scheme.HTTPS.Name())
}

// RemarkAnyPortOf keeps a [Remark.AnyPortOf], unless the name is "".
func (b *Builder) RemarkAnyPortOf(id ID, name string) {
	if name != "" { // fast path: no app has the empty name
		b.x.remarks = append(b.x.remarks, Remark{ID: id, AnyPortOf: strings.Clone(name)})
	}
}

// ReplaceRemarks drops the remarks so far, and keeps a copy of the given ones.
func (b *Builder) ReplaceRemarks(remarks []Remark) { b.x.remarks = slices.Clone(remarks) }

// Remark keeps a message on an entry, unless it is "". Remarks come in the order of their entries.
func (b *Builder) Remark(id ID, message string) {
	if message != "" {
		b.x.remarks = append(b.x.remarks, Remark{ID: id, Message: message})
	}
}

// addRule puts a rule under the key of its entry.
func (b *Builder) addRule(e *entry.Entry, rule ruletable.Rule) {
	switch {
	case e.Place == entry.OnRange:
		key := rangeKey(e.Host.Range)
		b.x.ranges.Add(key, e.Host.Range)
		b.others.Add(key, rule)
	case e.Place != entry.OnHost:
		b.others.Add(placeKey(e.Place), rule)
	case e.Host.Labels != nil:
		b.others.Add(b.keyOf(e.Host), rule)
	default:
		b.names.Add(e.Host.Key, rule)
	}
}

// keyOf returns the key of a glob with labels, which it adds if it is new.
func (b *Builder) keyOf(g hostglob.Glob) string {
	identity := strings.Join(g.Labels, ".") + " " + strconv.FormatBool(g.AnySuffix) + strconv.FormatBool(g.Veto)
	key, known := b.globKeys[identity]
	if !known {
		key = patternKey(len(b.globs))
		put(&b.globKeys, identity, key)
		b.globs = append(b.globs, g)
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
func (b *Builder) shapeOf(s *entry.Shape) int {
	for i := range min(len(b.x.shapes), fewShapes) {
		if b.x.shapes[i].Form == s.Form {
			return i
		}
	}
	place, known := b.shapes[s.Form]
	if known {
		return place
	}
	place = len(b.x.shapes)
	if place >= fewShapes {
		put(&b.shapes, s.Form, place)
	}
	b.x.shapes = append(b.x.shapes, *s)
	b.noteShape(s)
	return place
}

// noteShape records what a new shape says about the list as a whole.
func (b *Builder) noteShape(s *entry.Shape) {
	if s.DeniesPath() {
		b.x.deniesPaths = true
	}
	if s.Place == entry.OnSite {
		b.x.hasSite = true
	}
	if s.IsWholeSite() {
		b.x.wholeSite = true
	}
	if !s.Deny && slices.Contains(s.Schemes[:], scheme.HTTPS.Name()) {
		b.x.hasHTTPS = true
	}
	name := s.Schemes[0]
	if s.App && !s.Deny && !b.apps[name] {
		app := builder.Must(scheme.App(name)) // the entry's parser has checked the name
		put(&b.apps, name, true)
		b.x.apps = append(b.x.apps, app)
	}
}

// Build returns the index.
func (b *Builder) Build() *Index {
	x := b.x
	x.names = b.names.Build(ruletable.KeepRepeats)
	x.others = b.others.Build(ruletable.KeepRepeats)
	for i, g := range b.globs {
		x.patterns.Add(g, x.rulesOf(patternKey(i)))
	}
	x.patterns.Index()
	for place := entry.OnSite; place <= entry.InData; place++ {
		keyed := x.rulesOf(placeKey(place))
		if keyed.rules != "" {
			x.places = append(x.places, placeRules{place, keyed})
		}
	}
	isAboutNoApp := func(r Remark) bool { return r.AnyPortOf != "" && !b.apps[strings.ToLower(r.AnyPortOf)] }
	x.remarks = append([]Remark(nil), slices.DeleteFunc(x.remarks, isAboutNoApp)...) // a copy gives their room back
	x.texts = b.texts.String()
	// A file's size is not known beforehand, so there is room to give back.
	if x.lines != nil { // fast path: other lists had their room reserved, and need no copy
		x.texts = strings.Clone(x.texts)
		x.ends = slices.Clone(x.ends)
		x.lines = slices.Clone(x.lines)
	}
	return &x
}

func (x *Index) rulesOf(key string) keyedRules { return keyedRules{key, x.others.RulesOf(key)} }
