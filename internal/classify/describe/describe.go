// Package describe writes the rules of a classifier for a person who reviews them.
//
// Users pin descriptions in their tests. So the words and the layout for a released rule must never
// change, and a new rule may only add to them. Two classifiers that decide differently must differ in
// their descriptions, apart from a caller's functions and the rules of a file.
package describe

import (
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
)

// Node returns the description of a classifier, with no final newline.
func Node(n node.Node) string {
	var w writer
	w.node(n)
	return strings.TrimSuffix(w.text.String(), "\n")
}

type writer struct {
	text  strings.Builder
	depth int
}

func (w *writer) line(text string) {
	w.text.WriteString(strings.Repeat("  ", w.depth))
	w.text.WriteString(text)
	w.text.WriteByte('\n')
}

// member writes a heading, and a classifier below it.
func (w *writer) member(heading string, n node.Node) {
	w.line(heading)
	w.depth++
	w.node(n)
	w.depth--
}

const notBuilt = "nothing (the classifier is nil or was not built)"

func (w *writer) node(n node.Node) {
	switch r := n.Rules().(type) {
	case *node.PolicyRules:
		w.policy(r)
	case *node.AuthorityRules:
		w.authorityAlone(r)
	case *node.QueryRules:
		w.partAlone("query", n)
	case *node.FragmentRules:
		w.partAlone("fragment", n)
	case *node.ContentRules:
		w.partAlone("content", n)
	case node.OrRules:
		w.combination("any of", "or", flatten(nil, r.Members, orMembers))
	case node.AndRules:
		w.combination("all of", "and", flatten(nil, r.Members, andMembers))
	case node.TolerateRules:
		w.member("tolerate "+corners(r.Cases)+" in", r.Member)
	case node.RestrictRules:
		w.member("block list with "+count(r.Size, "rule")+", restricting", r.Member)
	case node.ListRules:
		w.list(r)
	case node.FileRules:
		w.file(r)
	case node.Opaque:
		w.opaque(r)
	default:
		w.line(notBuilt)
	}
}

// flatten appends the members of an Or, with those of each Or among them in its place. It does the same for
// an And. A chain that grew by c = Or(c, next) is then no deeper than one Or.
func flatten(flat, members []node.Node, within func(node.Rules) []node.Node) []node.Node {
	for _, member := range members {
		if inner := within(member.Rules()); len(inner) > 0 {
			flat = flatten(flat, inner, within)
		} else {
			flat = append(flat, member)
		}
	}
	return flat
}

func orMembers(rules node.Rules) []node.Node {
	or, _ := rules.(node.OrRules)
	return or.Members
}

func andMembers(rules node.Rules) []node.Node {
	and, _ := rules.(node.AndRules)
	return and.Members
}

func (w *writer) combination(first, next string, members []node.Node) {
	if len(members) == 0 {
		w.line("nothing (" + first + " no classifiers)")
	}
	heading := first
	for _, member := range members {
		w.member(heading, member)
		heading = next
	}
}

func (w *writer) list(r node.ListRules) {
	w.line("allow list, with any query and fragment")
	w.depth++
	isEmpty := true
	for entry := range r.Entries {
		w.line(wholeLine(entry) + inPunycode(entry, func() hostglob.Glob { return notation.Reparse(entry).Host }))
		isEmpty = false
	}
	if isEmpty {
		w.line("nothing (the list has no entries)")
	}
	w.depth--
}

func (w *writer) file(r node.FileRules) {
	text := r.Format + " with " + count(r.Size, "rule")
	if r.AllowsUnlisted {
		text += ", allowing any http or https URL that no rule denies"
	}
	w.line(text)
}

func (w *writer) opaque(r node.Opaque) {
	if r.Type == "" {
		w.line("what a function accepts")
		return
	}
	w.line("what a " + wholeLine(r.Type) + " accepts")
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
