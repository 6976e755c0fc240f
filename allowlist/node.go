package allowlist

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A holder is a caller's type that embeds a List, and so brings its schemes.
type holder interface {
	verdict.Classifier
	index() *index.Index
}

func init() {
	node.Register(func(l List) node.Inside { return inside{l.index()} })
	node.Register(func(l *List) node.Inside {
		if l == nil {
			return nil
		}
		return insideVariable{l}
	})
	node.RegisterFamily(func(c holder) (node.Inside, bool) { return inside{c.index()}, false })
}

// inside is that of a List, whose entries never change.
type inside struct{ x *index.Index }

func (l inside) Evaluate(v urlvalue.Value, ask node.Ask) (node.Answer, node.Cause) {
	return l.x.Evaluate(&v, ask.Detail)
}

func (l inside) Rules() node.Rules {
	findings := func(yield func(entry, message string) bool) {
		for _, f := range List(index.Seal(l.x)).Lint() {
			if !yield(f.Entry, f.Message) {
				return
			}
		}
	}
	return node.ListRules{Entries: l.x.Texts(), Findings: findings}
}

func (l inside) Scheme(name string) *scheme.Scheme { return inspect.SchemeNamed(l.x.Apps(), name) }
func (l inside) AllowsHTTPS() bool                 { return l.x.AllowsHTTPS() }
func (l inside) IgnoresPath() bool                 { return l.x.IgnoresPath() }

// insideVariable is that of a *List, which may get other entries after it was wrapped.
type insideVariable struct{ variable *List }

func (l insideVariable) now() inside { return inside{l.variable.index()} }

func (l insideVariable) Evaluate(v urlvalue.Value, ask node.Ask) (node.Answer, node.Cause) {
	return l.now().Evaluate(v, ask)
}
func (l insideVariable) Rules() node.Rules                 { return l.now().Rules() }
func (l insideVariable) Scheme(name string) *scheme.Scheme { return l.now().Scheme(name) }
func (l insideVariable) AllowsHTTPS() bool                 { return l.now().AllowsHTTPS() }
func (l insideVariable) IgnoresPath() bool                 { return l.now().IgnoresPath() }
