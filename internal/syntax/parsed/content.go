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
	// The defaults are those of RFC 2397.
	switch {
	case header == "":
		header = "text/plain;charset=US-ASCII"
	case header[0] == ';':
		header = "text/plain" + header
	}
	t, ok = mediatype.Parse(header)
	return t, isBase64, ok
}

// cutBase64 cuts the ";base64" that may end a header, in any letter case and with spaces around the word.
func cutBase64(header string) (rest string, found bool) {
	header = strings.Trim(header, " ")
	semicolon := strings.LastIndexByte(header, ';')
	if semicolon < 0 {
		return header, false
	}
	last := strings.TrimLeft(header[semicolon+1:], " ")
	if !strings.EqualFold(last, "base64") {
		return header, false
	}
	return header[:semicolon], true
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
	// In canonical content every "%" starts an escape, which is three bytes for one.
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
	digits := strings.Map(dropSpaceAndPadding, body)
	content, err := base64.RawStdEncoding.DecodeString(digits)
	return content, err == nil
}

func dropSpaceAndPadding(r rune) rune {
	if r <= ' ' || r == '=' {
		return -1
	}
	return r
}

// Base64Size checks escaped base64 as browsers do, and returns its decoded
// length. White space is skipped, and padding is either complete or absent.
func Base64Size(body string) (size int, ok bool) {
	digits, padding := 0, 0
	for i := 0; i < len(body); {
		c, width := percent.Next(body, i)
		i += width
		switch {
		case isBase64Digit(c):
			if padding > 0 {
				return 0, false
			}
			digits++
		case c == '=':
			padding++
		case strings.IndexByte(" \t\n\f\r", c) < 0:
			return 0, false
		}
	}

	// A group of four digits is three bytes. A last group may be shorter, but one digit is only six bits.
	groups, extraDigits := digits/4, digits%4
	size = groups*3 + extraDigits*3/4
	if extraDigits == 1 {
		return size, false
	}
	fillsLastGroup := extraDigits > 0 && extraDigits+padding == 4
	return size, padding == 0 || fillsLastGroup
}

func isBase64Digit(c byte) bool {
	lower := c | 0x20
	isLetter := 'a' <= lower && lower <= 'z'
	isDigit := '0' <= c && c <= '9'
	return isLetter || isDigit || c == '+' || c == '/'
}
