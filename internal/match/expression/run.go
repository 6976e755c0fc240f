package expression

import (
	"math"
	"regexp/syntax"
	"unicode/utf8"
)

// A run is an expression that repeats one class of ASCII characters, such as `\d+` or `[\w-]{11}`. Most
// ids have that shape, and a table of bytes matches it several times as fast as package regexp.
type run struct {
	inClass  [256]bool
	min, max int
}

// runOf returns the run that a valid expression is, or nil.
func runOf(text string) *run {
	re, _ := syntax.Parse(text, syntax.Perl)
	r := &run{max: math.MaxInt}
	switch re.Op {
	case syntax.OpStar:
	case syntax.OpPlus:
		r.min = 1
	case syntax.OpRepeat:
		r.min = re.Min
		if re.Max >= 0 {
			r.max = re.Max
		}
	default:
		return nil
	}
	class := re.Sub[0]
	if class.Op != syntax.OpCharClass {
		return nil
	}
	// The parser has turned negation and "(?i)" into plain ranges, each a pair of runes.
	for i := 0; i < len(class.Rune); i += 2 {
		first, last := class.Rune[i], class.Rune[i+1]
		if last >= utf8.RuneSelf {
			return nil
		}
		for c := first; c <= last; c++ {
			r.inClass[c] = true
		}
	}
	return r
}

func (r *run) match(value string) bool {
	for i := range len(value) {
		if !r.inClass[value[i]] {
			return false
		}
	}
	return r.min <= len(value) && len(value) <= r.max
}
