package guard

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// Canonical text is strict RFC 3986. But a server may sign or compare the bytes of a URL, so on the
// wire it keeps those that a browser leaves raw.

const (
	rawInPath  = "[]"
	rawInQuery = "[]{}|^\\`%"
)

// escapeExcept escapes what RFC 3986 does not allow, but for the given bytes.
func escapeExcept(text, raw string) string {
	return percent.EscapeFunc(text, func(c byte) bool { return !percent.Allowed(c) && strings.IndexByte(raw, c) < 0 })
}

// onTheWire returns the checked text of v with those bytes raw again that were raw in v.
// Page is the text of the base that v was resolved against, if any. Matches asks the
// classifiers that matched v about another Value.
func onTheWire(checked string, v *urlvalue.Value, page string, matches func(urlvalue.Value) bool) string {
	// Fast path: nothing was escaped.
	if !strings.Contains(checked, "%") {
		return checked
	}
	before, authority, rest := cutAuthority(checked)
	path, query, fragment := cutTail(rest)
	u := inspect.Open(v)
	written, _ := u.WrittenQuery()
	if query == "?"+percent.Escape(written) && mayStayRaw(*v, matches) {
		query = "?" + escapeExcept(written, rawInQuery)
	}
	if !u.Is(parsed.Opaque) {
		source := pathOf(u.Original)
		if u.Is(parsed.Inherited) {
			source = pathOf(page) + "/" + source
		}
		path = restoreBrackets(path, source)
	}
	return before + authority + path + query + fragment
}

// mayStayRaw reports whether the query of v may be sent as it was written. A rule that tolerates
// a stray "%" has read "dry_run=1%" as "dry_run=1%25", but a Go server would drop that pair.
// So the classifiers are asked again, about the query as it would be sent.
func mayStayRaw(v urlvalue.Value, matches func(urlvalue.Value) bool) bool {
	u := inspect.Open(&v)
	written, _ := u.WrittenQuery()
	if !percent.Check(written).Has(fault.BadEscape) {
		return true
	}
	u.KeepQueryRaw()
	return matches(v)
}

// escapeFromPage escapes the query and each path segment that a target has in common with a page.
func escapeFromPage(target, page string) string {
	_, _, pageRest := cutAuthority(page)
	pagePath, pageQuery, _ := cutTail(pageRest)
	before, authority, rest := cutAuthority(target)
	path, query, fragment := cutTail(rest)
	if query == escapeExcept(pageQuery, rawInQuery) {
		query = percent.Escape(query)
	}
	pageSegments := map[string]bool{}
	for segment := range strings.SplitSeq(escapeExcept(pagePath, rawInPath), "/") {
		pageSegments[segment] = true
	}
	segments := strings.Split(path, "/")
	for i, segment := range segments {
		if pageSegments[segment] {
			segments[i] = percent.Escape(segment)
		}
	}
	return before + authority + strings.Join(segments, "/") + query + fragment
}

// cutTail splits what follows an authority. The query and the fragment keep their marks.
func cutTail(rest string) (path, query, fragment string) {
	beforeFragment, _, _ := strings.Cut(rest, "#")
	path, _, _ = strings.Cut(beforeFragment, "?")
	return path, beforeFragment[len(path):], rest[len(beforeFragment):]
}

func pathOf(text string) string {
	_, _, rest := cutAuthority(strings.Trim(text, asciiSpace))
	path, _, _ := cutTail(rest)
	return path
}

// restoreBrackets spells each segment of a canonical path as the source does. The parser has
// escaped "[" and kept "%5B", so only the source tells them apart. A segment changes only into
// one that escapes to it, so the path that was checked is the one that is sent.
func restoreBrackets(path, source string) string {
	// Fast path: with no raw bracket, each segment is spelled as it is now.
	if !strings.ContainsAny(source, rawInPath) {
		return path
	}
	segments, written := strings.Split(path, "/"), strings.Split(source, "/")
	for i := len(segments) - 1; i >= 0; i-- {
		// A segment with no bracket need not be in the source, as the empty one after "/a/.." is not.
		if !strings.Contains(segments[i], "%5") {
			continue
		}
		// Dot segments may have removed some, so those that do not fit are passed over.
		for len(written) > 0 {
			candidate := written[len(written)-1]
			written = written[:len(written)-1]
			if percent.Escape(candidate) == segments[i] {
				segments[i] = escapeExcept(candidate, rawInPath)
				break
			}
		}
	}
	return strings.Join(segments, "/")
}
