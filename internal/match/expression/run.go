package expression

import (
	"math"
	"regexp/syntax"
	"unicode/utf8"
)

// A run is an expression that repeats one class of ASCII characters, such as `\d+` or `[\w-]{11}`. Another
// class may stand before it, as in `[a-z][a-z0-9]*`. Most ids and names have that shape, and a table of
// bytes matches it several times as fast as package regexp.
type run struct {
	first    *class // nil if no class stands before the repeated one
	repeated *class
	min, max int
}

// A class says which bytes it holds.
type class [256]bool

// runOf returns the run that a valid expression is, or nil.
func runOf(text string) *run {
	re, _ := syntax.Parse(text, syntax.Perl)
	r := &run{max: math.MaxInt}
	hasTwoParts := re.Op == syntax.OpConcat && len(re.Sub) == 2
	// Fast path: package regexp would match such an expression too.
	if hasTwoParts {
		if r.first = classOf(re.Sub[0]); r.first == nil {
			return nil
		}
		re = re.Sub[1]
	}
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
	if r.repeated = classOf(re.Sub[0]); r.repeated == nil {
		return nil
	}
	return r
}

// classOf returns the class of ASCII characters that an expression is, or nil.
func classOf(re *syntax.Regexp) *class {
	if re.Op != syntax.OpCharClass {
		return nil
	}
	holds := new(class)
	// The parser has turned negation and "(?i)" into plain ranges, each a pair of runes.
	for i := 0; i < len(re.Rune); i += 2 {
		first, last := re.Rune[i], re.Rune[i+1]
		if last >= utf8.RuneSelf {
			return nil
		}
		for c := first; c <= last; c++ {
			holds[c] = true
		}
	}
	return holds
}

func (r *run) match(value string) bool {
	if r.first != nil {
		if value == "" || !r.first[value[0]] {
			return false
		}
		value = value[1:]
	}
	for i := range len(value) {
		if !r.repeated[value[i]] {
			return false
		}
	}
	return r.min <= len(value) && len(value) <= r.max
}
