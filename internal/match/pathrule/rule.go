// Package pathrule reads the paths of rules into the decoded form in which URLs are compared.
package pathrule

import (
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// CheckText refuses the text of a rule if no valid URL can spell it.
func CheckText(text string) error {
	escapes := percent.Check(text)
	switch {
	case !utf8.ValidString(text) || escapes.Has(fault.NonUTF8Escape):
		return errors.New("the path is not UTF-8; write its characters, or their escapes in UTF-8")
	case escapes.Has(fault.BadEscape):
		return errors.New(`a "%" is not followed by two hex digits; write %25 for a literal "%"`)
	case strings.Contains(text, "#"):
		return errors.New(`a rule on a path cannot limit the fragment; write %23 for a literal "#"`)
	case strings.ContainsFunc(text, unicode.IsControl):
		return errors.New("the path holds a tab or another control character; remove it")
	}
	return nil
}

// CheckPath is CheckText for a path with no query.
func CheckPath(text string) error {
	switch {
	case strings.Contains(text, "?"):
		return errors.New(`a rule on a path cannot limit the query; write %3F for a literal "?"`)
	case strings.Contains(text, `\`):
		return errors.New(`the path holds a backslash; write a slash, or %5C for a literal one`)
	}
	return CheckText(text)
}

// Literal returns the decoded form of a path in a rule, with dot segments resolved.
func Literal(text string) (string, error) {
	if err := CheckPath(text); err != nil {
		return "", err
	}
	resolved, climbed := pathform.RemoveDots(text, pathform.EscapedDots)
	if climbed {
		return "", errors.New(`".." climbs above the root; write the path that it leads to`)
	}
	return pathform.Decode(resolved), nil
}

// Pattern is [Literal] for a path in which each run of "*" becomes star.Any.
func Pattern(text string) (string, error) {
	head, rest, starred := strings.Cut(text, "*")
	if !starred {
		return Literal(text)
	}
	if err := CheckPath(text); err != nil {
		return "", err
	}
	lastSlash := strings.LastIndexByte(head, '/') + 1
	if pathform.HasDots(text[lastSlash:], pathform.EscapedDots) {
		return "", errors.New(`a "." or ".." segment follows a star; write the path that it leads to`)
	}
	directory, err := Literal(head[:lastSlash])
	if err != nil {
		return "", err
	}
	pieces := append(make([]string, 0, 8), directory+pathform.Decode(head[lastSlash:]))
	for piece := range strings.SplitSeq(rest, "*") {
		pieces = append(pieces, pathform.Decode(piece))
	}
	return star.Join(pieces), nil
}
