package blocklist

import (
	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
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
	if l == nil || !l.built || inspect.IsNil(allow) {
		return urlclassifier.Func(nil) // which answers INVALID
	}
	return &restricted{l, allow}
}

type restricted struct {
	list  *List
	allow verdict.Classifier
}

func init() {
	inspect.Register(func(r *restricted) inspect.Traits {
		allow := inspect.TraitsOf(r.allow)
		// A link that stays relative has no host, so the rules on paths never see it.
		return inspect.Traits{Own: true, Schemes: allow.Schemes, IgnoresPath: allow.IgnoresPath, SlowExplain: true}
	})
}

func (r *restricted) Classify(v urlvalue.Value) verdict.Classification {
	inspect.RecognizeFor(&v, r.allow)
	class := inspect.Classify(r.allow, v)
	if class != verdict.Match {
		return class
	}
	var by match
	if r.list.blocks(inspect.Open(&v), &by) {
		return verdict.NotAMatch
	}
	return verdict.Match
}

func (r *restricted) Explain(v urlvalue.Value) verdict.Explanation {
	inspect.RecognizeFor(&v, r.allow)
	e := urlclassifier.Explain(r.allow, v)
	var by match
	if e.Class != verdict.Invalid && r.list.blocks(inspect.Open(&v), &by) {
		return inspect.Refused(verdict.RuleDenied, r.list.describe(&by))
	}
	return e
}
