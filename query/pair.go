package query

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// A pair is the text between two "&", still percent-encoded.
type pair struct {
	key, value   string
	hasValue     bool // it has a "="
	keyIsEncoded bool // the key has a "%" or a "+"
	hasSemicolon bool
}

// isMark holds the bytes that mean something in a pair.
var isMark = [256]bool{'&': true, '=': true, ';': true, '%': true, '+': true}

// cutFrom fills the zero pair from the start of a query, in one pass, and returns the rest of the query.
func (p *pair) cutFrom(query string) (rest string) {
	text, keyLength := query, 0
	for i, c := range []byte(query) {
		// Fast path: most bytes are none of those below.
		if !isMark[c] {
			continue
		}
		if c == '&' {
			text, rest = query[:i], query[i+len("&"):]
			break
		}
		switch {
		case c == ';':
			p.hasSemicolon = true
		case p.hasValue: // the other marks count only in the key
		case c == '=':
			p.hasValue = true
			keyLength = i
		default:
			p.keyIsEncoded = true
		}
	}
	p.key = text
	if p.hasValue {
		p.key, p.value = text[:keyLength], text[keyLength+len("="):]
	}
	return rest
}

func (p *pair) isEmpty() bool { return p.key == "" && !p.hasValue }

func (p *pair) occurrence() occurrence {
	if p.hasSemicolon {
		return onlyWithSemicolon
	}
	return inPlainPair
}

// decode returns a key or a value as a server reads it. In mailto: a "+" is no space (RFC 6068).
func decode(u *parsed.URL, s string) string {
	plusIsSpace := u.Scheme != scheme.Mailto
	if plusIsSpace &&
		strings.IndexByte(s, '+') >= 0 { // fast path: most keys and values have no "+"
		s = strings.ReplaceAll(s, "+", " ")
	}
	return percent.Decode(s)
}
