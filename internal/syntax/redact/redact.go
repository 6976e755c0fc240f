// Package redact makes untrusted URLs fit for errors and logs.
package redact

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
)

const (
	limit = 200
	mask  = "xxxxx"
)

// Quote quotes text of unknown structure, without any password and cut short.
func Quote(text string) string { return strconv.Quote(Malformed(text)) }

// Malformed returns text of unknown structure without any password and cut
// short. A password with a raw "/" or "#" in it is one reason for a URL to be
// malformed, so all from the first doubtful colon to the last "@" is hidden.
func Malformed(text string) string { return cut(hide(text, false)) }

// WellFormed is [Malformed] for a URL that was parsed. Its own authority has no
// password, but a URL nested in it, escaped or not, may.
func WellFormed(text string) string { return cut(hide(text, true)) }

// hide masks each password in text. See [findPassword] for slashEnds.
func hide(text string, slashEnds bool) string {
	var b strings.Builder
	done := 0 // text[:done] has been written to b
	for from := 0; from < len(text); {
		start, end, next := findPassword(text, from, slashEnds)
		if start >= 0 && end >= start {
			b.WriteString(text[done:start])
			b.WriteString(mask)
			done = end
		}
		from = next
	}
	return b.String() + text[done:]
}

// findPassword looks for a password in one stretch of text[from:], and returns where the next
// stretch starts. If slashEnds, a stretch ends at a raw slash. Otherwise it is all of the text.
//
// The password starts after the first colon that ends no scheme, and ends at the last "@".
// Either may be escaped, as in a nested URL. The place of one that is missing is -1.
func findPassword(text string, from int, slashEnds bool) (start, end, next int) {
	start, end = -1, -1
	for i := from; i < len(text); {
		c, width := percent.Next(text, i)
		switch {
		case c == ':' && start < 0 && !endsScheme(text[:i], text[i+width:]):
			start = i + width
		case c == '@':
			end = i
		case text[i] == '/' && slashEnds:
			return start, end, i + len("/")
		}
		i += width
	}
	return start, end, len(text)
}

// endsScheme reports whether the colon between before and after ends a scheme.
func endsScheme(before, after string) bool {
	if _, known := scheme.Lookup(before); known {
		return true
	}
	next := percent.Decode(after[:min(len(after), len("%2F%2F"))])
	if !strings.HasPrefix(next, "//") {
		return false
	}
	// In "https://ann://pw@host" the second colon starts a password.
	head := strings.TrimRight(before, percent.Unreserved+"+")
	return !strings.HasSuffix(head, "//")
}

// cut shortens text to the limit, between two characters.
func cut(text string) string {
	if len(text) <= limit {
		return text
	}
	const longest = limit - len("...")
	const shortest = longest - utf8.UTFMax // text that is not UTF-8 may have no place between characters
	n := longest
	for n > shortest && !utf8.RuneStart(text[n]) {
		n--
	}
	return text[:n] + "..."
}
