package policylint

import (
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/example"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func (l *linter) queries(r *node.PolicyRules) {
	for _, n := range r.Query.Allow.Items {
		l.part(n, r)
	}
	for _, n := range r.Query.Deny {
		l.closedDenial(n, r.Query.Allow.Items)
	}
	// Several classifiers in one call are alternatives on purpose.
	first, later := r.Query.Allow.Items[:r.QueriesInFirstCall], r.Query.Allow.Items[r.QueriesInFirstCall:]
	if !l.overriddenQuery(later, first, "a later call allows what the first refuses") {
		l.overriddenQuery(first, later, "the first call allows what a later one refuses")
	}
}

// overriddenQuery looks for a URL that passes through one of allowing, and through none of refusing.
func (l *linter) overriddenQuery(allowing, refusing []node.Node, what string) bool {
	if len(refusing) == 0 {
		return false
	}
	isRefused := func(url string) bool {
		return !slices.ContainsFunc(refusing, func(n node.Node) bool { return matches(n, url) })
	}
	likelyRefused := withOtherSite(refusing)
	for _, n := range allowing {
		for _, query := range slices.Concat(example.Queries(n), likelyRefused) {
			if !isRefused("/" + query) { // fast path: the whole URL is tested below
				continue
			}
			url := l.passing(with(example.Query, query))
			const message = "one query classifier is enough, so %s; put all the rules into one query.Builder, or give alternatives to one call of Query"
			if hasQueryPart(url) && isRefused(url) && l.noteIf(url, Overridden, "Query(…).Query(…)", message, what) {
				return true
			}
		}
	}
	return false
}

// withOtherSite returns a query for each key that has a rule on its values. Few rules accept its value.
func withOtherSite(classifiers []node.Node) (queries []string) {
	for _, rule := range node.ValueRules(classifiers) {
		queries = append(queries, "?"+example.Pair(rule.Key, "https://other.example/"))
	}
	return queries
}

// hasQueryPart reports whether rules on the query apply to a URL. They do not to "tel:1".
func hasQueryPart(url string) bool {
	v := urlvalue.Parse(url)
	_, hasQuery := v.Query()
	return hasQuery || v.Scheme().Has(scheme.Query)
}

// closedDenial finds MayHaveKeys inside NotQuery, which any further key gets around.
func (l *linter) closedDenial(n node.Node, allowing []node.Node) {
	r, isBuilt := n.Rules().(*node.QueryRules)
	if !isBuilt || !r.MayHaveKeys.Given { // fast path: a further key gets around no other rule
		return
	}
	// The policy may take only the keys that it lists.
	further := []string{"unlisted=1"}
	for _, allow := range allowing {
		further = append(further, example.Queries(allow)...)
	}
	further = slices.DeleteFunc(further, func(pairs string) bool { return !hasUnlistedKey(pairs, r) })
	// A classifier that matches only the empty query says "some key is needed".
	denied := slices.DeleteFunc(example.Queries(n), func(query string) bool { return query == "" })
	for _, query := range denied {
		for _, pairs := range further {
			evasion := example.AddPairs(query, strings.TrimPrefix(pairs, "?"))
			const message = "inside NotQuery, this stops denying a URL once any other key is added; " +
				"give NotQuery one more classifier for each key to deny, with only MustHaveKeys of that key"
			// Fast path: a further URL would give the same finding.
			if l.noteIf(l.passing(with(example.Query, evasion)), NarrowDeny, l.call("MayHaveKeys", r.MayHaveKeys.Items...), message) {
				return
			}
		}
	}
}

func hasUnlistedKey(pairs string, r *node.QueryRules) bool {
	values, _ := url.ParseQuery(strings.TrimPrefix(pairs, "?")) // an example has no bad escape
	for key := range values {
		if !r.Lists(key) {
			return true
		}
	}
	return false
}

func (l *linter) query(n node.Node, r *node.QueryRules) {
	for _, rule := range r.Values {
		switch rule.Call {
		case node.ValueMustMatch:
			l.optionalKey(n, r, rule.Key)
		case node.ValueAsURL:
			l.nested(rule.URL, false, func(url string) example.Setting { return with(example.Query, "?"+example.Pair(rule.Key, url)) })
		}
	}
}

func (l *linter) optionalKey(n node.Node, r *node.QueryRules, key string) {
	// A function of MayHaveKeysFunc may list the key.
	if r.Lists(key) || r.MayHaveKeysFuncs > 0 {
		return
	}
	advice := fmt.Sprintf("add %s, or %s if the key is optional", l.call("MustHaveKeys", key), l.call("MayNotRepeatKeys", key))
	if r.MayHaveKeys.Given {
		advice = "MayHaveKeys refuses the key, so the function never decides; leave this call out"
	}
	for _, query := range example.Queries(n) {
		url := l.passing(with(example.Query, query))
		if hasQueryPart(url) && matches(n, url) && !hasKey(url, key) {
			l.noteIf(url, OptionalKey, fmt.Sprintf("ValueMustMatch(%q, …)", key), "this does not require the key, so a URL without it passes; %s", advice)
		}
	}
}

func hasKey(text, key string) bool {
	query, _ := urlvalue.Parse(text).Query()
	values, _ := url.ParseQuery(query) // an example has no bad escape
	return values.Has(key)
}
