package node

import (
	"iter"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
)

// Texts are the arguments that one method of a builder was given, each of which parses to a T. They
// are kept end to end, and parsed again when someone asks, so that a million cost little more than
// their bytes.
type Texts[T any] struct {
	Call  string // the method, such as "HostGlobs"
	Given bool   // it was called, be that with no arguments

	fields string
	parse  func(string) (T, error)
}

// ParseTexts reads each argument of a method. It records those that are wrong, and hands the others
// to compile.
func ParseTexts[T any](m *builder.Mistakes, call string, texts builder.List[string], parse func(string) (T, error), compile func(text string, v T)) Texts[T] {
	var fields []byte
	builder.Parse(m, call, texts.Items, parse, func(text string, v T) {
		fields = hostindex.AppendField(fields, text)
		compile(text, v)
	})
	return Texts[T]{call, texts.Given, string(fields), parse}
}

// After returns t with the texts of another call before its own. The parser of t must take those too.
func (t *Texts[T]) After(earlier *Texts[T]) Texts[T] {
	return Texts[T]{t.Call, t.Given, earlier.fields + t.fields, t.parse}
}

// Empty reports whether there is no text.
func (t *Texts[T]) Empty() bool { return t.fields == "" }

// Written yields each text as it was written.
func (t *Texts[T]) Written() iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest := t.fields; rest != ""; {
			var text string
			text, rest = hostindex.CutField(rest)
			if !yield(text) {
				return
			}
		}
	}
}

// Parsed returns the parsed form of one of the texts.
func (t *Texts[T]) Parsed(text string) T {
	return builder.Must(t.parse(text)) // it was parsed when the classifier was built
}
