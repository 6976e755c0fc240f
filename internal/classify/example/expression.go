package example

import (
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/expression"
)

// This file makes values from a regular expression. The first value takes the first way at every choice.
// Each other value takes another way at one choice, so their number grows only with the expression's size.

// maxValues bounds the values of one expression, and of each part of it.
const maxValues = 200

// expressionValues returns values that an expression matches: one for each alternative, for each range of
// a class, and for the fewest and the most repeats.
func expressionValues(e *expression.Expression) []string {
	re, _ := syntax.Parse(e.Text, syntax.Perl) // the expression has been compiled
	// valuesOf passes over assertions such as `\b`, which may not hold.
	return slices.DeleteFunc(valuesOf(re), func(value string) bool { return !e.Match(value) })
}

// valuesOf returns one value or more.
func valuesOf(re *syntax.Regexp) (values []string) {
	switch re.Op {
	case syntax.OpLiteral:
		values = literalValues(re)
	case syntax.OpCharClass:
		values = classValues(re.Rune)
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		values = []string{"a", "1", ".", "é", " ", "/", "<"}
	case syntax.OpCapture:
		values = valuesOf(re.Sub[0])
	case syntax.OpQuest:
		values = repeatValues(re.Sub[0], 0, 1)
	case syntax.OpStar:
		values = repeatValues(re.Sub[0], 0, -1)
	case syntax.OpPlus:
		values = repeatValues(re.Sub[0], 1, -1)
	case syntax.OpRepeat:
		values = repeatValues(re.Sub[0], re.Min, re.Max)
	case syntax.OpConcat:
		values = concatValues(re.Sub)
	case syntax.OpAlternate:
		values = alternateValues(re.Sub)
	}
	if len(values) == 0 {
		return []string{""}
	}
	values = distinct(values)
	return values[:min(len(values), maxValues)]
}

func literalValues(re *syntax.Regexp) []string {
	text := string(re.Rune)
	if re.Flags&syntax.FoldCase != 0 {
		return []string{strings.ToLower(text), strings.ToUpper(text)}
	}
	return []string{text}
}

// classValues has every character of a small class, because the parser makes `[a-c]` of "a|b|c". Of a
// large class it has the ends of each range, after some ordinary characters.
func classValues(ranges []rune) (values []string) {
	const small = 8
	for _, usual := range "a1Aé_" { // `[A-z]` has the "_" by mistake
		for pair := range slices.Chunk(ranges, 2) {
			if pair[0] <= usual && usual <= pair[1] {
				values = append(values, string(usual))
			}
		}
	}
	for pair := range slices.Chunk(ranges, 2) {
		first, last := pair[0], pair[1]
		values = append(values, string(first), string(last))
		for r := first; last-first < small && r < last; r++ {
			values = append(values, string(r))
		}
	}
	return values
}

// repeatValues takes most to be -1 for any number.
func repeatValues(sub *syntax.Regexp, fewest, most int) (values []string) {
	const many = 40 // more than a limit that someone has forgotten
	if most < 0 {
		most = fewest + many
	}
	usual := min(max(fewest, 1), most)
	units := valuesOf(sub)
	for _, count := range [...]int{usual, fewest, min(usual+1, most), most} {
		if len(units[0])*count <= maxPadding {
			values = append(values, strings.Repeat(units[0], count))
		}
	}
	for _, unit := range units[1:] {
		if usual > 0 {
			values = append(values, strings.Repeat(units[0], usual-1)+unit)
		}
	}
	return values
}

func concatValues(subs []*syntax.Regexp) []string {
	each := make([][]string, len(subs))
	first := make([]string, len(subs))
	for i, sub := range subs {
		each[i] = valuesOf(sub)
		first[i] = each[i][0]
	}
	changed := make([][]string, len(subs))
	for i := range subs {
		for _, value := range each[i] {
			changed[i] = append(changed[i], strings.Join(first[:i], "")+value+strings.Join(first[i+1:], ""))
		}
	}
	return interleave(changed)
}

func alternateValues(subs []*syntax.Regexp) []string {
	each := make([][]string, len(subs))
	for i, sub := range subs {
		each[i] = valuesOf(sub)
	}
	return interleave(each)
}

// interleave returns the first text of each list, then the second, and so on.
func interleave(lists [][]string) (texts []string) {
	for round := 0; len(lists) > 0; round++ {
		lists = slices.DeleteFunc(lists, func(list []string) bool { return round >= len(list) })
		for _, list := range lists {
			texts = append(texts, list[round])
		}
	}
	return texts
}
