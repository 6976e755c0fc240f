package urlclassifier

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// Tolerate returns a classifier that decides as c does, but accepts the given corner cases. It is
// [Builder.Tolerate] for allow lists and rule files, which have no builder.
//
// Programs disagree on what such text means, so pass on only the canonical text that [Check] returns.
func Tolerate(c Classifier, cases ...urlvalue.CornerCase) Classifier {
	t := &tolerant{inner: c}
	for _, corner := range cases {
		t.tolerated |= fault.Corners(corner)
	}
	return t
}

type tolerant struct {
	inner     Classifier
	tolerated fault.Corners
}

func init() {
	inspect.Register(func(t *tolerant) inspect.Traits {
		// The inner classifier is asked for itself whether it ignores the path.
		return inspect.Traits{Own: true, IgnoresPath: true, Schemes: inspect.TraitsOf(t.inner).Schemes}
	})
}

func (t *tolerant) Classify(u urlvalue.Value) Classification { return evaluate(t, u, classOnly).Class }

func (t *tolerant) Explain(u urlvalue.Value) Explanation { return evaluate(t, u, everything) }

func (t *tolerant) evaluate(v urlvalue.Value, d detail) Explanation {
	inspect.Open(&v).Tolerate(t.tolerated, parsed.DotsIfTolerated)
	return evaluateMember(t.inner, v, d)
}
