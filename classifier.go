package urlclassifier

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/describe"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

type (
	// Classification is the answer for one URL.
	Classification = verdict.Classification
	// Classifier decides about URLs.
	//
	// A struct of yours that inherits Classify from a nil pointer answers INVALID, if you ask it through
	// [Check], [Explain], a wrapper or a guard. In such a struct, a nil dereference in a Classify of your own
	// gives INVALID too, because the two cannot be told apart.
	Classifier = verdict.Classifier
	// Explanation is a classification and its cause.
	Explanation = verdict.Explanation
)

// The three answers. Only Match means that a URL may be used.
const (
	Invalid   = verdict.Invalid
	NotAMatch = verdict.NotAMatch
	Match     = verdict.Match
)

// Explain decides about u and says why, for any classifier.
func Explain(c Classifier, u urlvalue.Value) Explanation {
	return node.Explain(node.Of(c).Decide(u, node.Ask{Detail: node.Everything}))
}

// ExplainAll returns one explanation for each part of u that c refuses, such as its host, its port and
// its query. The first is that of [Explain].
//
// The result is empty for a match, and has one element for an INVALID URL. For an [Or], it explains the
// member that got furthest. An allow list, a rule file or a classifier of your own gives one element.
func ExplainAll(c Classifier, u urlvalue.Value) []Explanation {
	var trace node.Trace
	a, cause := node.Of(c).Decide(u, node.Ask{Detail: node.Refusals, Trace: &trace})
	switch a.Class {
	case Match:
		return nil
	case NotAMatch:
		return trace.Explanations()
	}
	return []Explanation{node.Explain(a, cause)}
}

// Describe returns the rules of c for a person to review. A policy has one line for each part of a URL,
// and a part that is left open says "any". [Or], [And] and the other wrappers indent their members. An
// allow list shows its entries. A block list or a rule file shows its kind and its size. There is no
// final newline.
//
// You may pin a description in the output of an Example. A later release changes it only for rules that
// the release adds. Text from a rule is quoted if it could be misread, so it cannot add a line or act on
// a terminal.
func Describe(c Classifier) string { return describe.Node(node.Of(c)) }

// A Func is a function that serves as a [Classifier]. A URL that is malformed, or has a corner case
// that is not tolerated, is INVALID, and the function is not called for it.
//
// The library cannot see which paths a Func allows. So give a base URL to a
// [github.com/urlclassifier/urlclassifier/guard.Links] that uses one. Otherwise a link such as
// "img/a.png" is refused, or is checked and returned as "/img/a.png". The same holds for a type of your
// own, even one that only wraps a list or a policy.
type Func func(urlvalue.Value) Classification

// Classify decides about u.
func (f Func) Classify(u urlvalue.Value) Classification { return f.Explain(u).Class }

// Explain decides about u and says why.
func (f Func) Explain(u urlvalue.Value) Explanation {
	admitted := inspect.Admit(inspect.Open(&u), f != nil)
	if admitted.Class != Match {
		return admitted
	}
	return node.Unexplained(f(u))
}

type insideFunc Func

func init() { node.Register(func(f Func) node.Inside { return insideFunc(f) }) }

func (f insideFunc) Evaluate(v urlvalue.Value, _ node.Ask) (node.Answer, node.Cause) {
	return node.WithNoPart(Func(f).Explain(v))
}

func (f insideFunc) Rules() node.Rules {
	if f == nil {
		return nil
	}
	return node.Opaque{}
}

func (insideFunc) Scheme(string) *scheme.Scheme { return nil }
func (insideFunc) IgnoresPath() bool            { return false }
