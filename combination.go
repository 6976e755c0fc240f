package urlclassifier

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/classify/wrapper"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// Or returns a classifier that matches if any of cs matches. Otherwise it answers INVALID if any of cs
// does, and NOT_A_MATCH if none does. With no classifiers it matches nothing.
//
// The reason for a NOT_A_MATCH is that of the member which got furthest, in this order: scheme, host,
// port, path, query, fragment, content, length, [Builder.Require]. Among equals, the earlier member
// gives it. A deny entry of a list ranks with the host. A refusal that belongs to no part, such as that
// of your own classifier, ranks before the scheme. An And ranks with the earliest part that one of its
// members refuses.
//
// A deny rule in one member does not stop a URL that another member allows. To limit all members, use
// [And]. [Lint] reports a member that lets a javascript: URL pass, as a query classifier does.
//
// The result has no Check method. Give it to the function [Check], or to a guard.
func Or(cs ...Classifier) Classifier { return wrapper.New(&combination{node.OfEach(cs), true}) }

// And returns a classifier that matches if all of cs match. Otherwise it answers INVALID if any of cs
// does, and NOT_A_MATCH if none does. With no classifiers it matches nothing.
//
// The result has no Check method. Give it to the function [Check], or to a guard.
func And(cs ...Classifier) Classifier { return wrapper.New(&combination{node.OfEach(cs), false}) }

// A combination is the inside of an Or or an And.
type combination struct {
	members []node.Node
	isOr    bool
}

func (c *combination) Evaluate(v urlvalue.Value, ask node.Ask) (node.Answer, node.Cause) {
	switch {
	case len(c.members) == 0:
		return matchNothing(&v)
	case c.isOr:
		return node.Any(c.members, &v, ask)
	}
	return node.All(c.members, &v, ask)
}

func matchNothing(v *urlvalue.Value) (node.Answer, node.Cause) {
	u := inspect.Open(v)
	if !u.Valid() {
		return node.Answered(inspect.Faulty(u))
	}
	return node.Refused(verdict.NoRuleMatches, "")
}

func (c *combination) Rules() node.Rules {
	if c.isOr {
		return node.OrRules{Members: c.members}
	}
	return node.AndRules{Members: c.members}
}

func (c *combination) Scheme(name string) *scheme.Scheme {
	for _, member := range c.members {
		if s := member.Scheme(name); s != nil {
			return s
		}
	}
	return nil
}

func (*combination) IgnoresPath() bool { return true }
