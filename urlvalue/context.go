package urlvalue

import (
	"github.com/urlclassifier/urlclassifier/scheme"
)

// Mode says who wrote the text, and so how much is repaired before it is read.
type Mode uint8

const (
	// Coder is for text that a programmer or a web page wrote, such as an href or a "next" parameter.
	// It trims ASCII white space, and converts an international host name to punycode. In the rest of
	// the URL, it percent-encodes the characters that RFC 3986 does not allow.
	Coder Mode = iota
	// Machine is for text that a program generated, such as a header or an API value. It accepts only
	// the grammar of RFC 3986 and RFC 6874, and repairs nothing.
	Machine
	// User is for text that a person typed or pasted. It does all that Coder does. It also trims
	// Unicode spaces and direction marks, normalizes to NFC, and adds a missing "https://" or
	// "mailto:".
	User
)

const (
	defaultMaxLength = 2 << 20
	// hardMaxLength keeps every offset within 32 bits after NFC and escaping
	// have each tripled the text and a base has been added.
	hardMaxLength = 64 << 20
)

// A Context says how to parse text. The zero Context uses [Coder] mode, has no base URL, and knows the
// built-in schemes.
type Context struct {
	Mode Mode

	// Base is the URL that relative references are resolved against, usually the current page. If Base
	// is the zero Value, they are resolved against the path "/", and the result has no host. If Base is
	// only a path, such as "/docs/", the result has no host either. If Base has an error, every
	// relative reference has an error.
	Base Value

	// Schemes are custom schemes that the parser should know. The classifiers of this module add their
	// own custom schemes by themselves. Set this field only to look at the parts of such a URL, or for
	// a classifier that you wrote.
	Schemes []*scheme.Scheme

	// MaxLength is the length in bytes beyond which text is refused unread.
	// Zero means 2 MiB, and more than 64 MiB counts as 64 MiB.
	MaxLength int
}

var zeroContext Context

// Parse parses text in [Coder] mode, with no base URL. [Value.Err] reports any problem.
func Parse(text string) (v Value) {
	zeroContext.parse(v.open(), text)
	return v
}

// Parse parses text. [Value.Err] reports any problem.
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
