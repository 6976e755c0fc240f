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
	if u.Is(parsed.RawQuery) {
		return inspect.Invalid(verdict.BadEscape, "")
	}
	isMailto := u.Scheme == scheme.Mailto
	if isMailto {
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

	for rest != "" && c.canChange(result.Class) {
		var pair string
		pair, rest, _ = strings.Cut(rest, "&")
		if pair == "" {
			continue
		}
		key, value, present := strings.Cut(pair, "=")
		key = decode(u, key)
		if isMailto {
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
	if result.Class != verdict.Match {
		return result
	}
	for _, rules := range c.must {
		if !seen[rules.index] {
			return inspect.Refused(verdict.QueryKeyMissing, rules.key)
		}
	}
	return result
}

// canChange reports whether a further pair can change the answer so far. After a refusal, only
// an INVALID nested URL can.
func (c *Classifier) canChange(class verdict.Classification) bool {
	if class == verdict.Match {
		return true
	}
	return class == verdict.NotAMatch &&
		c.nests // fast path: with no nested URL, the rest of the query need not be read
}

// explainKey applies the rules on keys to one more key, and notes in seen or others that it has occurred.
func (c *Classifier) explainKey(key string, rules *keyRules, seen []bool, others map[string]bool) verdict.Explanation {
	accepts := func(f func(string) bool) bool { return f(key) }
	if c.closed && !rules.allowed && !slices.ContainsFunc(c.mayFuncs, accepts) {
		return inspect.Refused(verdict.QueryKeyNotAllowed, key)
	}
	repeated := false
	if rules.counted {
		repeated = rules.once && seen[rules.index]
		seen[rules.index] = true
	}
	if !rules.once && slices.ContainsFunc(c.onceFuncs, accepts) {
		repeated = others[key]
		others[key] = true
	}
	if repeated {
		return inspect.Refused(verdict.QueryKeyRepeated, key)
	}
	return inspect.Matched()
}

// explainValue returns what becomes of the result so far after one more value.
func (r *keyRules) explainValue(u *parsed.URL, value string, present bool, result verdict.Explanation) verdict.Explanation {
	for _, rule := range r.values {
		if rule.asURL {
			class := rule.classifyURL(u, value, present)
			if class == verdict.Invalid {
				return inspect.Invalid(verdict.NestedURLInvalid, r.key)
			}
			if class != verdict.Match && result.Class == verdict.Match {
				result = inspect.Refused(verdict.QueryValueNotAllowed, r.key)
			}
			continue
		}
		// The first refusal gives the reason, so no predicate is called after it.
		if result.Class == verdict.Match && !rule.ok(value, present) {
			result = inspect.Refused(verdict.QueryValueNotAllowed, r.key)
		}
	}
	return result
}

// classifyURL reads a value in the query of outer as a URL, and asks the rule's classifier.
func (r *valueRule) classifyURL(outer *parsed.URL, value string, present bool) verdict.Classification {
	if !present {
		return verdict.NotAMatch
	}
	// Few values name a custom scheme, so the classifier is asked for its schemes only then.
	nested := inspect.Nested(outer, value, nil)
	if inspect.Open(&nested).Is(parsed.Unrecognized) {
		nested = inspect.Nested(outer, value, inspect.TraitsOf(r.url).Schemes)
	}
	return inspect.Classify(r.url, nested)
}

// decode returns a key or a value as a server reads it. In mailto: a "+" is no space (RFC 6068).
func decode(u *parsed.URL, s string) string {
	plusIsSpace := u.Scheme != scheme.Mailto
	if plusIsSpace &&
		strings.IndexByte(s, '+') >= 0 { // fast path: most keys and values have no "+"
		s = strings.ReplaceAll(s, "+", " ")
	}
	return percent.Decode(s)
}
