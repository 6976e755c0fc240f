package parsed

import (
	"encoding/base64"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// DataHeader reads what stands before the comma of a data: URL.
func DataHeader(header string) (t mediatype.Type, isBase64, ok bool) {
	header, isBase64 = cutBase64(header)
	switch {
	case header == "":
		header = "text/plain;charset=US-ASCII"
	case header[0] == ';':
		header = "text/plain" + header
	}
	t, ok = mediatype.Parse(header)
	return t, isBase64, ok
}

func cutBase64(header string) (rest string, found bool) {
	header = strings.Trim(header, " ")
	if i := strings.LastIndexByte(header, ';'); i >= 0 && strings.EqualFold(strings.TrimLeft(header[i+1:], " "), "base64") {
		return header[:i], true
	}
	return header, false
}

// MediaType returns the type of a data: URL.
func (u *URL) MediaType() (mediatype.Type, bool) {
	if u.Scheme != scheme.Data {
		return mediatype.Type{}, false
	}
	header, _, _ := strings.Cut(u.WrittenPath(), ",")
	t, _, ok := DataHeader(header)
	return t, ok
}

// HasMediaType reports whether u is a data: URL with a type in one of the ranges.
func (u *URL) HasMediaType(ranges []mediatype.Range) bool {
	t, ok := u.MediaType()
	return ok && slices.ContainsFunc(ranges, func(r mediatype.Range) bool { return r.Contains(t) })
}

// body returns the content, still escaped.
func (u *URL) body() (body string, isBase64 bool) {
	body = u.WrittenPath()
	switch u.Scheme {
	case scheme.Blob:
		body = body[len("/"):]
	case scheme.Data:
		var header string
		header, body, _ = strings.Cut(body, ",")
		_, isBase64 = cutBase64(header)
	}
	return body, isBase64
}

// ContentSize returns the length of the content without decoding it.
func (u *URL) ContentSize() int {
	body, isBase64 := u.body()
	if isBase64 {
		size, _ := Base64Size(body)
		return size
	}
	return len(body) - 2*strings.Count(body, "%")
}

// Content returns the decoded content in a new slice.
func (u *URL) Content() ([]byte, bool) {
	if !u.Is(Opaque) {
		return nil, false
	}
	body, isBase64 := u.body()
	body = percent.Decode(body)
	if !isBase64 {
		return []byte(body), true
	}
	content, err := base64.RawStdEncoding.DecodeString(strings.Map(func(r rune) rune {
		if r <= ' ' || r == '=' {
			return -1
		}
		return r
	}, body))
	return content, err == nil
}

// Base64Size checks escaped base64 as browsers do, and returns its decoded
// length. White space is skipped, and padding is either complete or absent.
func Base64Size(body string) (size int, ok bool) {
	digits, padding := 0, 0
	for i := 0; i < len(body); {
		c, width := percent.Next(body, i)
		i += width
		switch {
		case 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' || c == '+' || c == '/':
			if digits++; padding > 0 {
				return 0, false
			}
		case c == '=':
			padding++
		case strings.IndexByte(" \t\n\f\r", c) < 0:
			return 0, false
		}
	}
	padded := padding == 0 || padding <= 2 && (digits+padding)%4 == 0
	return digits/4*3 + digits%4*3/4, padded && digits%4 != 1
}
