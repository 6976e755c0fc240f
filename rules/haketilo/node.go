package haketilo

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// anySet stands for every Set[T], and for a caller's types that embed one.
type anySet interface {
	verdict.Classifier
	insideOf(verdict.Classifier) (node.Inside, bool)
}

func init() { node.RegisterFamily(func(s anySet) (node.Inside, bool) { return s.insideOf(s) }) }

// insideOf also reports whether c is the set itself.
func (s *Set[T]) insideOf(c verdict.Classifier) (node.Inside, bool) {
	_, isSet := c.(*Set[T])
	return (*inside[T])(s), isSet
}

type inside[T any] Set[T]

func (s *inside[T]) Evaluate(v urlvalue.Value, ask node.Ask) (node.Answer, node.Cause) {
	return node.Answered((*Set[T])(s).explain(inspect.Open(&v), ask.Detail))
}

func (s *inside[T]) Rules() node.Rules {
	if !s.built {
		return nil
	}
	return node.FileRules{Format: "Haketilo pattern set", Size: len(s.values)}
}

func (s *inside[T]) AllowsHTTPS() bool { return s.hasHTTPS }

func (*inside[T]) Scheme(string) *scheme.Scheme { return nil }
func (*inside[T]) IgnoresPath() bool            { return false }
