// Package percent reads and writes percent-escapes.
package percent

import (
	"strings"
	"unicode"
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

const hexDigits = "0123456789ABCDEF"

// notHex is the value of a byte that is no hex digit. It stays above 0xff when it is shifted and combined.
const notHex = 0x100

var hexValues = func() (t [256]uint16) {
	for c := range t {
		t[c] = notHex
	}
	for value, c := range []byte(hexDigits) {
		t[c] = uint16(value)
		t[unicode.ToLower(rune(c))] = uint16(value)
	}
	return t
}()

// Next returns the byte that s[i:] starts with once decoded, and its width in
// s: 3 for an escape, else 1. A "%" that starts no escape stands for itself.
func Next(s string, i int) (c byte, width int) {
	if s[i] == '%' && i+2 < len(s) {
		value := hexValues[s[i+1]]<<4 | hexValues[s[i+2]]
		if value < notHex {
			return byte(value), 3
		}
	}
	return s[i], 1
}

// startsEscape reports whether s[i] is a "%" with two hex digits after it.
func startsEscape(s string, i int) bool {
	_, width := Next(s, i)
	return width > 1
}

// Decode replaces each escape by its byte.
func Decode(s string) string {
	return DecodeFunc(s, func(c byte) byte { return c })
}

// DecodeFunc replaces each escape by what as makes of its byte.
func DecodeFunc(s string, as func(byte) byte) string {
	i := strings.IndexByte(s, '%')
	if i < 0 { // Fast path: with no escape, there is no need for a copy.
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
		if !allowed[s[i]] && !startsEscape(s, i) {
			break
		}
	}
	return i
}

// EscapeFunc escapes the bytes that must reports, and leaves escapes as they are.
func EscapeFunc(s string, must func(byte) bool) string {
	return escape(s, func(s string, i int) int {
		for ; i < len(s); i++ {
			if must(s[i]) && !startsEscape(s, i) {
				break
			}
		}
		return i
	})
}

// escape escapes each byte that next finds.
func escape(s string, next func(s string, from int) int) string {
	i := next(s, 0)
	if i == len(s) { // Fast path: with nothing to escape, there is no need for a copy.
		return s
	}
	var b strings.Builder
	mostGrowth := 2 * (len(s) - i) // if every byte from i on is escaped
	likelyGrowth := 32 + len(s)/2
	b.Grow(len(s) + min(mostGrowth, likelyGrowth))
	done := 0
	for ; i < len(s); i = next(s, done) {
		b.WriteString(s[done:i])
		b.Write([]byte{'%', hexDigits[s[i]>>4], hexDigits[s[i]&15]})
		done = i + 1
	}
	b.WriteString(s[done:])
	return b.String()
}
