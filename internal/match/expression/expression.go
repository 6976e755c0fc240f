// Package expression holds the regular expressions of rules, which must match a whole value.
package expression

import (
	"fmt"
	"regexp"
)

// An Expression is a regular expression that is anchored at both ends, and whose "." matches a newline.
type Expression struct {
	Text  string // as it was written
	whole *regexp.Regexp
	run   *run // nil unless the expression is one
}

// Compile reads an expression in the syntax of package regexp.
func Compile(text string) (*Expression, error) {
	// The text is read alone first, or "a)|(b" would break out of the group below.
	_, err := regexp.Compile(text)
	if err != nil {
		return nil, fmt.Errorf("%w; write it in the RE2 syntax of package regexp", err)
	}
	whole, err := regexp.Compile(`\A(?s:` + text + `)\z`)
	if err != nil {
		return nil, fmt.Errorf(`the expression cannot be anchored; end each \Q with \E, and nest groups less deeply: %w`, err)
	}
	return &Expression{text, whole, runOf(text)}, nil
}

// Match reports whether the expression matches all of a value.
func (e *Expression) Match(value string) bool {
	// Fast path: a run needs no automaton.
	if e.run != nil {
		return e.run.match(value)
	}
	return e.whole.MatchString(value)
}
