package urlvalue

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// stopsAfter holds, for each byte of a path, the classes that make the next byte more than plain.
// A slash or a dot is plain in "/a/b.c". After a slash it is not: "//" is an empty segment,
// and "/." may start a dot segment.
var stopsAfter = func() (t [256]class) {
	for c := range t {
		t[c] = escape | semicolon | foreign | endsPath
	}
	t['/'] |= slashOrDot
	return t
}()

// scanPath returns the length and the classes of the path that starts text.
func scanPath(text string) (n int, found class) {
	if strings.HasPrefix(text, ".") {
		found = slashOrDot // the first segment of a relative path has no slash before it
	}
	stops := stopsAfter[0]
	for i, c := range []byte(text) {
		if classes[c].has(stops) {
			if classes[c].has(endsPath) {
				return i, found
			}
			found |= classes[c] &^ slash
		}
		stops = stopsAfter[c]
	}
	return len(text), found
}

// normalizePath makes p.Path canonical, in the order of RFC 3986 section 5.2.2: the path as
// it was written is checked, then joined to that of the base, and then loses its dot segments.
func (c *Context) normalizePath(u *parsed.URL, p *parsed.Parts, found class) {
	if found != 0 {
		u.Flags |= parsed.NonPlainPath
		p.Path = checkWrittenPath(u, p.Path, found)
	}
	if u.Is(parsed.Relative) {
		c.resolve(u, p)
	}
	// The flag may also have come from the base.
	if u.Is(parsed.NonPlainPath) {
		resolveDots(u, p, found)
	}
}

// checkWrittenPath records the corner cases of a path, and returns it with its foreign bytes escaped.
func checkWrittenPath(u *parsed.URL, path string, found class) string {
	if found == slashOrDot { // Fast path: with no "%", ";" or foreign byte, there is nothing to escape and no dot is hidden.
		return path
	}
	if found.has(escape) {
		u.Corners |= percent.Check(path)
	}
	if found.has(foreign) || u.Corners.Has(fault.BadEscape) {
		path = percent.Escape(path)
	}
	if pathform.HidesDots(path) {
		u.Corners |= fault.EncodedDots.Corner()
	}
	return path
}

// resolveDots removes the dot segments of p.Path, which has been joined to the path of the base.
func resolveDots(u *parsed.URL, p *parsed.Parts, found class) {
	mayHaveDotOrEmptySegment := found.has(slashOrDot) || u.Corners.Has(fault.EncodedDots) || u.Is(parsed.Inherited)
	if !mayHaveDotOrEmptySegment { // Fast path: there is nothing to remove from a path like "/a%20b".
		return
	}

	// Browsers leave the dots of "myapp:a/../b", and RFC 3986 resolves them.
	isRootlessAppPath := u.Is(parsed.App) && !strings.HasPrefix(p.Path, "/")
	if isRootlessAppPath && pathform.HasDots(p.Path, pathform.PlainDots) {
		u.Corners |= fault.EncodedDots.Corner()
	}
	u.RemoveDotSegments(p)

	if isPlainPath(p.Path) { // Fast path: classifiers need not decode a path in which only the dot segments were special.
		u.Flags &^= parsed.NonPlainPath
	}
}

// isPlainPath reports whether every server reads a canonical path as it is written.
func isPlainPath(path string) bool {
	return !strings.Contains(path, "%") && !strings.Contains(path, ";") && !strings.Contains(path, "//")
}
