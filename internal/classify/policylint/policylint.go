// Package policylint finds the rules of a builder that do not do what they seem to.
//
// A false finding is worse than a missing one. So a check that says "this passes" asks package example
// for such a URL, and says nothing unless the whole classifier matches it. A check that says "this
// allows nothing" goes only by rules that have no star.
package policylint

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/example"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/invisible"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Code is the stable name of a kind of finding.
type Code string

// The codes.
const (
	LiteralSyntax Code = "literal-syntax"
	NarrowDeny    Code = "narrow-deny"
	Overridden    Code = "overridden"
	NoEffect      Code = "no-effect"
	AllowsNothing Code = "allows-nothing"
	Strangers     Code = "strangers"
	AnyPort       Code = "any-port"
	AnyText       Code = "any-text"
	EmptySegment  Code = "empty-segment"
	OptionalKey   Code = "optional-key"
	Script        Code = "script"
	List          Code = "list"
)

// A Finding is a urlclassifier.Finding. The classifier matches each Example that is not empty.
type Finding struct {
	Code                   Code
	Rule, Message, Example string
}

// Flags gives the flag of the command for each method that has one. With nil Flags, findings name methods.
type Flags map[string]string

// Findings returns the findings of a classifier, in the order of its members, and each once.
func Findings(root node.Node, flags Flags) []Finding { return findingsAt(root, flags, 0) }

func findingsAt(root node.Node, flags Flags, depth int) []Finding {
	leaves := example.New(root).Leaves
	report := &report{flags: flags, depth: depth, allowedByName: pathsAllowedByName(leaves), seen: map[Finding]bool{}}
	for _, leaf := range leaves {
		l := linter{report, leaf}
		switch r := leaf.Node.Rules().(type) {
		case *node.PolicyRules:
			l.policy(r)
		case node.ListRules:
			l.list(r)
		default:
			l.part(leaf.Node, nil)
		}
		l.scripts()
	}
	return report.findings
}

type report struct {
	flags         Flags
	depth         int                        // how many URLs the classifier is nested in
	allowedByName map[string][]*example.Leaf // see pathsAllowedByName
	findings      []Finding
	seen          map[Finding]bool // without their examples
}

// A linter checks the rules of one leaf.
type linter struct {
	*report
	leaf *example.Leaf
}

func (r *report) add(f Finding) {
	f.Rule, f.Message = invisible.Escape(f.Rule), invisible.Escape(f.Message)
	key := Finding{Code: f.Code, Rule: f.Rule, Message: f.Message}
	if !r.seen[key] {
		r.findings = append(r.findings, f)
	}
	r.seen[key] = true
}

// note adds a finding that claims no URL to pass.
func (r *report) note(code Code, rule, format string, args ...any) {
	r.add(Finding{Code: code, Rule: rule, Message: fmt.Sprintf(format, args...)})
}

// passing returns a URL with the given parts that the leaf and the whole classifier match, or "".
func (l *linter) passing(parts ...example.Setting) string {
	d, ok := l.leaf.FindAfresh(parts...)
	if !ok {
		return ""
	}
	return d.String()
}

// noteIf adds a finding that a URL passes, unless the URL is "". It reports whether it did.
func (r *report) noteIf(url string, code Code, rule, format string, args ...any) bool {
	if url != "" {
		r.add(Finding{code, rule, fmt.Sprintf(format, args...), url})
	}
	return url != ""
}

func with(part example.Part, text string) example.Setting {
	return example.Setting{Part: part, Text: text}
}

// call spells a method with its arguments.
func (r *report) call(method string, args ...string) string {
	var quoted []string
	for _, arg := range args {
		quoted = append(quoted, strconv.Quote(arg))
	}
	if flag := r.flags[method]; flag != "" {
		return flag + " " + strings.Join(quoted, " "+flag+" ")
	}
	return method + "(" + strings.Join(quoted, ", ") + ")"
}

func (l *linter) policy(r *node.PolicyRules) {
	l.anyText(r)
	l.policyHosts(r)
	l.policyPaths(r)
	l.queries(r)
	for _, n := range r.Fragment.Allow.Items {
		l.part(n, r)
	}
	l.withoutEffect(r)
}

// part checks the classifier of one part. Policy is nil if it is used by itself.
func (l *linter) part(n node.Node, policy *node.PolicyRules) {
	switch r := n.Rules().(type) {
	case *node.AuthorityRules:
		l.authority(n, r, policy)
	case *node.QueryRules:
		l.query(n, r)
	case *node.FragmentRules:
		for _, route := range r.AsRelativeURL {
			l.nested(route, true, func(url string) example.Setting { return with(example.Fragment, "#"+url) })
		}
	}
}

func (l *linter) list(r node.ListRules) {
	for entry, message := range r.Findings {
		l.note(List, cmp.Or(entry, "an allow list"), "%s", message)
	}
}

// nested checks the classifier of a URL within the query or the fragment. Within puts such a URL there.
func (l *linter) nested(n node.Node, isRoute bool, within func(url string) example.Setting) {
	const maxDepth = 3 // the work multiplies with each level
	if l.depth == maxDepth {
		return
	}
	for _, f := range findingsAt(n, l.flags, l.depth+1) {
		switch {
		case f.Code == AllowsNothing: // the outer URL may do without the nested one
		case f.Code == AnyText && isRoute: // a route is always relative
		case f.Example == "":
			l.add(f)
		default:
			l.noteIf(l.passing(within(f.Example)), f.Code, f.Rule, "%s", f.Message)
		}
	}
}

// explain asks one classifier about a text.
func explain(n node.Node, text string) (node.Answer, node.Cause) {
	return n.Decide(urlvalue.Parse(text), node.Ask{Detail: node.Refusals})
}

func matches(n node.Node, text string) bool {
	a, _ := explain(n, text)
	return a.Class == verdict.Match
}
