package describe

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// row writes the line for one part.
func (w *writer) row(part, text string) { w.line(fmt.Sprintf("%-9s %s", part, text)) }

// policy writes seven rows for every policy. The others stand only where they say something.
func (w *writer) policy(r *node.PolicyRules) {
	if r.Name != "" {
		w.row("name", item(r.Name))
	}
	w.row("scheme", schemes(r))
	w.row("relative", relative(r))
	w.hostRows(r)
	w.row("path", paths(r))
	if r.EncodedDots != node.TreatAsInvalid {
		w.row("dots", dotStrategies[r.EncodedDots])
	}
	w.partRow("query", &r.Query)
	w.partRow("fragment", &r.Fragment)
	switch {
	case r.AllowsContent():
		w.partRow("content", &r.Content)
	case r.Content.Given():
		w.row("content", "no allowed scheme has any")
	}
	if r.MaxLength > 0 {
		w.row("length", "at most "+count(r.MaxLength, "byte"))
	}
	if r.Tolerate != 0 {
		w.row("tolerate", corners(r.Tolerate))
	}
	for _, required := range r.Require {
		w.member("require", required)
	}
}

func schemes(r *node.PolicyRules) string {
	var shown []string
	for _, s := range r.Schemes {
		if s != scheme.Data { // which is shown with its media types
			shown = append(shown, schemeName(s))
		}
	}
	if r.Data.Given {
		shown = append(shown, "data ("+list(items(&r.Data))+"; "+schemeFacts(scheme.Data).String()+")")
	}
	return list(shown)
}

// schemeName also says which parts the URLs of an unusual scheme have, as that decides which rules apply.
func schemeName(s *scheme.Scheme) string {
	name := item(s.Name())
	switch {
	case s.Has(parsed.AppScheme):
		return name + " (an app)"
	case hasWebParts(s):
		return name
	}
	return name + " (" + schemeFacts(s).String() + ")"
}

// hasWebParts is true of the built-in schemes to whose URLs every line applies, as they do to https.
func hasWebParts(s *scheme.Scheme) bool {
	_, isBuiltIn := scheme.Lookup(s.Name())
	return isBuiltIn && s.Has(scheme.Authority|scheme.Path|scheme.Query)
}

func schemeFacts(s *scheme.Scheme) (facts clauses) {
	var parts []string
	for _, p := range schemeParts {
		if s.Has(p.part) {
			parts = append(parts, p.name)
		}
	}
	facts.add("has only %s", strings.Join(append(parts, "fragment"), ", "))
	if s.DefaultPort() != 0 {
		facts.add("default port %d", s.DefaultPort())
	}
	return facts
}

var schemeParts = [...]struct {
	part scheme.Part
	name string
}{{scheme.Authority, "host"}, {scheme.Path, "path"}, {scheme.Query, "query"}, {scheme.Content, "content"}}

func relative(r *node.PolicyRules) string {
	switch {
	case r.Absolute:
		return "refused"
	case !r.AllowsHTTP():
		return whereReferencesLead(r) + "; needs a base URL"
	}
	return whereReferencesLead(r)
}

func whereReferencesLead(r *node.PolicyRules) string {
	switch {
	case !r.HasHostRule():
		return anything
	case r.Relative:
		return "on this site, or to an allowed host"
	case slices.ContainsFunc(hostGroups(r), allowsThisSite):
		return anything
	}
	return toAllowedHost
}

// toAllowedHost is a reference such as "//host/a", or one whose base URL has the host.
const toAllowedHost = "only to an allowed host"

func paths(r *node.PolicyRules) string {
	c := clauses{anything}
	if r.LimitsPaths() {
		c = clauses{list(items(&r.Paths), pathGlobs(&r.PathGlobs))}
	}
	for _, where := range r.Where {
		c.add("{%s} matches %s", where.Wildcard, regexp(where.Expression))
	}
	if r.Paths.Given && !r.EverySchemeHas(scheme.Path) {
		c.add("a URL with no path is refused")
	}
	var denied []string
	for pattern := range r.NotPaths.Written() {
		stem := strings.TrimSuffix(strings.TrimSuffix(pattern, "?"), "/") // "/a/" denies "/a" too
		denied = append(denied, item(cmp.Or(stem, "/"))+" and below (any letter case)")
	}
	c.addList("except %s", denied, pathGlobs(&r.NotPathGlobs))
	return c.String()
}

// pathGlobs marks a glob that would be taken for a pattern.
func pathGlobs(globs *node.Texts[[]pathrule.Glob]) []string {
	return each(items(globs), func(glob string) string {
		if strings.Contains(glob, "{") {
			return glob + " (braces are text)"
		}
		return glob
	})
}

var dotStrategies = [...]string{
	node.DoNotMatch:     "%2e%2e does not match",
	node.MatchAsPath:    "%2e%2e is an ordinary segment",
	node.MatchAsDecoded: "%2e%2e is resolved as ..",
}
