package haketilo

import (
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/invisible"
	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
)

// An Entry is a pattern and what it stands for.
type Entry[T any] struct {
	Pattern string
	Value   T
}

// A Set is an index of patterns. It is immutable and safe for concurrent use; the
// zero Set and nil answer INVALID.
type Set[T any] struct {
	built  bool
	table  ruletable.Table // a rule's number is a place in values and lines
	values []T
	lines  []uint32 // nil if the entries came from no file
	// The text of a pattern is kept only where the table cannot give it back.
	spellings map[uint32]string
	hasHTTPS  bool // a pattern has the scheme https or http*
	warnings
}

// warnings holds the findings on the lines of a file. Set embeds it, so that the command can print them.
type warnings = lint.Warnings

// NewSet builds a set. Equal patterns keep their order. The error lists the first 20
// bad patterns.
func NewSet[T any](entries ...Entry[T]) (*Set[T], error) {
	var b setBuilder[T]
	bad := rulefile.BadRules{Format: "haketilo"}
	for i, entry := range entries {
		bad.Add("entry", i+1, b.add(entry))
	}
	return b.build(bad.Err())
}

// Parse reads a file whose lines are a pattern and then, optionally, white space and
// a value. If a line is not understood, the error lists the first 20 such lines and
// no Set is returned.
func Parse(r io.Reader) (*Set[string], error) {
	var b setBuilder[string]
	values := map[string]string{} // many patterns share a value
	var quota rulefile.Quota
	return b.build(rulefile.ReadRules(r, "haketilo", &quota, func(number int, text string) error {
		quota.Count(text, false) // a pattern is a URL, and has a value of its own
		entry := Entry[string]{Pattern: text}
		if end := strings.IndexFunc(text, unicode.IsSpace); end >= 0 {
			value := rulefile.Trim(text[end:])
			if values[value] == "" {
				value = strings.Clone(value)
				values[value] = value
			}
			entry = Entry[string]{text[:end], values[value]}
		}
		b.set.lines = append(b.set.lines, uint32(number))
		lint.AddWarning(&b.set.warnings, number, invisible.InURL(withoutQueryOrFragment(entry.Pattern)))
		return b.add(entry)
	}))
}

type setBuilder[T any] struct {
	set   Set[T]
	table ruletable.Builder
}

func (b *setBuilder[T]) add(entry Entry[T]) error {
	p, err := parsePattern(entry.Pattern)
	if err != nil {
		return err
	}
	s := &b.set
	rule := ruletable.Rule{Number: uint32(len(s.values)), Data: p.pack()}
	// The table finds the patterns whose literal part starts a path; rank does the rest.
	if p.prefix != "" {
		rule.Pattern = p.prefix + star.Any
	}
	if p.String() != entry.Pattern {
		if s.spellings == nil {
			s.spellings = map[uint32]string{}
		}
		s.spellings[rule.Number] = strings.Clone(entry.Pattern)
	}
	b.table.Add(p.name, rule)
	if p.takesHTTPS() {
		s.hasHTTPS = true
	}
	s.values = append(s.values, entry.Value)
	return nil
}

func (b *setBuilder[T]) build(err error) (*Set[T], error) {
	if err != nil {
		return nil, err
	}
	s := &b.set
	return &Set[T]{true, b.table.Build(ruletable.KeepRepeats), slices.Clone(s.values), slices.Clone(s.lines), s.spellings, s.hasHTTPS, s.warnings}, nil
}

func patternOf(host string, rule ruletable.Rule) pattern {
	return pattern{unpack(rule.Data), host, strings.TrimSuffix(rule.Pattern, star.Any)}
}

func (s *Set[T]) entry(m *match) Entry[T] {
	text, kept := s.spellings[m.rule.Number]
	if !kept {
		text = patternOf(m.host, m.rule).String()
	}
	return Entry[T]{text, s.values[m.rule.Number]}
}
