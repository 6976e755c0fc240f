package review

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

func (s *subject) rootOnly() string {
	if s.Deny || !s.NamesHost() || s.Rest != "/" {
		return ""
	}
	return fmt.Sprintf("this allows only the root; write %q if that is meant, or %q if every path is", s.text+"?", strings.TrimSuffix(s.text, "/"))
}

func (s *subject) oneSegment() string {
	if s.Deny || s.Rest != "/*" {
		return ""
	}
	const effect = `this allows one segment, as in "/a" but not "/a/b"`
	if !s.NamesHost() {
		return effect + "; a second star would allow every path"
	}
	return effect + `, and no origin; leave out the "/*" if every path is meant`
}

func (s *subject) protocolAsPath() string {
	protocol := strings.ToLower(s.Rest)
	if s.Port == 0 || protocol != "/tcp" && protocol != "/udp" {
		return ""
	}
	return fmt.Sprintf("%q is read as a path, so this holds for no other; leave it out if it is the protocol", s.Rest)
}

// rangeAsPath finds what may be a range with more added to it, such as "!10.0.0.0/8/admin".
func (s *subject) rangeAsPath() string {
	if !s.Deny || s.Place != entry.OnRange || !s.HasPath() {
		return ""
	}
	first, _ := utf8.DecodeRuneInString(s.Rest[len("/"):])
	if !unicode.IsDigit(first) {
		return ""
	}
	return fmt.Sprintf("%q is read as a path, and not as the length of a range; a range takes no port or path", s.Rest)
}

// literalInPath finds text that is syntax elsewhere, and stands for itself here.
func (s *subject) literalInPath() string {
	if !s.HasPath() {
		return ""
	}
	mark, elsewhere := foreignSyntax(strings.TrimSuffix(s.Rest, "/?"), s.Deny)
	if mark == "" {
		return ""
	}
	escape := percent.EscapeFunc(mark, func(c byte) bool { return c != '*' && c != '/' })
	return fmt.Sprintf("%q stands for itself in a path, and is no %s; if it is meant so, spell it %s", mark, elsewhere, escape)
}

// foreignSyntax returns a mark in a path, and what it would be elsewhere. A deny entry is held
// to more, since nobody notices when it misses.
func foreignSyntax(path string, deny bool) (mark, elsewhere string) {
	first := func(marks ...string) bool {
		i := slices.IndexFunc(marks, func(m string) bool { return strings.Contains(path, m) })
		if i >= 0 {
			mark = marks[i]
		}
		return i >= 0
	}
	last := path[max(0, len(path)-1):]
	switch {
	case first("{", "<", "/:"), deny && first("/[", "/$"):
		return mark, `placeholder, which is "*" here`
	case first(".+", "|", "^", "/.*"), deny && first(".*", "(", "["):
		return mark, "part of a regular expression"
	case last == "$":
		return last, "part of a regular expression"
	case first(";"), deny && first("!"):
		return mark, "separator of entries"
	case strings.ContainsAny(last, ".:'`]}>"), deny && last == ")":
		return last, "punctuation around the entry"
	}
	if i := strings.IndexFunc(path, isTypographic); i >= 0 {
		r, _ := utf8.DecodeRuneInString(path[i:])
		return string(r), "punctuation of the list"
	}
	return "", ""
}

// isTypographic reports whether r is a mark that is not ASCII, or one that cannot be seen.
func isTypographic(r rune) bool {
	return r >= utf8.RuneSelf && unicode.In(r, unicode.P, unicode.Sm, unicode.Sk, unicode.Cf)
}
