package describe

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
)

// This file writes the query, the fragment and the content.

// notes are the classifiers for nested URLs. A row refers to each by a number, and they stand below it.
type notes []node.Node

func (n *notes) refer(to node.Node) string {
	*n = append(*n, to)
	return noteMark(len(*n))
}

func noteMark(number int) string { return "[" + strconv.Itoa(number) + "]" }

func (w *writer) partRow(part string, r *node.PartRules) {
	var below notes
	c := clauses{anything}
	if r.None {
		c = clauses{nothing}
	}
	if r.Allow.Given {
		c = clauses{alternatives(each(r.Allow.Items, func(n node.Node) string { return partRules(n, false, &below) }))}
	}
	for _, n := range r.Deny {
		c.add("except if (%s)", partRules(n, true, &below))
	}
	w.row(part, c.String())
	w.depth++
	for i, n := range below {
		w.member(noteMark(i+1), n)
	}
	w.depth--
}

// partAlone writes a classifier that is used by itself, and so leaves all other parts open.
func (w *writer) partAlone(part string, n node.Node) {
	if part == "content" {
		w.row("scheme", "any that has content, even javascript")
	} else {
		w.row("scheme", "any known one, even javascript")
	}
	for _, name := range [...]string{"relative", "user", "host", "port", "path", "query", "fragment", "content"} {
		var r node.PartRules
		if name == part {
			r.Allow = builder.List[node.Node]{Items: []node.Node{n}, Given: true}
		}
		w.partRow(name, &r)
	}
}

func partRules(n node.Node, denying bool, below *notes) string {
	switch r := n.Rules().(type) {
	case *node.QueryRules:
		return queryRules(r, denying, below)
	case *node.FragmentRules:
		return fragmentRules(r, below)
	case *node.ContentRules:
		return contentRules(r)
	}
	return notBuilt
}

func queryRules(r *node.QueryRules, denying bool, below *notes) string {
	var c clauses
	for _, key := range quoted(r.MustHaveKeys) {
		c.add("has %s", key)
	}
	c.addList("may have %s", quoted(r.MayHaveKeys.Items), accepted(r.MayHaveKeysFuncs))
	c.addList("may have once %s", quoted(r.MayNotRepeatKeys))
	c.addList("does not repeat %s", accepted(r.MayNotRepeatKeysFuncs))
	values := "each value of %s"
	if denying {
		values = "one value of %s, if it has any,"
	}
	for _, rule := range r.Values {
		key := quote(rule.Key)
		switch {
		case rule.Call == node.ValueAsURL:
			c.add(values+" is a URL that matches %s", key, below.refer(rule.URL))
		case rule.Call == node.ValueMustMatch:
			c.add(values+" passes a function", key)
		case denying:
			c.add("has %s with one value that matches %s", key, regexp(rule.Expression))
		case rule.Call == node.Required:
			c.add("has once %s, which matches %s", key, regexp(rule.Expression))
		default:
			c.add("may have once %s, which matches %s", key, regexp(rule.Expression))
		}
		if !r.MayAllow(rule.Key) {
			c.add("has no %s", key) // a rule on its values does not allow a key
		}
	}
	keys := "other key"
	if len(c) == 0 {
		keys = "key"
	}
	if r.MayHaveKeys.Given {
		c.add("has no %s", keys)
	} else {
		c.add("may have any %s", keys)
	}
	return c.String()
}

// wellEncoded is what a classifier with no rule allows. Unlike no classifier, it refuses a bad escape.
const wellEncoded = "any that is well encoded"

func fragmentRules(r *node.FragmentRules, below *notes) string {
	if r.Matches == 0 && len(r.AsRelativeURL) == 0 {
		return wellEncoded
	}
	routes := each(r.AsRelativeURL, func(n node.Node) string { return "a relative URL that matches " + below.refer(n) })
	return list(accepted(r.Matches), routes)
}

func contentRules(r *node.ContentRules) string {
	var c clauses
	if r.MediaTypes.Given {
		c.add("media type %s", list(items(&r.MediaTypes)))
	}
	if len(r.MaxBytes) > 0 {
		c.add("at most %s", count(slices.Max(r.MaxBytes), "byte")) // one of the limits is enough
	}
	if r.Prefixes.Given {
		c.add("starts with %s", list(quoted(r.Prefixes.Items)))
	}
	c.addList("as text, %s", accepted(r.Text))
	c.addList("as bytes, %s", accepted(r.Bytes))
	return cmp.Or(c.String(), anything)
}
