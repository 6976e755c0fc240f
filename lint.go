package urlclassifier

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/classify/policylint"
)

// A Finding is a rule that builds, but probably does not do what its writer meant.
type Finding struct {
	Code    string // stable, so that a test can accept a finding
	Rule    string // the call or the entry, such as `NotPathGlobs("/users/{id}")`
	Message string // what is wrong, and what to write
	Example string // a URL that the classifier matches, and that shows the mistake; "" if there is none
}

// Lint returns the likely mistakes in c, and in every classifier within it. Call it in a test. A finding
// that says that some URL passes has that URL as its Example. These are the codes:
//
//	literal-syntax  another tool's syntax, which a glob reads as text: "/users/{id}", "!/admin", "10.*"
//	narrow-deny     a deny rule that a near spelling gets past: "/admin/**" passes "/admin"
//	overridden      a rule that allows what an Authority, or another call of Query, refuses
//	no-effect       an allowed host or path that the policy's own limits refuse
//	allows-nothing  every allowed host, or every allowed path, has no effect
//	strangers       a host glob that fits names which anyone can register: "*.github.io"
//	any-port        named hosts on any port
//	any-text        text such as "not a url" matches
//	empty-segment   a star that matches an empty segment: "/*/*" matches "//"
//	optional-key    ValueMustMatch on a key that no other rule requires or lists
//	script          a javascript: URL matches, or a data: URL that can hold a script
//	list            a finding of an allow list
//
// Lint asks c about example URLs, so it calls your functions. A classifier with no finding may still be
// wrong, and a later release may find more.
func Lint(c Classifier) (findings []Finding) {
	for _, f := range policylint.Findings(node.Of(c), nil) {
		findings = append(findings, Finding{string(f.Code), f.Rule, f.Message, f.Example})
	}
	return findings
}
