package proof

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
)

// A tokenKind says which characters a part of a glob takes.
type tokenKind uint8

const (
	literal   tokenKind = iota
	oneChar             // any but a slash
	inSegment           // any run without a slash
	moreSlash           // a slash, or else neither it nor the next token
	anyRun
)

type token struct {
	kind       tokenKind
	char       rune
	noPunycode bool // it is in a label that must not be punycode
}

// tokenize returns the tokens of a list of segment patterns. With filled, each star takes a
// character or more, which gives the examples that people expect: "/a.png", and not "/.png".
func tokenize(segments []string, filled, noPunycode bool) (tokens []token) {
	for _, segment := range segments {
		if segment == star.AnySegments {
			tokens = append(tokens, token{kind: moreSlash}, token{kind: anyRun})
			continue
		}
		restricted := noPunycode && segment != star.Any && strings.Contains(segment, star.Any)
		tokens = append(tokens, token{char: '/'})
		for i, c := range segment {
			switch segment[i] {
			case star.Any[0]:
				if filled {
					tokens = append(tokens, token{oneChar, 0, restricted})
				}
				tokens = append(tokens, token{inSegment, 0, restricted})
			case pathform.Slash[0]:
				tokens = append(tokens, token{char: pathform.SlashRune})
			default:
				tokens = append(tokens, token{literal, c, restricted})
			}
		}
	}
	return tokens
}

func (t token) takes(c rune) bool {
	switch t.kind {
	case literal:
		return c == t.char
	case oneChar, inSegment:
		return c != '/'
	case moreSlash:
		return c == '/'
	}
	return true
}

func (t token) repeats() bool { return t.kind == inSegment || t.kind == anyRun }
