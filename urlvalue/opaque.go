package urlvalue

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// scanOpaque is scan for a scheme that has content in the place of a path. The scheme ends before u.Text[at].
func (c *Context) scanOpaque(u *parsed.URL, s *scheme.Scheme, at int) (found partClasses, f fault.Fault) {
	u.Scheme = s
	u.Port = uint16(s.DefaultPort())
	u.Flags |= parsed.Opaque
	u.HostStart, u.HostEnd = uint32(at), uint32(at)
	if s == scheme.Blob {
		if at, found, f = scanOrigin(u, at); f != fault.None {
			return found, f
		}
	}
	content, _, _ := strings.Cut(u.Text[at:], "#")
	if s.Has(scheme.Query) {
		content, _, _ = strings.Cut(content, "?")
	}
	u.PathStart, u.PathEnd = uint32(at), uint32(at+len(content))
	found.path = unchecked | classesIn(content)
	found.tail = c.scanTail(u)
	return found, fault.None
}

// scanOrigin reads the origin of a blob: URL, and returns where it ends.
func scanOrigin(u *parsed.URL, at int) (end int, found partClasses, f fault.Fault) {
	name, _, hasSlashes := strings.Cut(u.Text[at:], "://")
	origin, _ := scheme.Lookup(name)
	isHTTP := origin == scheme.HTTP || origin == scheme.HTTPS
	if !hasSlashes || !isHTTP {
		return 0, found, fault.BadBlob
	}
	if name != origin.Name() {
		u.Flags |= parsed.NonCanonical // the name has a capital letter
	}
	u.Port = uint16(origin.DefaultPort())
	if end, found, f = scanAuthority(u, at+len(name)+len("://")); f != fault.None {
		return end, found, f
	}
	hasContent := strings.HasPrefix(u.Text[end:], "/")
	hasBackslash := strings.Contains(u.Text[:end], `\`) // a browser would end the origin there
	if !u.HasHost() || !hasContent || hasBackslash {
		return end, found, fault.BadBlob
	}
	return end, found, fault.None
}

// normalizeContent checks the content, which p.Path holds, and makes it canonical.
func normalizeContent(u *parsed.URL, p *parsed.Parts) fault.Fault {
	if u.Scheme == scheme.Data {
		return normalizeData(u, p)
	}
	// The content of a blob: URL follows its origin, so its slashes start no authority.
	if u.Scheme != scheme.Blob && readsAsHostOrPath(p.Path) {
		return fault.UnexpectedAuthority
	}
	if u.Scheme == scheme.Mailto {
		checkRecipients(u)
	}
	p.Path = normalizeEscapes(u, p.Path, harmlessInContent(u.Scheme))
	return fault.None
}

// readsAsHostOrPath reports whether a browser finds a host in content, or removes dot segments
// from it. After a slash, browsers do both in any scheme: "javascript://example.com/%0Aalert(1)".
func readsAsHostOrPath(content string) bool {
	if !strings.HasPrefix(content, "/") {
		return false
	}
	path, _, _ := strings.Cut(content, "?")
	return strings.HasPrefix(path, "//") || pathform.HasDots(path, pathform.EscapedDots)
}

// harmlessInContent returns the corner cases of escapes that do not apply to the content of a scheme.
func harmlessInContent(s *scheme.Scheme) fault.Corners {
	switch {
	case holdsAddress(s):
		return 0
	case s == scheme.Blob:
		return fault.EncodedNewline.Corner() | fault.NonUTF8Escape.Corner()
	}
	return fault.EncodedNewline.Corner()
}

// holdsAddress reports whether the content of a scheme goes into a header, where a line break would start another.
func holdsAddress(s *scheme.Scheme) bool {
	return s == scheme.Mailto || s == scheme.Tel || s == scheme.CID || s == scheme.MID
}

// checkRecipients looks for line breaks in the addresses that the query of a mailto: URL adds.
func checkRecipients(u *parsed.URL) {
	query, _ := u.WrittenQuery()
	for pair := range strings.SplitSeq(query, "&") {
		key, value, _ := strings.Cut(pair, "=")
		switch strings.ToLower(percent.Decode(key)) {
		case "to", "cc", "bcc":
			u.Corners |= percent.Check(value) & fault.EncodedNewline.Corner()
		}
	}
}
