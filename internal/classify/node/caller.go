package node

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// This file asks a classifier that may be anyone's. It cannot make a malformed URL match, and an answer
// that is none of the three is INVALID.

// Classify calls the Classify method of the classifier. It serves a URL that is nested in another, of
// which only the class counts.
func (n Node) Classify(v urlvalue.Value) verdict.Classification {
	class, _ := n.classify(&v)
	return class
}

// classify reports false if the classifier was not asked, or has no method that can be called.
func (n Node) classify(v *urlvalue.Value) (class verdict.Classification, answered bool) {
	isMalformed := inspect.Open(v).Scheme == nil
	if isMalformed || n.IsNil() {
		return verdict.Invalid, false
	}
	class, answered = call(n.classifier, func() verdict.Classification { return n.classifier.Classify(*v) })
	if class > verdict.Match {
		class = verdict.Invalid
	}
	return class, answered
}

// askCaller lets Classify decide, and asks Explain only for a cause that agrees. A type that embeds one
// of ours and overrides Classify inherits an Explain that knows nothing of that.
func (n Node) askCaller(v *urlvalue.Value, detail Detail) verdict.Explanation {
	u := inspect.Open(v)
	class, answered := n.classify(v)
	if !answered {
		return inspect.Admit(u, false)
	}
	explainer, explains := n.classifier.(verdict.Explainer)
	if explains && detail.WantsCause(class) {
		e, explained := call(n.classifier, func() verdict.Explanation { return explainer.Explain(*v) })
		if explained && e.Class == class {
			return e
		}
	}
	if class == verdict.Invalid && !u.Valid() {
		return inspect.Faulty(u) // the corner case is the likely cause, and tells more than "custom"
	}
	return Unexplained(class)
}

// Unexplained gives a reason to the answer of a caller's classifier that has none.
func Unexplained(class verdict.Classification) verdict.Explanation {
	switch class {
	case verdict.Match:
		return inspect.Matched()
	case verdict.NotAMatch:
		return inspect.Refused(verdict.CustomNotAllowed, "")
	default:
		return inspect.Invalid(verdict.CustomInvalid, "")
	}
}
