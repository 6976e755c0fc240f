package urlclassifier

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

type (
	// Classification is the answer for one URL.
	Classification = verdict.Classification
	// Classifier decides about URLs.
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

// A Func is a function that serves as a [Classifier]. A URL that is malformed, or has a corner case
// that is not tolerated, is INVALID, and the function is not called for it.
type Func func(urlvalue.Value) Classification

// Classify decides about u.
func (f Func) Classify(u urlvalue.Value) Classification { return f.Explain(u).Class }

// Explain decides about u and says why.
func (f Func) Explain(u urlvalue.Value) Explanation {
	admitted := inspect.Admit(inspect.Open(&u), f != nil)
	if admitted.Class != Match {
		return admitted
	}
	return unexplained(f(u))
}

// A policyHolder is a caller's type that embeds a *Policy, and so brings its schemes.
type policyHolder interface {
	Classifier
	traits() inspect.Traits
}

func init() {
	inspect.Register((*Policy).traits)
	inspect.Register(func(Func) inspect.Traits { return inspect.Traits{Own: true} })
	inspect.Register(func(c *combination) inspect.Traits {
		// Each member is asked for itself whether it ignores the path.
		return inspect.Traits{Own: true, IgnoresPath: true, Schemes: c.schemes()}
	})
	inspect.Register(func(c policyHolder) inspect.Traits { return inspect.Traits{Schemes: c.traits().Schemes} })
}

// Explain decides about u and says why, for any classifier.
func Explain(c Classifier, u urlvalue.Value) Explanation { return evaluate(c, u, everything) }

// detail says for which answers a caller needs the cause.
type detail uint8

const (
	classOnly detail = iota
	refusals
	everything
)

// wantsCause reports whether the caller needs the cause of an answer.
func (d detail) wantsCause(class Classification) bool {
	if d == refusals {
		return class != Match
	}
	return d == everything
}

// evaluate asks any classifier, once if it is one of ours. Of a caller's type only Classify
// decides, and Explain is asked for a cause that agrees.
func evaluate(c Classifier, v urlvalue.Value, d detail) Explanation {
	inspect.RecognizeFor(&v, c) // once, so that all members of an Or or an And read the URL alike
	return evaluateMember(c, v, d)
}

// evaluateMember is evaluate for a URL that has been read with the custom schemes of c. Asking
// for them again at each level of nested wrappers would take quadratic time.
func evaluateMember(c Classifier, v urlvalue.Value, d detail) Explanation {
	switch wrapper := c.(type) {
	case *combination:
		return wrapper.evaluate(v, d)
	case *tolerant:
		return wrapper.evaluate(v, d)
	}
	u := inspect.Open(&v)
	traits := inspect.TraitsOf(c)
	if u.Is(parsed.PathUnknown) && !traits.IgnoresPath {
		return inspect.Refused(verdict.PathNotAllowed, "")
	}
	explainIsWorthItsCost := d == everything || !traits.SlowExplain
	if traits.Own && explainIsWorthItsCost {
		return c.(verdict.Explainer).Explain(v)
	}

	isMalformed := u.Scheme == nil
	if isMalformed || inspect.IsNil(c) {
		return inspect.Admit(u, false)
	}
	class, answered := inspect.Call(c, func() Classification { return c.Classify(v) })
	if !answered {
		return inspect.Admit(u, false)
	}
	if class > Match {
		class = Invalid
	}
	explainer, explains := c.(verdict.Explainer)
	if explains && d.wantsCause(class) {
		e, explained := inspect.Call(c, func() Explanation { return explainer.Explain(v) })
		if explained && e.Class == class {
			return e
		}
	}
	if class == Invalid && !u.Valid() {
		return inspect.Faulty(u) // the corner case is the likely cause, and tells more than "custom"
	}
	return unexplained(class)
}

// unexplained gives a reason to the answer of a classifier that has none.
func unexplained(class Classification) Explanation {
	switch class {
	case Match:
		return inspect.Matched()
	case NotAMatch:
		return inspect.Refused(verdict.CustomNotAllowed, "")
	default:
		return inspect.Invalid(verdict.CustomInvalid, "")
	}
}
