package proof

import "github.com/urlclassifier/urlclassifier/internal/syntax/pathform"

// A grammar keeps an automaton to the texts that a valid URL can have.
type grammar uint8

const (
	anyPath       grammar = iota // no segment is or hides a dot segment
	hostlessPath                 // nor does it start with "//"
	singleSlashes                // nor does it hold "//"
	hostName                     // no label is empty
)

// A grammarState is what a grammar must remember of the text so far.
type grammarState uint8

const (
	atStart grammarState = iota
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

func (x grammar) after(s grammarState, c rune) grammarState {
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

func inLabel(s grammarState, c rune) grammarState {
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

func (x grammar) mayEnd(s grammarState) bool {
	return s != afterDot && s != afterDots && (x != hostName || s != afterRoot)
}
