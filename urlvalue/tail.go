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

	classShift = oddEscape + 6 // where a row holds the class of its byte
)

var tailRows = func() (t [256]uint64) {
	for c := range t {
		var next [oddEscape + 1]uint64
		next[afterPercent], next[afterZero], next[afterDigit], next[oddEscape] = oddEscape, oddEscape, oddEscape, oddEscape
		switch {
		case c == '%':
			next[inText] = afterPercent
		case c == '0':
			next[afterPercent], next[afterDigit] = afterZero, inText
		case strings.IndexByte("123456789abcdefABCDEF", byte(c)) >= 0:
			next[afterPercent], next[afterZero], next[afterDigit] = afterDigit, inText, inText
		}
		for state, to := range next {
			t[c] |= to << state
		}
		t[c] |= uint64(classes[c]&(foreign|disruptive)) << classShift
	}
	return t
}()

// tailClasses returns the classes of a query or a fragment. Only an odd escape counts as one.
func tailClasses(part string) class {
	first := strings.IndexByte(part, '%')
	if first < 0 {
		return classesIn(part)
	}
	found, part := classesIn(part[:first]), part[first:]
	var state, rows uint64
	for ; len(part) >= 4; part = part[4:] {
		a, b, c, d := tailRows[part[0]], tailRows[part[1]], tailRows[part[2]], tailRows[part[3]]
		state = d >> (c >> (b >> (a >> (state & 63) & 63) & 63) & 63)
		rows |= a | b | c | d
	}
	for i := range len(part) {
		state = tailRows[part[i]] >> (state & 63)
		rows |= tailRows[part[i]]
	}
	found |= class(rows >> classShift)
	if state&63 != inText {
		found |= escape
	}
	return found
}

// scanTail splits what follows the path into query and fragment, and returns what is left for
// normalize to check. Bytes that only want escaping wait for the canonical text.
func (c *Context) scanTail(u *parsed.URL) class {
	query := u.Text[u.PathEnd:]
	var found class
	if i := strings.IndexByte(query, '#'); i >= 0 {
		query, found = query[:i], tailClasses(query[i+1:])
	}
	u.QueryEnd = u.PathEnd + uint32(len(query))
	if found |= tailClasses(query); found&foreign != 0 {
		u.Flags |= parsed.NonCanonical
	}
	if c.Mode != Machine {
		found &^= foreign
	}
	return found
}

// checkTail looks at the odd escapes of the query and the fragment. Legacy code pages and a stray
// "%" are ordinary there, and only a classifier that decodes the part refuses them. But some
// servers decode "%u0412", so writing "%25" for its "%" would change what they read.
func checkTail(u *parsed.URL) {
	tail := u.Text[u.PathEnd:]
	corners := percent.Check(tail)
	u.Corners |= corners & fault.NUL.Corner()
	if corners.Has(fault.BadEscape) {
		if u.Flags |= parsed.NonCanonical; percent.HasUnicodeEscape(tail) {
			u.Corners |= fault.BadEscape.Corner()
		}
	}
}
