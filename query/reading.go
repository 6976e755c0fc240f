package query

import (
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A reading is one pass over the pairs of a query.
//
// A server may take any one value of a repeated key. So a rule that allows must accept every value,
// and a rule that denies need accept only one.
type reading struct {
	*Classifier
	denying bool // the classifier is inside NotQuery

	// The answer so far. Returning it from a field would move the slices below to the heap.
	result *verdict.Explanation

	seen     []occurrence    // of each counted key
	others   map[string]bool // the keys seen that a predicate forbids to repeat
	accepted []acceptance    // of each rule on values, if denying
}

// An occurrence says how a key has appeared. A greater one replaces a lesser.
type occurrence uint8

const (
	absent occurrence = iota
	onlyWithSemicolon
	inPlainPair
)

// An acceptance says what a rule on values has made of them so far.
type acceptance uint8

const (
	noValue acceptance = iota
	noneAccepted
	oneAccepted
)

var noRules keyRules

// refuse records a NOT_A_MATCH. The first refusal gives the reason.
func (r *reading) refuse(reason verdict.Reason, key string) {
	if r.result.Class == verdict.Match {
		*r.result = inspect.Refused(reason, key)
	}
}

// readPairs applies the rules to each pair, and then those that need the whole query.
func (r *reading) readPairs(u *parsed.URL, query string, trace *node.Trace) {
	for query != "" && r.canChange() {
		var p pair
		query = p.cutFrom(query)
		if !p.isEmpty() {
			r.readPair(u, &p, trace)
		}
	}
	for _, rules := range r.must {
		if r.seen[rules.index] == absent {
			r.refuse(verdict.QueryKeyMissing, rules.key)
		}
	}
	if slices.Contains(r.accepted[:len(r.rules.Values)], noneAccepted) {
		r.refuse(verdict.QueryValueNotAllowed, "")
	}
}

// canChange reports whether a further pair can change the answer so far. After a refusal, only
// an INVALID nested URL can.
func (r *reading) canChange() bool {
	if r.result.Class == verdict.Match {
		return true
	}
	return r.result.Class == verdict.NotAMatch &&
		r.nests // fast path: with no nested URL, the rest of the query need not be read
}

func (r *reading) readPair(u *parsed.URL, p *pair, trace *node.Trace) {
	key := p.key
	// Fast path: most keys have nothing to decode.
	if p.keyIsEncoded {
		key = decode(u, key)
	}
	if u.Scheme == scheme.Mailto {
		key = strings.ToLower(key)
	}
	rules := r.find(key)
	if rules == nil {
		rules = &noRules
	}
	// The first refusal gives the reason, so no predicate is called after it.
	if r.result.Class == verdict.Match {
		r.readKey(key, rules, p.occurrence())
	}
	// Fast path: most values need no decoding, because no rule reads them.
	if len(rules.values) > 0 {
		r.readValue(u, rules, decode(u, p.value), p.hasValue, trace)
	}
}

// readKey applies the rules on keys to the key of one more pair, and notes that the key has occurred.
func (r *reading) readKey(key string, rules *keyRules, how occurrence) {
	accepts := func(f func(string) bool) bool { return f(key) }
	if r.closed && !rules.allowed && !slices.ContainsFunc(r.mayFuncs, accepts) {
		r.refuse(verdict.QueryKeyNotAllowed, key)
		return
	}
	repeated := false
	if rules.counted {
		repeated = rules.once && r.seen[rules.index] != absent
		r.seen[rules.index] = max(r.seen[rules.index], how)
	}
	if !rules.once && slices.ContainsFunc(r.onceFuncs, accepts) {
		repeated = r.others[key]
		r.others[key] = true
	}
	repeatWouldSaveURL := r.denying && len(rules.values) > 0
	if repeated && !repeatWouldSaveURL {
		r.refuse(verdict.QueryKeyRepeated, key)
	}
}

// readValue applies the rules on the values of a key to one more value.
func (r *reading) readValue(u *parsed.URL, rules *keyRules, value string, present bool, trace *node.Trace) {
	for i := range rules.values {
		rule := &rules.values[i]
		if rule.Call != node.ValueAsURL && r.result.Class != verdict.Match {
			continue // no predicate is called after a refusal
		}
		class := rule.classify(u, value, present)
		switch {
		case class == verdict.Invalid:
			*r.result = inspect.Invalid(verdict.NestedURLInvalid, rules.key)
			return
		case class == verdict.Match:
			r.accepted[rule.index] = oneAccepted
			if rule.Expression != nil {
				trace.AddValue(rule.Key, value)
			}
		case r.denying: // another value may still be accepted
			r.accepted[rule.index] = max(r.accepted[rule.index], noneAccepted)
		default:
			r.refuse(verdict.QueryValueNotAllowed, rules.key)
		}
	}
}

// classify asks the rule about a value in the query of outer.
func (r *valueRule) classify(outer *parsed.URL, value string, present bool) verdict.Classification {
	switch {
	case r.Call == node.ValueAsURL:
		return r.classifyURL(outer, value, present)
	case r.ok(value, present):
		return verdict.Match
	}
	return verdict.NotAMatch
}

// classifyURL reads a value in the query of outer as a URL, and asks the rule's classifier.
func (r *valueRule) classifyURL(outer *parsed.URL, value string, present bool) verdict.Classification {
	if !present {
		return verdict.NotAMatch
	}
	return r.URL.Classify(r.URL.ParseNested(outer, value))
}
