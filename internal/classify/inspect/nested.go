package inspect

import (
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

const maxDepth = 8

// Nested parses text from within outer, for classifiers that know the given schemes. The
// depth travels in the Value, because a custom classifier can close a loop that no builder
// can see. Past the limit the result is the zero Value.
func Nested(outer *parsed.URL, text string, schemes []*scheme.Scheme) urlvalue.Value {
	if outer.Depth >= maxDepth {
		return urlvalue.Value{}
	}
	v := urlvalue.Context{Schemes: schemes}.Parse(text)
	Open(&v).Depth = outer.Depth + 1
	return v
}

// Classify asks a classifier that may be anyone's. It cannot make a malformed URL
// match, and an answer that is none of the three is INVALID.
func Classify(c verdict.Classifier, v urlvalue.Value) verdict.Classification {
	if c == nil || Open(&v).Scheme == nil {
		return verdict.Invalid
	}
	class, _ := Call(c, func() verdict.Classification { return c.Classify(v) })
	if class > verdict.Match {
		return verdict.Invalid
	}
	return class
}
