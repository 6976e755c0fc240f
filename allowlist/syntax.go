package allowlist

import "github.com/urlclassifier/urlclassifier/internal/syntax/pathform"

// A syntax keeps an automaton to the texts that a valid URL can have.
type syntax uint8

const (
	anyPath       syntax = iota // no segment is or hides a dot segment
	hostlessPath                // nor does it start with "//"
	singleSlashes               // nor does it hold "//"
	hostName                    // no label is empty
)

// A syntaxState is what a syntax must remember of the text so far.
type syntaxState uint8

const (
	atStart syntaxState = iota
	afterRoot
	afterSlash
	afterHiddenSlash // "%2F" or "%5C"
	afterDot
	afterDots
	afterX
	afterXN
	afterXNHyphen
	afterACEPrefix
	afterOther
	malformed
)

func (x syntax) after(s syntaxState, c rune) syntaxState {
	switch {
	case s == atStart && c == '/':
		return afterRoot
	case s == atStart:
		return malformed
	case x == hostName:
		return inLabel(s, c)
	}
	startsSegment := s == afterRoot || s == afterSlash || s == afterHiddenSlash
	switch hidden := c == pathform.SlashRune || c == '\\'; {
	case (hidden || c == '/' || c == ';') && (s == afterDot || s == afterDots),
		c == '/' && (s == afterRoot && x != anyPath || s == afterSlash && x == singleSlashes):
		return malformed
	case c == '/':
		return afterSlash
	case hidden:
		return afterHiddenSlash
	case c == '.' && startsSegment:
		return afterDot
	case c == '.' && s == afterDot:
		return afterDots
	}
	return afterOther
}

func inLabel(s syntaxState, c rune) syntaxState {
	switch {
	case c == '/' && s == afterRoot:
		return malformed
	case c == '/':
		return afterRoot
	case s == afterRoot && c == 'x':
		return afterX
	case s == afterX && c == 'n', (s == afterXN || s == afterXNHyphen) && c == '-':
		return s + 1
	}
	return afterOther
}

func (x syntax) mayEnd(s syntaxState) bool {
	return s != afterDot && s != afterDots && (x != hostName || s != afterRoot)
}
