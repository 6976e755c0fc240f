package blocklist

import (
	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/classify/wrapper"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// Restrict returns a classifier that matches a URL if allow matches it and no rule of the list blocks
// it. A blocked URL is NOT_A_MATCH with the reason rule-denied. Its Rule is like "hosts.txt, line 3:
// 0.0.0.0 ads.example".
//
// For every other URL, the answer is that of allow. A rule covers every scheme and port. A URL with no
// host is never blocked.
func (l *List) Restrict(allow verdict.Classifier) verdict.Classifier {
	if l == nil || !l.built || node.IsNil(allow) {
		return urlclassifier.Func(nil) // which answers INVALID, and which a builder refuses
	}
	return wrapper.New(&restricted{l, node.Of(allow)})
}

// A restricted is the inside of what Restrict returns.
type restricted struct {
	list  *List
	allow node.Node
}

// Evaluate names the rule that blocks a URL even if allow refuses the URL too.
func (r *restricted) Evaluate(v urlvalue.Value, ask node.Ask) (node.Answer, node.Cause) {
	start := ask.Trace.Len()
	a, cause := r.allow.Evaluate(&v, ask)
	wantsCause := ask.Detail.WantsCause(verdict.NotAMatch)
	isSettled := a.Class == verdict.Invalid ||
		a.Class == verdict.NotAMatch && !wantsCause // fast path: a block would not change the class
	var by match
	if isSettled || !r.list.blocks(inspect.Open(&v), &by) {
		return a, cause
	}
	rule := ""
	if wantsCause {
		rule = r.list.describe(&by)
	}
	a, cause = node.Refused(verdict.RuleDenied, rule)
	ask.Trace.Insert(start, a.Part, cause)
	return a, cause
}

func (r *restricted) Rules() node.Rules {
	return node.RestrictRules{Member: r.allow, Size: r.list.Len()}
}

func (r *restricted) Scheme(name string) *scheme.Scheme { return r.allow.Scheme(name) }

// IgnoresPath is true because a link that stays relative has no host, so the rules on paths never see it.
func (*restricted) IgnoresPath() bool { return true }
