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
		if c != '.' || n == 2 || width > 1 && style == PlainDots {
			return 0
		}
		i += width
	}
	return n
}

// mayHaveDots reports whether a dot, escaped or not, starts the path or follows a separator.
func mayHaveDots(path string) bool {
	for _, dot := range [...]string{".", "%2e", "%2E"} {
		for at := 0; ; at++ {
			n := strings.Index(path[at:], dot)
			if at += n; n < 0 {
				break
			}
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
	if c, width := percent.Next(path, max(0, len(path)-len("%2F"))); width > 1 {
		last = c
	}
	return last == '/' || last == '\\'
}

// HasDots reports whether path has a dot segment.
func HasDots(path string, style DotStyle) bool {
	if !mayHaveDots(path) {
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
	if !HasDots(path, style) {
		return path, false
	}
	var buffer [128]byte
	out := buffer[:0]
	rest, rooted := strings.CutPrefix(path, "/")
	for more := true; more; {
		var segment string
		segment, rest, more = strings.Cut(rest, "/")
		n := style.dots(segment)
		if n == 2 {
			climbed = climbed || len(out) == 0
			out = out[:max(bytes.LastIndexByte(out, '/'), 0)]
		}
		if n > 0 {
			if more {
				continue
			}
			segment = "" // "/a/b/.." names the directory "/a/"
		}
		if rooted {
			out = append(out, '/')
		}
		out, rooted = append(out, segment...), true
	}
	return string(out), climbed
}

// RemoveInnerDots resolves the dot segments of a relative path as far as that needs no base:
// "a/../../b" becomes "../b". The result leads to the same place from every page.
func RemoveInnerDots(path string) string {
	if !HasDots(path, EscapedDots) {
		return path
	}
	var kept []string
	climbs, last := 0, 0
	for segment := range strings.SplitSeq(path, "/") {
		switch last = EscapedDots.dots(segment); {
		case last == 0:
			kept = append(kept, segment)
		case last == 2 && len(kept) > 0:
			kept = kept[:len(kept)-1]
		case last == 2:
			climbs++
		}
	}
	if last > 0 {
		kept = append(kept, "") // "a/b/.." names the directory "a/"
	}
	prefix := strings.Repeat("../", climbs)
	if climbs == 0 && (kept[0] == "" || strings.Contains(kept[0], ":")) {
		prefix = "./" // or it would read as the page itself, the root or a scheme
	}
	return prefix + strings.Join(kept, "/")
}

// HidesDots reports whether a segment other than a plain "." or ".." is or holds
// one for a server that decodes it, splits it at slashes and backslashes, and
// drops parameters.
func HidesDots(path string) bool {
	if !mayHaveDots(path) {
		return false
	}
	for segment := range strings.SplitSeq(path, "/") {
		if PlainDots.dots(segment) == 0 && segmentHidesDots(segment) {
			return true
		}
	}
	return false
}

// greekSemicolon is the one character that NFC turns into a ";".
const greekSemicolon = "\u037e"

func segmentHidesDots(segment string) bool {
	const other = 3 // the piece is no longer one or two dots
	dots := 0
	for i := 0; i < len(segment); {
		c, width := percent.Next(segment, i)
		if c == greekSemicolon[0] && strings.HasPrefix(percent.Decode(segment[i:min(len(segment), i+len("%CD%BE"))]), greekSemicolon) {
			c = ';'
		}
		i += width
		switch {
		case c == '.':
			dots = min(dots+1, other)
		case (c == '/' || c == '\\' || c == ';') && (dots == 1 || dots == 2):
			return true
		case c == '/' || c == '\\':
			dots = 0
		default:
			dots = other
		}
	}
	return dots == 1 || dots == 2
}
