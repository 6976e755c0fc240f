package example

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// This file notes the values of the rules on the query, the fragment and the content.

// guessedValues stand for a value that no rule gives away, because it has no rule or only a function.
var guessedValues = []string{"1", "a", "", "true", "0", "admin", "root", "/a", "A b"}

// AddPairs returns a query, with its "?", that has further pairs at its end.
func AddPairs(query, pairs string) string {
	switch {
	case pairs == "":
		return query
	case query == "":
		return "?" + pairs
	}
	return query + "&" + pairs
}

// Pair returns a key and a value as they stand in a query.
func Pair(key, value string) string { return escape(key) + "=" + escape(value) }

func (l *Leaf) readQuery(n node.Node, r *node.QueryRules) {
	required := slices.Clone(r.MustHaveKeys)
	others := slices.Concat(r.MayHaveKeys.Items, r.MayNotRepeatKeys)
	for _, rule := range r.Values {
		if rule.Call == node.Required {
			required = append(required, rule.Key)
		} else {
			others = append(others, rule.Key)
		}
	}
	required = distinct(required)
	keys := spread(distinct(slices.Concat(required, others)), maxRules)

	accepted, refused := map[string][]string{}, map[string][]string{}
	for _, key := range distinct(slices.Concat(required, keys)) {
		accepted[key], refused[key] = l.pairsOf(key, n, r)
	}
	// without returns the least query that matches, but for one key.
	without := func(left ...string) (query string) {
		for _, key := range required {
			if !slices.Contains(left, key) {
				query = AddPairs(query, slices.Concat(accepted[key], refused[key])[0])
			}
		}
		return query
	}
	l.allows(Edit{{Query, without()}})
	for _, key := range keys {
		rest := without(key)
		withEach := func(pairs []string) (queries []string) {
			for _, pair := range pairs {
				queries = append(queries, AddPairs(rest, pair))
			}
			return queries
		}
		l.allows(set(Query, withEach(accepted[key]))...)
		first := slices.Concat(accepted[key], refused[key])[0]
		near := []string{"", escape(key), first + "&" + first, first + "&" + Pair(key, "x"), Pair(key, "x") + "&" + first, first + "x", first + ";"}
		l.refuses(set(Query, withEach(slices.Concat(near, refused[key])))...)
	}
}

// pairsOf returns pairs with a key: those that the rules on its values accept, and the others.
func (l *Leaf) pairsOf(key string, n node.Node, r *node.QueryRules) (accepted, refused []string) {
	var values []string
	for _, rule := range r.Values {
		switch {
		case rule.Key != key:
		case rule.Expression != nil:
			values = append(values, expressionValues(rule.Expression)...)
		case rule.Call == node.ValueAsURL:
			values = append(values, l.nestedURLs(rule.URL)...)
		}
	}
	for _, value := range distinct(append(values, guessedValues...)) {
		pair := Pair(key, value)
		a, cause := n.Decide(urlvalue.Parse("?"+pair), node.Ask{Detail: node.Refusals})
		if a.Class == verdict.Match || cause.Reason == verdict.QueryKeyMissing {
			accepted = append(accepted, pair)
		} else {
			refused = append(refused, pair)
		}
	}
	return accepted, refused
}

// nestedURLs returns URLs for a classifier within a query or a fragment: some that it matches, and then
// the changes of the first.
func (l *Leaf) nestedURLs(n node.Node) (urls []string) {
	const maxDepth = 3 // the work multiplies with each level
	if l.g.depth == maxDepth {
		return nil
	}
	g := newNested(n, l.g.depth+1)
	matches := g.matches()
	urls = textsOf(matches[:min(len(matches), maxRules>>(2*g.depth))])
	if l.g.depth == 0 && len(matches) > 0 {
		const perGuess, maxNear = 6, 60
		near := g.nearMisses()
		urls = slices.Concat(urls, near[:min(len(near), maxNear)], g.changed(draftsOf(matches[:1])), g.guessed(matches, perGuess))
	}
	return urls
}

func (l *Leaf) readFragment(r *node.FragmentRules) {
	if len(r.AsRelativeURL) == 0 || r.Matches > 0 {
		l.allows(set(Fragment, usualTexts[Fragment])...)
	}
	for _, n := range r.AsRelativeURL {
		var routes []string
		for _, text := range l.nestedURLs(n) {
			if urlvalue.Parse(text).UsesPlaceholder() {
				routes = append(routes, "#"+text)
			}
		}
		l.allows(set(Fragment, routes)...)
		l.refuses(set(Fragment, routes)...)
	}
}

func (l *Leaf) readContent(r *node.ContentRules) {
	for _, mediaRange := range parsedEach(&r.MediaTypes) {
		l.allows(set(MediaType, MediaTypes(mediaRange))...)
	}
	firstPrefix := ""
	for _, prefix := range slices.Backward(r.Prefixes.Items) {
		l.allows(set(Content, []string{escape(prefix), escape(prefix + "a")})...)
		firstPrefix = prefix
	}
	l.allows(Edit{{Content, "a"}, {Scheme, "data"}})
	for _, limit := range r.MaxBytes {
		l.refuses(set(Content, l.g.atSize(firstPrefix, limit))...)
	}
}

// distinct returns the texts without repeats, in their order.
func distinct(texts []string) (unique []string) {
	seen := map[string]bool{}
	for _, text := range texts {
		if !seen[text] {
			unique = append(unique, text)
		}
		seen[text] = true
	}
	return unique
}
