// Package invisible finds the characters that come along with pasted text and show nothing, such as the
// direction mark U+200E. A rule on "/admin" that ends in one looks right, and does not cover /admin.
//
// All rule formats use it, so that they report the same characters in the same words.
package invisible

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// blankBraille is a symbol to Unicode, but it has no dots.
const blankBraille = '\u2800'

// Is reports whether r shows nothing. White space and control characters do not count.
func Is(r rune) bool {
	// Fast path: most rules are ASCII.
	if r < utf8.RuneSelf {
		return false
	}
	return r == blankBraille || unicode.In(r, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}

// Escape writes each invisible character as a Go string does, like \u200e. The verb %q is not enough,
// because it takes variation selectors and Hangul fillers for printable.
func Escape(text string) string {
	// Fast path: most messages need no copy.
	if !strings.ContainsFunc(text, Is) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if Is(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// FirstStray returns the first invisible character that is no part of the spelling of a word or an emoji.
func FirstStray(text string) (r rune, found bool) {
	var previous rune
	for i, r := range text {
		if Is(r) && !isSpelling(previous, r, text[i+utf8.RuneLen(r):]) {
			return r, true
		}
		previous = r
	}
	return 0, false
}

// isSpelling reports whether Persian words or emoji need an invisible character in this place.
func isSpelling(previous, r rune, rest string) bool {
	const (
		keycap    = "\u20e3"
		blackFlag = '\U0001f3f4' // the flag of Scotland is this, and its code in tag characters
	)
	switch {
	case unicode.Is(unicode.Join_Control, r):
		joinsToNext := rest != "" && rest[0] >= utf8.RuneSelf
		return previous >= utf8.RuneSelf && joinsToNext
	case unicode.Is(unicode.Variation_Selector, r):
		followsSymbol := previous >= utf8.RuneSelf && !unicode.IsLetter(previous)
		return followsSymbol || strings.HasPrefix(rest, keycap)
	}
	return isTag(r) && (previous == blackFlag || isTag(previous))
}

func isTag(r rune) bool { return '\U000e0000' <= r && r <= '\U000e00ff' }

// The functions below return the message of a finding, or "".

// InPath checks the path of a rule as it was written. The percent-encoded form of a character gets no
// finding, since everyone can see it.
func InPath(path string) string {
	return report(path, "the rule covers only URLs that have the invisible character %U")
}

// InURL is [InPath] for a rule that starts with a host, or with a scheme and a host.
func InURL(rule string) string { return InPath(afterHost(rule)) }

// InTarget checks the URL, or the path, to which a redirect leads.
func InTarget(target string) string {
	return report(afterHost(target), "the redirect leads to a URL that has the invisible character %U")
}

// report completes a format that says what the first stray character of text does.
func report(text, format string) string {
	r, found := FirstStray(text)
	if !found {
		return ""
	}
	encoded := percent.EscapeFunc(string(r), func(byte) bool { return true })
	return fmt.Sprintf(format+"; delete that character, or write %s if you mean it", r, encoded)
}

// afterHost returns the path, the query and the fragment of a URL. The host is for IDNA to judge,
// which drops most invisible characters or refuses the name.
func afterHost(url string) string {
	const endsHost = "/?#"
	name, rest, _ := strings.Cut(url, "://")
	isSchemeOrHostAlone := !strings.ContainsAny(name, endsHost)
	if isSchemeOrHostAlone {
		url = rest
	}
	end := strings.IndexAny(url, endsHost)
	if end < 0 {
		return ""
	}
	return url[end:]
}

// InName checks a name that is compared byte for byte. Its kind is a word such as "group".
func InName(kind, name string) string {
	r, found := FirstStray(name)
	if !found {
		return ""
	}
	return fmt.Sprintf("the %s %q has the invisible character %U, so it is not the %[1]s that it looks like; delete that character", kind, name, r)
}
