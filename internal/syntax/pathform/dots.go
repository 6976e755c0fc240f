// Package pathform gives the forms in which paths are compared: with dot
// segments resolved, decoded, and as lenient servers read them.
package pathform

import (
	"bytes"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// DotStyle says which segments count as dot segments.
type DotStyle bool

// Browsers take "%2e" for a dot. RFC 3986 resolves only the plain ones.
const (
	PlainDots   DotStyle = false
	EscapedDots DotStyle = true
)

// dots returns 1 for the segment ".", 2 for "..", and 0 for any other.
func (style DotStyle) dots(segment string) (n int) {
	for i := 0; i < len(segment); n++ {
		c, width := percent.Next(segment, i)
		countsAsDot := width == 1 || style == EscapedDots
		if c != '.' || !countsAsDot || n == 2 {
			return 0
		}
		i += width
	}
	return n
}

// mayHaveDots reports whether a dot, escaped or not, starts the path or follows a separator.
// A path of which this is false has no dot segment in any reading.
func mayHaveDots(path string) bool {
	for _, dot := range [...]string{".", "%2e", "%2E"} {
		for at := 0; ; at++ {
			n := strings.Index(path[at:], dot)
			if n < 0 {
				break
			}
			at += n
			if endsInSeparator(path[:at]) {
				return true
			}
		}
	}
	return false
}

// endsInSeparator reports whether a path is empty, or ends in a slash or a backslash, escaped or not.
func endsInSeparator(path string) bool {
	if path == "" {
		return true
	}
	last := path[len(path)-1]
	decoded, width := percent.Next(path, max(0, len(path)-len("%2F")))
	endsInEscape := width > 1
	if endsInEscape {
		last = decoded
	}
	return last == '/' || last == '\\'
}

// HasDots reports whether path has a dot segment.
func HasDots(path string, style DotStyle) bool {
	if !mayHaveDots(path) { // Fast path: most paths need not be split.
		return false
	}
	for segment := range strings.SplitSeq(path, "/") {
		if style.dots(segment) > 0 {
			return true
		}
	}
	return false
}

// RemoveDots resolves dot segments as RFC 3986 section 5.2.4 does, and reports
// whether a ".." climbed above the root.
func RemoveDots(path string, style DotStyle) (resolved string, climbed bool) {
	if !HasDots(path, style) { // Fast path: the copy would be the same.
		return path, false
	}
	var buffer [128]byte
	out := buffer[:0]
	rest, needsSlash := strings.CutPrefix(path, "/") // only the first segment of a rootless path needs none
	for more := true; more; {
		var segment string
		segment, rest, more = strings.Cut(rest, "/")
		dots := style.dots(segment)
		if dots == 2 {
			if len(out) == 0 {
				climbed = true
			}
			out = dropLastSegment(out)
		}
		if dots > 0 {
			if more {
				continue
			}
			segment = "" // "/a/b/.." names the directory "/a/"
		}
		if needsSlash {
			out = append(out, '/')
		}
		out = append(out, segment...)
		needsSlash = true
	}
	return string(out), climbed
}

func dropLastSegment(path []byte) []byte { return path[:max(bytes.LastIndexByte(path, '/'), 0)] }

// RemoveInnerDots resolves the dot segments of a relative path as far as that needs no base:
// "a/../../b" becomes "../b". The result leads to the same place from every page.
func RemoveInnerDots(path string) string {
	if !HasDots(path, EscapedDots) {
		return path
	}
	var kept []string
	climbs := 0
	endsInDots := false
	for segment := range strings.SplitSeq(path, "/") {
		dots := EscapedDots.dots(segment)
		switch {
		case dots == 0:
			kept = append(kept, segment)
		case dots == 2 && len(kept) > 0:
			kept = kept[:len(kept)-1]
		case dots == 2:
			climbs++
		}
		endsInDots = dots > 0
	}
	if endsInDots {
		kept = append(kept, "") // "a/b/.." names the directory "a/"
	}

	prefix := strings.Repeat("../", climbs)
	// Alone, "" would read as the page itself, "/a" as a path from the root, and "a:b" as a scheme.
	wouldBeMisread := kept[0] == "" || strings.Contains(kept[0], ":")
	if climbs == 0 && wouldBeMisread {
		prefix = "./"
	}
	return prefix + strings.Join(kept, "/")
}

// HidesDots reports whether a segment other than a plain "." or ".." is or holds
// one for a server that decodes it, splits it at slashes and backslashes, and
// drops parameters.
func HidesDots(path string) bool {
	if !mayHaveDots(path) { // Fast path: most paths need not be split.
		return false
	}
	for segment := range strings.SplitSeq(path, "/") {
		if PlainDots.dots(segment) == 0 && segmentHidesDots(segment) {
			return true
		}
	}
	return false
}

// segmentHidesDots splits a segment into pieces as a lenient server does, and reports whether
// the name of a piece is "." or "..". "a%2F..;x" has the pieces "a" and "..;x", named "a" and "..".
func segmentHidesDots(segment string) bool {
	const otherName = 3
	dots := 0 // how many dots the piece is so far, or otherName
	for i := 0; i < len(segment); {
		c, width := percent.Next(segment, i)
		endsPiece := c == '/' || c == '\\'
		endsName := endsPiece || c == ';' || startsWithGreekSemicolon(segment[i:])
		switch {
		case c == '.':
			dots = min(dots+1, otherName)
		case endsName && isDotSegment(dots):
			return true
		case endsPiece:
			dots = 0
		default:
			dots = otherName
		}
		i += width
	}
	return isDotSegment(dots)
}

func isDotSegment(dots int) bool { return dots == 1 || dots == 2 }

// startsWithGreekSemicolon looks for U+037E, escaped or not. It is the one character that NFC turns into a ";".
func startsWithGreekSemicolon(s string) bool {
	const greekSemicolon = "\u037e"
	first, width := percent.Next(s, 0)
	if first != greekSemicolon[0] || width == len(s) {
		return false
	}
	second, _ := percent.Next(s, width)
	return second == greekSemicolon[1]
}
