// Package pathpattern reads and matches path patterns such as "/{owner}/{repo}.git".
//
// A wildcard takes only text that is safe to put into the path of another URL. So a pattern matches
// fewer paths than the glob of the same shape.
package pathpattern

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
)

// A Pattern is a parsed path pattern.
type Pattern struct {
	Segments      []Segment // one or more
	OptionalSlash bool      // it ends in "/?"
}

// A Segment is literal text, or a wildcard with text around it. The text is decoded.
type Segment struct {
	Before    string // all of the segment, if it has no wildcard
	Wildcard  string // its name, or ""
	After     string
	TakesRest bool // "{name...}"
}

// Parse reads a pattern.
func Parse(text string) (p Pattern, err error) {
	if err := checkText(text); err != nil {
		return p, err
	}
	if text == "/?" { // the root has its slash already
		text = "/"
	}
	text, p.OptionalSlash = strings.CutSuffix(text, "/?")
	written := strings.Split(text[len("/"):], "/")
	for i, part := range written {
		s, err := parseSegment(part)
		isLast := i == len(written)-1 && !p.OptionalSlash
		switch {
		case err != nil:
			return Pattern{}, err
		case s.TakesRest && !isLast:
			return Pattern{}, fmt.Errorf("{%s...} must end the pattern; write {%[1]s} for one segment", s.Wildcard)
		case slices.Contains(p.Wildcards(), s.Wildcard):
			return Pattern{}, fmt.Errorf("the wildcard {%s} appears twice; write another name for one of them", s.Wildcard)
		}
		p.Segments = append(p.Segments, s)
	}
	return p, nil
}

func checkText(text string) error {
	switch {
	case strings.TrimFunc(text, isBlank) != text:
		return errors.New("the pattern has white space at its start or end; write it without, or write %20 for a space")
	case strings.Contains(text, "://"):
		return errors.New("this is a URL, not a path; write its host in a rule on hosts, and only its path here")
	case !strings.HasPrefix(text, "/"):
		return errors.New(`a pattern is a path from the root, with no method or host; write it with "/" at its start`)
	case strings.Contains(text, "//"):
		return errors.New("a pattern cannot have an empty segment; write one slash")
	case strings.Contains(text, "*"):
		return errors.New(`a pattern has no stars; write {name} for one segment, {name...} for the rest of the path, or %2A for a literal "*"`)
	case strings.HasSuffix(text, "/{$}"):
		return errors.New(`a final slash never means a subtree here; write the pattern without "{$}"`)
	case pathform.HasDots(text, pathform.EscapedDots):
		return errors.New(`paths are matched with "." and ".." resolved; write the path that it leads to`)
	}
	return nil
}

// isBlank is true of white space, and of invisible characters such as a direction mark.
func isBlank(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

var errBrace = errors.New("a brace starts no wildcard; write only a name between the braces, like {id}, or write %7B and %7D for literal braces")

func parseSegment(text string) (s Segment, err error) {
	if name, ok := strings.CutPrefix(text, ":"); ok && nameLength(name) > 0 {
		return s, fmt.Errorf(`a colon starts no wildcard here; write {%s}, or %%3A for a literal ":"`, name[:nameLength(name)])
	}
	before, rest, hasWildcard := strings.Cut(text, "{")
	inside, after, isClosed := strings.Cut(rest, "}")
	s.Wildcard, s.TakesRest = strings.CutSuffix(inside, "...")
	isName := s.Wildcard != "" && nameLength(s.Wildcard) == len(s.Wildcard)
	switch {
	case hasWildcard && (!isClosed || !isName):
		return s, errBrace
	case strings.Contains(after, "{"):
		return s, errors.New("a segment can have only one wildcard; write one for all of their text")
	case strings.Contains(before+after, "}"):
		return s, errBrace
	case s.TakesRest && before+after != "":
		return s, fmt.Errorf("{%s...} must be a whole segment; write that text in Where if the pattern allows, and write a glob if it denies", s.Wildcard)
	}
	// Each half by itself, so that "%2{x}F" is no escape.
	if err := cmp.Or(pathrule.CheckPath(before), pathrule.CheckPath(after)); err != nil {
		return s, err
	}
	s.Before, s.After = pathform.Decode(before), pathform.Decode(after)
	return s, nil
}

// nameLength returns the length of the Go identifier at the start of text.
func nameLength(text string) int {
	for i, r := range text {
		isPart := unicode.IsLetter(r) || r == '_' || i > 0 && unicode.IsDigit(r)
		if !isPart {
			return i
		}
	}
	return len(text)
}

// Wildcards returns the name of each wildcard.
func (p *Pattern) Wildcards() (names []string) {
	for _, s := range p.Segments {
		if s.Wildcard != "" {
			names = append(names, s.Wildcard)
		}
	}
	return names
}

// Glob returns the glob in which each wildcard is a star within its segment, without any optional slash.
func (p *Pattern) Glob() pathrule.Glob {
	g := make(pathrule.Glob, len(p.Segments))
	for i, s := range p.Segments {
		g[i] = s.Before
		if s.Wildcard != "" {
			g[i] += star.Any + s.After
		}
	}
	return g
}
