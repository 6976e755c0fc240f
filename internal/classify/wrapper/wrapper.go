// Package wrapper is the classifier that Or, And, Tolerate and Restrict return. They differ only inside.
package wrapper

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/describe"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

type classifier struct{ inside node.Inside }

// New returns the classifier that has the given inside.
func New(inside node.Inside) verdict.Classifier { return &classifier{inside} }

func init() { node.Register(func(c *classifier) node.Inside { return c.inside }) }

func (c *classifier) node() node.Node { return node.New(c, c.inside) }

func (c *classifier) Classify(v urlvalue.Value) verdict.Classification {
	c.node().Recognize(&v)
	a, _ := c.node().Evaluate(&v, node.Ask{})
	return a.Class
}

func (c *classifier) Explain(v urlvalue.Value) verdict.Explanation {
	return node.Explain(c.node().Decide(v, node.Ask{Detail: node.Everything}))
}

func (c *classifier) String() string { return describe.Node(c.node()) }
