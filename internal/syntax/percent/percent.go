// Package percent reads and writes percent-escapes.
package percent

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
)

// Unreserved lists the bytes that mean the same escaped or not.
const Unreserved = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~"

var allowed = func() (t [256]bool) {
	for _, c := range []byte(Unreserved + "!$&'()*+,;=:@/?") {
		t[c] = true
	}
	return t
}()

// Allowed reports whether RFC 3986 lets c stand for itself after the host.
func Allowed(c byte) bool { return allowed[c] }

// notHex is the value of a byte that is no hex digit. It stays above 0xff when it is shifted and combined.
const notHex = 0x100

var hexValues = func() (t [256]uint16) {
	for c := range t {
		if t[c] = notHex; c < utf8.RuneSelf {
			if i := strings.IndexRune("0123456789abcdef", unicode.ToLower(rune(c))); i >= 0 {
				t[c] = uint16(i)
			}
		}
	}
	return t
}()

// Next returns the byte that s[i:] starts with once decoded, and its width in
// s: 3 for an escape, else 1. A "%" that starts no escape stands for itself.
func Next(s string, i int) (c byte, width int) {
	if s[i] == '%' && i+2 < len(s) {
		if value := hexValues[s[i+1]]<<4 | hexValues[s[i+2]]; value < notHex {
			return byte(value), 3
		}
	}
	return s[i], 1
}

// Decode replaces each escape by its byte.
func Decode(s string) string {
	return DecodeFunc(s, func(c byte) byte { return c })
}

// DecodeFunc replaces each escape by what as makes of its byte.
func DecodeFunc(s string, as func(byte) byte) string {
	i := strings.IndexByte(s, '%')
	if i < 0 {
		return s
	}
	var b strings.Builder
	b.Grow(len(s))
	for ; i >= 0; i = strings.IndexByte(s, '%') {
		c, width := Next(s, i)
		if width > 1 {
			c = as(c)
		}
		b.WriteString(s[:i])
		b.WriteByte(c)
		s = s[i+width:]
	}
	b.WriteString(s)
	return b.String()
}

// Escape escapes what RFC 3986 does not allow, and leaves escapes as they are.
func Escape(s string) string { return escape(s, nextForeign) }

// nextForeign returns the place of the first byte from i on that Escape changes, or len(s).
func nextForeign(s string, i int) int {
	for ; i < len(s); i++ {
		if !allowed[s[i]] {
			if _, width := Next(s, i); width == 1 {
				break
			}
		}
	}
	return i
}

// EscapeFunc escapes the bytes that must reports, and leaves escapes as they are.
func EscapeFunc(s string, must func(byte) bool) string {
	return escape(s, func(s string, i int) int {
		for ; i < len(s); i++ {
			if _, width := Next(s, i); width == 1 && must(s[i]) {
				break
			}
		}
		return i
	})
}

// escape escapes each byte that next finds.
func escape(s string, next func(s string, from int) int) string {
	const hex = "0123456789ABCDEF"
	i := next(s, 0)
	if i == len(s) {
		return s
	}
	var b strings.Builder
	b.Grow(len(s) + min(2*(len(s)-i), 32+len(s)/2))
	done := 0
	for ; i < len(s); i = next(s, done) {
		b.WriteString(s[done:i])
		b.Write([]byte{'%', hex[s[i]>>4], hex[s[i]&15]})
		done = i + 1
	}
	b.WriteString(s[done:])
	return b.String()
}

// Check returns the corner cases among the escapes of s. The caller drops those
// that do not apply to its part of the URL.
func Check(s string) (found fault.Corners) {
	var char [utf8.UTFMax]byte // the escaped bytes of an unfinished character
	n := 0
	for i := 0; i < len(s); {
		if s[i] != '%' && n == 0 {
			skip := strings.IndexByte(s[i:], '%')
			if i += skip; skip < 0 {
				break
			}
		}
		c, width := Next(s, i)
		i += width
		switch {
		case width > 1 && c >= utf8.RuneSelf:
			char[n] = c
			if n++; utf8.FullRune(char[:n]) {
				if !utf8.Valid(char[:n]) {
					found |= fault.NonUTF8Escape.Corner()
				}
				n = 0
			}
			continue
		case width == 1 && c == '%':
			found |= fault.BadEscape.Corner()
		case width > 1 && c == 0:
			found |= fault.NUL.Corner()
		case width > 1 && (c == '\n' || c == '\r'):
			found |= fault.EncodedNewline.Corner()
		}
		if n > 0 {
			found |= fault.NonUTF8Escape.Corner()
			n = 0
		}
	}
	if n > 0 {
		found |= fault.NonUTF8Escape.Corner()
	}
	return found
}

// HasUnicodeEscape reports whether s holds an escape like "%u0412", as JavaScript's escape writes.
func HasUnicodeEscape(s string) bool {
	for {
		_, rest, found := strings.Cut(s, "%")
		if !found || len(rest) < len("u0412") {
			return false
		}
		if s = rest; rest[0]|0x20 == 'u' && strings.Trim(rest[1:5], "0123456789abcdefABCDEF") == "" {
			return true
		}
	}
}
