package proof

import "github.com/urlclassifier/urlclassifier/internal/syntax/pathform"

// A grammar keeps an automaton to the texts that a valid URL can have.
type grammar uint8

const (
	anyPath       grammar = iota // no segment is or hides a dot segment
	hostlessPath                 // nor does it start with "//"
	singleSlashes                // nor does it hold "//"
	hostName                     // no label is empty
	anyText                      // all that starts with a slash, valid or not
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

func (g grammar) after(s grammarState, c rune) grammarState {
	switch {
	case s == atStart && c != '/':
		return malformed
	case g == anyText:
		return afterOther
	case s == atStart:
		return afterRoot
	case g == hostName:
		return inLabel(s, c)
	}
	return g.inPath(s, c)
}

func (g grammar) inPath(s grammarState, c rune) grammarState {
	startsSegment := s == afterRoot || s == afterSlash || s == afterHiddenSlash
	hiddenSlash := c == pathform.SlashRune || c == '\\'
	endsName := hiddenSlash || c == '/' || c == ';'
	switch {
	case endsName && s.inDotSegment():
		return malformed
	case c == '/' && s == afterRoot && g != anyPath:
		return malformed
	case c == '/' && s == afterSlash && g == singleSlashes:
		return malformed
	case c == '/':
		return afterSlash
	case hiddenSlash:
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
	case c == 'x' && s == afterRoot:
		return afterX
	case c == 'n' && s == afterX:
		return afterXN
	case c == '-' && s == afterXN:
		return afterXNHyphen
	case c == '-' && s == afterXNHyphen:
		return afterACEPrefix
	}
	return afterOther
}

func (s grammarState) inDotSegment() bool { return s == afterDot || s == afterDots }

func (g grammar) mayEnd(s grammarState) bool {
	if g == hostName {
		return s != afterRoot
	}
	return !s.inDotSegment()
}
