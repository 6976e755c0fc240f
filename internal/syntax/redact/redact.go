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

// InError returns a URL for an error, which ends up in logs: without any password, and without
// a lone user name, a query or a fragment, where tokens live.
func InError(text string, wellFormed bool) string {
	text = hide(text, wellFormed) // first, since a password may hold a "?"
	head, _, hasFragment := strings.Cut(text, "#")
	head, _, hasQuery := strings.Cut(head, "?")
	text = hideUser(head, wellFormed)
	if hasQuery {
		text += "?" + mask
	}
	if hasFragment {
		text += "#" + mask
	}
	return cut(text)
}

// hideUser masks what stands before the "@" of an authority, however many slashes lead to that.
// The name in "https://ann:xxxxx@example.com" stays, since there the password was the secret.
func hideUser(text string, wellFormed bool) string {
	const slashes = `/\`
	afterScheme := strings.TrimLeft(text, " \t\n\f\r")
	name, afterColon, hasColon := strings.Cut(afterScheme, ":")
	startsPassword := strings.HasPrefix(afterColon, mask)
	if hasColon && !startsPassword && !strings.ContainsAny(name, slashes+"@") {
		afterScheme = afterColon
	}
	rest := strings.TrimLeft(afterScheme, slashes)
	lead := afterScheme[:len(afterScheme)-len(rest)]
	if wellFormed && len(lead) < len("//") { // as in "/@ann" and "mailto:ann@example.com"
		return text
	}
	authority, _, _ := strings.Cut(rest, "/")
	at := strings.LastIndexByte(authority, '@')
	if at <= 0 {
		return text
	}
	hasPassword := strings.Contains(authority[:at], ":")
	if hasPassword && lead == "//" {
		return text
	}
	return text[:len(text)-len(rest)] + mask + rest[at:]
}

// hide masks what stands between a colon and a later "@". If slashEnds, the two
// must not have a slash between them.
func hide(text string, slashEnds bool) string {
	var b strings.Builder
	done, start, end := 0, -1, -1 // text[start:end] is the password, once end > start
	flush := func() {
		if start >= 0 && end >= start {
			b.WriteString(text[done:start])
			b.WriteString(mask)
			done = end
		}
		start, end = -1, -1
	}
	for i := 0; i < len(text); {
		c, width := percent.Next(text, i)
		switch {
		case c == ':' && start < 0 && !endsScheme(text[:i], text[i+width:]):
			start = i + width
		case c == '@':
			end = i
		case c == '/' && slashEnds && (width == 1 || start < 0):
			flush()
		}
		i += width
	}
	if flush(); done == 0 {
		return text
	}
	return b.String() + text[done:]
}

// endsScheme reports whether the colon between before and after ends a scheme.
func endsScheme(before, after string) bool {
	if _, known := scheme.Lookup(before); known {
		return true
	}
	if !strings.HasPrefix(percent.Decode(after[:min(len(after), len("%2F%2F"))]), "//") {
		return false
	}
	// In "https://ann://pw@host" the second colon starts a password.
	head := strings.TrimRight(before, percent.Unreserved+"+")
	return !strings.HasSuffix(head, "//")
}

func cut(text string) string {
	if len(text) <= limit {
		return text
	}
	n := limit - len("...")
	for n > limit-len("...")-utf8.UTFMax && !utf8.RuneStart(text[n]) {
		n--
	}
	return text[:n] + "..."
}
