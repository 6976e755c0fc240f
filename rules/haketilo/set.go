// Package haketilo matches URLs against the URL patterns of Haketilo, and finds the
// most specific one.
//
// A pattern is a URL whose first label and last segment may each be a wildcard:
// "*" is exactly one, "**" two or more, and "***" any number. "http*://" is http or
// https. A pattern without a trailing slash also matches paths with one.
//
// The longer host is the more specific; then fewer stars in the host, the longer
// path, fewer stars in the path, a trailing slash, and an exact scheme.
package haketilo

import (
	"io"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/star"
	"github.com/urlclassifier/urlclassifier/internal/textfile"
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
	table  ruletable.Table[shape]
	values []T
	// The text of a pattern is kept only where the table cannot give it back.
	spellings map[ruletable.ID]string
}

// NewSet builds a set. Equal patterns keep their order. The error lists the first 20
// bad patterns.
func NewSet[T any](entries ...Entry[T]) (*Set[T], error) {
	var b setBuilder[T]
	bad := textfile.BadRules{Format: "haketilo"}
	for i, entry := range entries {
		bad.Add("entry", i+1, b.add(entry, 0))
	}
	return b.build(bad.Err())
}

// Parse reads a file whose lines are a pattern and then, optionally, white space and
// a value. If a line is not understood, the error lists the first 20 such lines and
// no Set is returned.
func Parse(r io.Reader) (*Set[string], error) {
	var b setBuilder[string]
	values := map[string]string{} // many patterns share a value
	return b.build(textfile.ReadRules(r, "haketilo", func(number int, text string) error {
		entry := Entry[string]{Pattern: text}
		if end := strings.IndexFunc(text, unicode.IsSpace); end >= 0 {
			value := textfile.Trim(text[end:])
			if values[value] == "" {
				value = strings.Clone(value)
				values[value] = value
			}
			entry = Entry[string]{text[:end], values[value]}
		}
		return b.add(entry, number)
	}))
}

type setBuilder[T any] struct {
	table     ruletable.Builder[shape]
	values    []T
	spellings map[ruletable.ID]string
}

func (b *setBuilder[T]) add(entry Entry[T], line int) error {
	p, err := parsePattern(entry.Pattern)
	if err != nil {
		return err
	}
	if p.String() != entry.Pattern {
		if b.spellings == nil {
			b.spellings = map[ruletable.ID]string{}
		}
		b.spellings[ruletable.ID(len(b.values))] = strings.Clone(entry.Pattern)
	}
	// The table finds the patterns whose literal part starts a path; rank does the rest.
	filter := ""
	if p.prefix != "" {
		filter = p.prefix + star.Any
	}
	b.table.Add(p.name, filter, ruletable.Rule[shape]{Line: uint32(line), Data: p.shape})
	b.values = append(b.values, entry.Value)
	return nil
}

func (b *setBuilder[T]) build(err error) (*Set[T], error) {
	if err != nil {
		return nil, err
	}
	values := append(make([]T, 0, len(b.values)), b.values...)
	return &Set[T]{true, b.table.Build(ruletable.KeepRepeats), values, b.spellings}, nil
}

func (s *Set[T]) pattern(host string, id ruletable.ID) pattern {
	return pattern{s.table.Rule(id).Data, host, strings.TrimSuffix(s.table.Path(id), star.Any)}
}

func (s *Set[T]) entry(m match) Entry[T] {
	text, kept := s.spellings[m.id]
	if !kept {
		text = s.pattern(m.host, m.id).String()
	}
	return Entry[T]{text, s.values[m.id]}
}
