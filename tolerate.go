package urlclassifier

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/classify/wrapper"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// Tolerate returns a classifier that decides as c does, but accepts the given corner cases. It is
// [Builder.Tolerate] for allow lists and rule files, which have no builder.
//
// Programs disagree on what such text means, so pass on only the canonical text that [Check] returns.
func Tolerate(c Classifier, cases ...urlvalue.CornerCase) Classifier {
	t := &tolerant{node.TolerateRules{Member: node.Of(c)}}
	for _, corner := range cases {
		t.rules.Cases |= fault.Corners(corner)
	}
	return wrapper.New(t)
}

// A tolerant is the inside of what Tolerate returns.
type tolerant struct{ rules node.TolerateRules }

func (t *tolerant) Evaluate(v urlvalue.Value, ask node.Ask) (node.Answer, node.Cause) {
	inspect.Open(&v).Tolerate(t.rules.Cases, parsed.DotsIfTolerated)
	return t.rules.Member.Evaluate(&v, ask)
}

func (t *tolerant) Rules() node.Rules                 { return t.rules }
func (t *tolerant) Scheme(name string) *scheme.Scheme { return t.rules.Member.Scheme(name) }
func (*tolerant) IgnoresPath() bool                   { return true }
