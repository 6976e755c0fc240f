// Package query classifies URLs by the keys and values of their query.
//
// Only "&" separates pairs, and empty pairs are skipped. Keys and values are
// decoded, and "+" is a space except in mailto: URLs. So "?a=b%20c&a=d&e" has the
// key "a" with the values "b c" and "d", and the key "e" with no value. In mailto:
// URLs keys ignore letter case (RFC 6068), and predicates see them in lower case.
package query

import (
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Classifier decides by the query alone. It is immutable and safe for concurrent
// use. A URL with no query is read as one with an empty query.
type Classifier struct {
	keys      map[string]*keyRules // nil if not built
	must      []*keyRules
	counted   int  // how many keys have an index
	closed    bool // only allowed keys may appear
	nests     bool // a value is read as a URL
	mayFuncs  []func(string) bool
	onceFuncs []func(string) bool
	mailto    *Classifier // the same rules with their keys in lower case
}

// keyRules is all that the builder was told about one key.
type keyRules struct {
	key                    string
	allowed, once, counted bool
	index                  int // among the counted keys
	values                 []valueRule
}

var noRules keyRules

func init() {
	inspect.Register(func(*Classifier) inspect.Traits { return inspect.Traits{Own: true, IgnoresPath: true} })
}

// Classify decides about v.
func (c *Classifier) Classify(v urlvalue.Value) verdict.Classification { return c.Explain(v).Class }

// Explain decides about v and says why. The explanation's Rule is the key at fault.
func (c *Classifier) Explain(v urlvalue.Value) verdict.Explanation {
	u := inspect.Open(&v)
	rest, _ := u.WrittenQuery()
	result := inspect.AdmitEscapes(u, c != nil && c.keys != nil, rest)
	if result.Class != verdict.Match {
		return result
	}
	if u.Scheme == scheme.Mailto {
		c = c.mailto
	}
	var few [32]bool
	seen := few[:]
	if c.counted > len(few) {
		seen = make([]bool, c.counted)
	}
	var others map[string]bool // the keys seen that a predicate forbids to repeat
	if len(c.onceFuncs) > 0 {
		others = map[string]bool{}
	}

	// After a refusal, only an INVALID nested URL can still change the answer.
	for rest != "" && (result.Class == verdict.Match || c.nests && result.Class != verdict.Invalid) {
		var pair string
		if pair, rest, _ = strings.Cut(rest, "&"); pair == "" {
			continue
		}
		key, value, present := strings.Cut(pair, "=")
		if key = decode(u, key); u.Scheme == scheme.Mailto {
			key = strings.ToLower(key)
		}
		rules := c.keys[key]
		if rules == nil {
			rules = &noRules
		}
		if result.Class == verdict.Match {
			result = c.explainKey(key, rules, seen, others)
		}
		if len(rules.values) > 0 {
			result = rules.explainValue(u, decode(u, value), present, result)
		}
	}
	for _, rules := range c.must {
		if result.Class == verdict.Match && !seen[rules.index] {
			return inspect.Refused(verdict.QueryKeyMissing, rules.key)
		}
	}
	return result
}

func (c *Classifier) explainKey(key string, rules *keyRules, seen []bool, others map[string]bool) verdict.Explanation {
	accepts := func(f func(string) bool) bool { return f(key) }
	if c.closed && !rules.allowed && !slices.ContainsFunc(c.mayFuncs, accepts) {
		return inspect.Refused(verdict.QueryKeyNotAllowed, key)
	}
	repeated := false
	if rules.counted {
		repeated, seen[rules.index] = rules.once && seen[rules.index], true
	}
	if !rules.once && slices.ContainsFunc(c.onceFuncs, accepts) {
		repeated, others[key] = others[key], true
	}
	if repeated {
		return inspect.Refused(verdict.QueryKeyRepeated, key)
	}
	return inspect.Matched()
}

// explainValue returns what becomes of the result so far after one more value.
func (r *keyRules) explainValue(u *parsed.URL, value string, present bool, result verdict.Explanation) verdict.Explanation {
	for _, rule := range r.values {
		var ok bool
		switch {
		case !rule.asURL:
			ok = result.Class != verdict.Match || rule.ok(value, present)
		case present:
			class := inspect.Classify(rule.url, inspect.Nested(u, value, inspect.TraitsOf(rule.url).Schemes))
			if class == verdict.Invalid {
				return inspect.Invalid(verdict.NestedURLInvalid, r.key)
			}
			ok = class == verdict.Match
		}
		if !ok && result.Class == verdict.Match {
			result = inspect.Refused(verdict.QueryValueNotAllowed, r.key)
		}
	}
	return result
}

func decode(u *parsed.URL, s string) string {
	if u.Scheme != scheme.Mailto && strings.IndexByte(s, '+') >= 0 {
		s = strings.ReplaceAll(s, "+", " ")
	}
	return percent.Decode(s)
}
