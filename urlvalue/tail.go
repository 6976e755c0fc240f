package urlvalue

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// The query and the fragment, the tail, are most of a long URL, and are often thick with escapes.
// A branch on each "%" would be mispredicted again and again, so a small automaton reads them
// with none. A byte's row in the table holds its next state for every state, six bits each, and a
// state is the place of its own field in a row. So a step is one look-up and one shift.

// The states: "%2F" goes from inText by afterPercent and afterDigit back to inText.
const (
	inText = iota * 6
	afterPercent
	afterZero  // "%0"
	afterDigit // "%" and another hex digit
	oddEscape  // a stray "%" or "%00" was seen; no byte leads out of it

	stateMask  = 1<<6 - 1      // the six bits of one state
	classShift = oddEscape + 6 // where a row holds the class of its byte
)

// nextState returns the state that c leads to.
func nextState(state uint64, c byte) uint64 {
	isHexDigit := strings.IndexByte("0123456789abcdefABCDEF", c) >= 0
	switch {
	case state == inText && c == '%':
		return afterPercent
	case state == inText:
		return inText
	case state == oddEscape || !isHexDigit:
		return oddEscape
	case state == afterPercent && c == '0':
		return afterZero
	case state == afterPercent:
		return afterDigit
	case state == afterZero && c == '0':
		return oddEscape
	}
	return inText
}

var tailRows = func() (t [256]uint64) {
	for c := range t {
		for _, state := range [...]uint64{inText, afterPercent, afterZero, afterDigit, oddEscape} {
			t[c] |= nextState(state, byte(c)) << state
		}
		t[c] |= uint64(classes[c]&(foreign|disruptive)) << classShift
	}
	return t
}()

// step returns the state after a byte, given the byte's row. Only the low bits of a state count.
func step(state, row uint64) uint64 { return row >> (state & stateMask) }

// tailClasses returns the classes of a query or a fragment. It reports the class escape
// only for an odd escape: a stray "%" or "%00".
func tailClasses(part string) class {
	firstEscape := strings.IndexByte(part, '%')
	if firstEscape < 0 {
		return classesIn(part)
	}
	found := classesIn(part[:firstEscape])
	rest := part[firstEscape:]

	var state uint64 = inText
	var rows uint64 // the rows of all bytes together, for their classes
	for ; len(rest) > 4; rest = rest[4:] {
		a, b, c, d := tailRows[rest[0]], tailRows[rest[1]], tailRows[rest[2]], tailRows[rest[3]]
		state = step(state, a)
		state = step(state, b)
		state = step(state, c)
		state = step(state, d)
		rows |= a | b | c | d
	}
	for i := range len(rest) {
		state = step(state, tailRows[rest[i]])
		rows |= tailRows[rest[i]]
	}

	found |= class(rows >> classShift)
	if state&stateMask != inText {
		found |= escape
	}
	return found
}

// scanTail splits what follows the path into query and fragment, and returns what is left for
// normalize to check.
func (c *Context) scanTail(u *parsed.URL) (found class) {
	query := u.Text[u.PathEnd:]
	hash := strings.IndexByte(query, '#')
	if hash >= 0 {
		found = tailClasses(query[hash+len("#"):])
		query = query[:hash]
	}
	u.QueryEnd = u.PathEnd + uint32(len(query))
	found |= tailClasses(query)
	if found.has(foreign) {
		u.Flags |= parsed.NonCanonical // String escapes the foreign bytes when it is asked
	}
	if c.Mode != Machine { // Fast path: normalize has work on the foreign bytes of a tail only in Machine mode.
		found &^= foreign
	}
	return found
}

// checkTail looks at the odd escapes of the query and the fragment. Legacy code pages and a stray
// "%" are ordinary there, and only a classifier that decodes the part refuses them.
func checkTail(u *parsed.URL) {
	tail := u.Text[u.PathEnd:]
	corners := percent.Check(tail)
	u.Corners |= corners & fault.NUL.Corner()
	if corners.Has(fault.BadEscape) {
		u.Flags |= parsed.NonCanonical // String writes a stray "%" as "%25"
	}
	// Some servers decode "%u0412", so writing "%25" for its "%" would change what they read.
	if percent.HasUnicodeEscape(tail) {
		u.Corners |= fault.BadEscape.Corner()
	}
}
