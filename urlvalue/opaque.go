package urlvalue

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// scanOpaque is scan for a scheme with content, which starts at the given place.
func (c *Context) scanOpaque(u *parsed.URL, s *scheme.Scheme, at int) (found partClasses, f fault.Fault) {
	u.Scheme, u.Port = s, uint16(s.DefaultPort())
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
	found.path, found.tail = unchecked|classesIn(content), c.scanTail(u)
	return found, fault.None
}

// scanOrigin reads the origin of a blob: URL, and returns where it ends.
func scanOrigin(u *parsed.URL, at int) (end int, found partClasses, f fault.Fault) {
	name, _, ok := strings.Cut(u.Text[at:], "://")
	origin, _ := scheme.Lookup(name)
	if !ok || origin != scheme.HTTP && origin != scheme.HTTPS {
		return 0, found, fault.BadBlob
	}
	if name != origin.Name() {
		u.Flags |= parsed.NonCanonical
	}
	u.Port = uint16(origin.DefaultPort())
	end, found, f = scanAuthority(u, at+len(name)+len("://"))
	// A browser ends the origin at a backslash.
	if f == fault.None && (!u.HasHost() || !strings.HasPrefix(u.Text[end:], "/") || strings.Contains(u.Text[:end], `\`)) {
		f = fault.BadBlob
	}
	return end, found, f
}

// normalizeContent checks the content and makes it canonical.
func normalizeContent(u *parsed.URL, p *parsed.Parts) fault.Fault {
	harmless := fault.EncodedNewline.Corner()
	switch {
	case u.Scheme == scheme.Data:
		return normalizeData(u, p)
	case u.Scheme == scheme.Blob:
		harmless |= fault.NonUTF8Escape.Corner()
	case strings.HasPrefix(p.Path, "//"),
		strings.HasPrefix(p.Path, "/") && pathform.HasDots(strings.SplitN(p.Path, "?", 2)[0], pathform.EscapedDots):
		// After a slash, browsers look for a host and resolve dots in any scheme.
		return fault.UnexpectedAuthority
	}
	if u.Scheme == scheme.Mailto || u.Scheme == scheme.Tel || u.Scheme == scheme.CID || u.Scheme == scheme.MID {
		harmless = 0 // an address goes into a header, where a line break would start another
	}
	if u.Scheme == scheme.Mailto {
		checkRecipients(u)
	}
	p.Path = normalizeEscapes(u, p.Path, harmless)
	return fault.None
}

// checkRecipients looks for line breaks in the addresses that the query of a mailto: URL adds.
func checkRecipients(u *parsed.URL) {
	query, _ := u.WrittenQuery()
	for pair := range strings.SplitSeq(query, "&") {
		switch key, value, _ := strings.Cut(pair, "="); strings.ToLower(percent.Decode(key)) {
		case "to", "cc", "bcc":
			u.Corners |= percent.Check(value) & fault.EncodedNewline.Corner()
		}
	}
}

func normalizeData(u *parsed.URL, p *parsed.Parts) fault.Fault {
	written, body, ok := strings.Cut(p.Path, ",")
	if !ok {
		return fault.MissingComma
	}
	header, isBase64, ok := canonicalHeader(written)
	if !ok {
		return fault.BadMediaType
	}
	u.Corners |= percent.Check(written) &^ fault.EncodedNewline.Corner()
	if isBase64 {
		if _, ok := parsed.Base64Size(body); !ok {
			return fault.BadBase64
		}
	}
	if escaped := percent.Escape(body); header != written || escaped != body {
		p.Path = header + "," + escaped
	}
	return fault.None
}

// canonicalHeader returns the header of a data: URL in the bytes that RFC 3986
// allows. Browsers do not decode a header, so escaping the space in
// "text/plain; charset=x" would change the type. Such a header is written anew,
// and refused if the same type cannot be spelled that way.
func canonicalHeader(written string) (header string, isBase64, ok bool) {
	header = percent.EscapeFunc(written, func(c byte) bool { return c < ' ' || c > '~' })
	t, isBase64, ok := parsed.DataHeader(header)
	if !ok || strings.Contains(header, "*") {
		return "", false, false
	}
	if classesIn(header)&foreign == 0 {
		return percent.Escape(header), isBase64, true
	}
	if strings.Contains(header, "?") {
		return "", false, false // after it, browsers escape spaces and quotes themselves
	}
	header = t.Unquoted()
	if isBase64 {
		header += ";base64"
	}
	again, againBase64, ok := parsed.DataHeader(header)
	ok = ok && classesIn(header)&foreign == 0 && againBase64 == isBase64 && again.String() == t.String()
	return percent.Escape(header), isBase64, ok
}
