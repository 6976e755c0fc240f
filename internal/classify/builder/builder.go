// Package builder holds what the builders share: lists of rules, and the
// mistakes found in them.
package builder

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// A List is the rules of one kind. It tells a kind with no rule, which allows
// anything, from a rule with an empty list, which allows nothing.
type List[T any] struct {
	Items []T
	Given bool
}

// Add records one call.
func (l *List[T]) Add(items ...T) {
	l.Items = append(l.Items, items...)
	l.Given = true
}

// Clone returns a list that later calls leave as it is.
func (l *List[T]) Clone() List[T] { return List[T]{slices.Clone(l.Items), l.Given} }

// Allows reports whether the kind has no rule, or ok is true of one of its items.
func (l *List[T]) Allows(ok func(T) bool) bool { return !l.Given || slices.ContainsFunc(l.Items, ok) }

// Mistakes collects everything that is wrong with a builder's calls.
type Mistakes struct {
	Package string
	errs    []error
}

// Add records a mistake. The text names the call, the problem and the fix.
func (m *Mistakes) Add(format string, args ...any) {
	m.errs = append(m.errs, fmt.Errorf(m.Package+": "+format, args...))
}

// Err returns all the mistakes as one error, a line each, or nil.
func (m *Mistakes) Err() error { return errors.Join(m.errs...) }

// A BadArgument is a text that a builder's method cannot read.
type BadArgument struct {
	Package, Method, Argument string
	Err                       error
}

func (e *BadArgument) Error() string {
	return e.Package + ": " + e.Describe(func(method, argument string) string {
		if method == "Ports" {
			return "Ports(" + argument + ") in an authority classifier"
		}
		return method + "(" + argument + ")"
	})
}

func (e *BadArgument) Unwrap() error { return e.Err }

// Describe says what is wrong and what to write. Call spells a method with its argument,
// so that the command can name its flag instead.
func (e *BadArgument) Describe(call func(method, argument string) string) string {
	problem := e.Err.Error()
	if known, ok := errors.AsType[*hostname.Mistake](e.Err); ok {
		problem = known.Problem + "; write " + call(e.Method, strconv.Quote(known.Fix))
	}
	if known, ok := errors.AsType[*hostname.PortMistake](e.Err); ok && e.isFixedByPorts(known.Port) {
		problem += ", so " + e.adviceOnPort(call, known.Port)
	}
	return call(e.Method, redact.Quote(e.Argument)) + ": " + problem
}

func (e *BadArgument) adviceOnPort(call func(method, argument string) string, port string) string {
	advice := "write the host together with " + call("Ports", port)
	switch {
	case e.Method != "HTTPS":
		return advice
	case port == "443":
		return "write the host alone, for which HTTPS allows only port 443"
	}
	return advice + ", and start with NewBuilder"
}

// isFixedByPorts reports whether a call of Ports can say what the port in the argument was meant
// to. Ports allows and never vetoes, and it takes only numbers.
func (e *BadArgument) isFixedByPorts(port string) bool {
	return e.Method != "NotHostGlobs" && port != "*"
}

// Parse reads each argument of a method, records those that are wrong, and hands
// the others to use.
func Parse[T any](m *Mistakes, method string, texts []string, parse func(string) (T, error), use func(text string, v T)) {
	for _, text := range texts {
		v, err := parse(text)
		if err != nil {
			m.errs = append(m.errs, &BadArgument{m.Package, method, text, err})
			continue
		}
		use(text, v)
	}
}

// Nil records a nil argument of a method.
func (m *Mistakes) Nil(method string) {
	m.Add("%s(nil): the argument is nil; give a value", method)
}

// Pointers records the nil arguments of a method.
func Pointers[T any](m *Mistakes, method string, items []*T) {
	if slices.Contains(items, nil) {
		m.Nil(method)
	}
}

// Predicates records the nil arguments of a method.
func Predicates[T any](m *Mistakes, method string, items []func(T) bool) {
	if slices.ContainsFunc(items, func(f func(T) bool) bool { return f == nil }) {
		m.Nil(method)
	}
}

// Must returns v, or panics with err.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
