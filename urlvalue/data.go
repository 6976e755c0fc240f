package urlvalue

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// normalizeData checks the header and the body of a data: URL, and makes them canonical.
func normalizeData(u *parsed.URL, p *parsed.Parts) fault.Fault {
	writtenHeader, writtenBody, ok := strings.Cut(p.Path, ",")
	if !ok {
		return fault.MissingComma
	}
	header, isBase64, ok := canonicalHeader(writtenHeader)
	if !ok {
		return fault.BadMediaType
	}
	// The body may hold any bytes, so only the escapes of the header can be corner cases.
	u.Corners |= percent.Check(writtenHeader) &^ fault.EncodedNewline.Corner()
	if isBase64 {
		if _, ok := parsed.Base64Size(writtenBody); !ok {
			return fault.BadBase64
		}
	}
	body := percent.Escape(writtenBody)
	if header != writtenHeader || body != writtenBody {
		p.Path = header + "," + body
	}
	return fault.None
}

// canonicalHeader returns the header of a data: URL in the bytes that RFC 3986
// allows. Browsers do not decode a header, so escaping the space in
// "text/plain; charset=x" would change the type. Such a header is written anew,
// and refused if the same type cannot be spelled that way.
func canonicalHeader(written string) (header string, isBase64, ok bool) {
	// Browsers escape these bytes before they read the type.
	header = percent.EscapeFunc(written, func(c byte) bool { return !isPrintableASCII(c) })
	t, isBase64, ok := parsed.DataHeader(header)
	if !ok || strings.Contains(header, "*") {
		return "", false, false
	}
	if !classesIn(header).has(foreign) {
		return percent.Escape(header), isBase64, true
	}
	if strings.Contains(header, "?") {
		return "", false, false // after a "?", browsers escape spaces and quotes themselves
	}
	header, ok = respellHeader(t, isBase64)
	return header, isBase64, ok
}

// respellHeader writes a header without spaces and quotes. It fails if a parameter's value needs them.
func respellHeader(t mediatype.Type, isBase64 bool) (header string, ok bool) {
	header = t.Unquoted()
	if isBase64 {
		header += ";base64"
	}
	if classesIn(header).has(foreign) {
		return "", false
	}
	// Without its quotes, a value such as "b;c=d" or "b;base64" ends at the ";".
	reread, _, _ := parsed.DataHeader(header)
	if reread.String() != t.String() {
		return "", false
	}
	return percent.Escape(header), true
}
