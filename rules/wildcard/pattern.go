package wildcard

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

const defaultMaxStars = 8

// Options change how a pattern is read. The zero Options are Cloudflare's "wildcard".
type Options struct {
	CaseSensitive bool // "strict wildcard"; otherwise ASCII case is ignored
	Question      bool // "?" is any one byte, and captures; otherwise it is literal
	MaxStars      int  // zero means 8, and a negative number no limit
}

// A Pattern is a compiled pattern. It must match the whole string, and each star takes
// as little as it can, from left to right. Matching takes at most the length of the
// pattern times that of the string. A Pattern is immutable and safe for concurrent
// use; the zero Pattern and nil match nothing.
type Pattern struct {
	compiled star.Pattern
	captures int
	built    bool
}

// Compile reads a pattern. `\*` and `\\`, and `\?` with Question, are literal; any
// other escape is an error.
func Compile(pattern string, opts Options) (*Pattern, error) {
	pieces, err := split(pattern, opts)
	if err != nil {
		return nil, fmt.Errorf("wildcard: Compile(%s): %w", redact.Quote(pattern), err)
	}
	captures := len(pieces) - 1
	for _, piece := range pieces {
		captures += len(piece.Holes)
	}
	return &Pattern{star.Compile(pieces, !opts.CaseSensitive), captures, true}, nil
}

// MustCompile is Compile for a pattern that is written in the program. It panics on a mistake.
func MustCompile(pattern string, opts Options) *Pattern { return builder.Must(Compile(pattern, opts)) }

// split cuts a pattern at its stars.
func split(pattern string, opts Options) ([]star.Piece, error) {
	var pieces []star.Piece
	var text []byte
	var holes []int
	for i := 0; i < len(pattern); i++ {
		c := pattern[i]
		switch {
		case c == '*':
			pieces = append(pieces, star.Piece{Text: string(text), Holes: holes})
			text, holes = text[:0], nil
			continue
		case c == '?' && opts.Question:
			holes = append(holes, len(text))
		case c == '\\':
			if i++; i == len(pattern) {
				return nil, errors.New(`the pattern ends in a backslash; write \\ for a literal one`)
			}
			if c = pattern[i]; c != '*' && c != '\\' && (c != '?' || !opts.Question) {
				return nil, fmt.Errorf(`a backslash before %q is not an escape; remove it, or write \\ for a literal one`, pattern[i:i+1])
			}
		}
		text = append(text, c)
	}
	limit := opts.MaxStars
	if limit == 0 {
		limit = defaultMaxStars
	}
	if limit > 0 && len(pieces) > limit {
		return nil, fmt.Errorf(`the pattern has %d stars, over the limit of %d; use fewer, or write \* for a literal one`, len(pieces), limit)
	}
	return append(pieces, star.Piece{Text: string(text), Holes: holes}), nil
}

// Match reports whether p matches all of s.
func (p *Pattern) Match(s string) bool { return p != nil && p.compiled.Match(s) }

// Captures returns what each star, and each "?" with Question, took of s, in the case
// that it has in s.
func (p *Pattern) Captures(s string) ([]string, bool) {
	if !p.Match(s) {
		return nil, false
	}
	var few [defaultMaxStars]star.Span
	spans := p.compiled.AppendSpans(few[:0], s)
	captures := make([]string, len(spans))
	for i, span := range spans {
		captures[i] = s[span.Start:span.End]
	}
	return captures, true
}

// Replace returns the template with "${1}" or "$1" replaced by the first capture, and
// so on, and "$$" by "$". If p does not match it returns s. A bad template is an error
// either way.
//
// It is plain text replacement, so a capture can change a URL's host. [Redirects] is
// the form for URLs.
func (p *Pattern) Replace(s, template string) (string, error) {
	if p == nil || !p.built {
		return "", errors.New("wildcard: Replace: the pattern is nil or zero; make one with Compile")
	}
	steps, err := parseTemplate(template, p.captures)
	if err != nil {
		return "", fmt.Errorf("wildcard: template %s: %w", redact.Quote(template), err)
	}
	captures, ok := p.Captures(s)
	if !ok {
		return s, nil
	}
	var b strings.Builder
	for _, step := range steps {
		if b.WriteString(step.text); step.capture > 0 {
			b.WriteString(captures[step.capture-1])
		}
	}
	return b.String(), nil
}
