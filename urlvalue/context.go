// Package urlvalue turns text into a [Value]: a URL that is parsed once, and
// that every classifier then reads.
//
// The parser follows RFC 3986. Text that browsers, servers and libraries read in
// different ways is either malformed, which is final, or a [CornerCase], which a
// caller may tolerate. Parsing never fails by itself: [Value.Err] tells.
package urlvalue

import (
	"github.com/urlclassifier/urlclassifier/scheme"
)

// Mode says who wrote the text, and so how much is repaired before it is read.
type Mode uint8

const (
	// Coder reads an href or a next parameter. White space around the text is
	// trimmed, the host goes through IDNA, and what RFC 3986 does not allow
	// elsewhere is escaped.
	Coder Mode = iota
	// Machine reads a header or an API value: the grammar of RFC 3986 and
	// RFC 6874, and nothing else.
	Machine
	// User reads what a person typed. Beyond Coder, it trims Unicode spaces,
	// normalizes to NFC, and adds "https://" or "mailto:" where one is meant.
	User
)

const (
	defaultMaxLength = 2 << 20
	// hardMaxLength keeps every offset within 32 bits after NFC and escaping
	// have each tripled the text and a base has been added.
	hardMaxLength = 64 << 20
)

// A Context says how to read text. The zero Context reads in Coder mode, with no
// base, and knows the built-in schemes.
type Context struct {
	Mode Mode

	// Base is what relative references resolve against. If it is the zero Value
	// they resolve against "/" on a placeholder host. A rooted path as a base
	// hands on the placeholder. If Base has an error, so has every relative
	// reference.
	Base Value

	// Schemes are known beside the built-in ones. A classifier brings its own, so they
	// are needed here only to look at a Value, or for a classifier of your own.
	Schemes []*scheme.Scheme

	// MaxLength is the length in bytes beyond which text is refused unread.
	// Zero means 2 MiB, and more than 64 MiB counts as 64 MiB.
	MaxLength int
}

var zeroContext Context

// Parse reads text in the zero [Context].
func Parse(text string) (v Value) {
	zeroContext.parse(v.open(), text)
	return v
}

// Parse reads text. The result's Err method reports any problem.
func (c Context) Parse(text string) (v Value) {
	c.parse(v.open(), text)
	return v
}

func (c *Context) maxLength() int {
	if c.MaxLength == 0 {
		return defaultMaxLength
	}
	return min(c.MaxLength, hardMaxLength)
}
