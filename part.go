package urlclassifier

import (
	"cmp"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A part is the classifiers that allow, and that veto, one part of a URL.
type part[C verdict.Explainer] struct {
	allow builder.List[C]
	veto  []verdict.Explainer
}

func newPart[C interface {
	Classifier
	verdict.Explainer
}](allow builder.List[C], veto []C) part[C] {
	p := part[C]{allow: allow.Clone()}
	for _, c := range veto {
		p.veto = append(p.veto, cmp.Or[verdict.Explainer](inspect.TraitsOf(c).AsVeto, c))
	}
	return p
}

func (p *part[C]) given() bool { return p.allow.Given || len(p.veto) > 0 }

// explain ORs the classifiers that allow, and then applies each veto.
func (p *part[C]) explain(v *urlvalue.Value, notAllowed, denied verdict.Reason) Explanation {
	result := inspect.Matched()
	if p.allow.Given {
		result = inspect.Refused(notAllowed, "") // an empty list allows nothing
	}
	for i, c := range p.allow.Items {
		e := c.Explain(*v)
		if i == 0 {
			result = e
		} else {
			result = either(result, e)
		}
		if result.Class == Match {
			break
		}
	}
	for _, c := range p.veto {
		e := c.Explain(*v)
		if e.Class == Match {
			result = worse(result, inspect.Refused(denied, ""))
		}
		// A veto that cannot read the URL must not let it pass.
		if e.Class == Invalid {
			result = worse(result, e)
		}
	}
	return result
}
