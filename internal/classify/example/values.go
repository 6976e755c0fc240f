package example

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
	"github.com/urlclassifier/urlclassifier/internal/match/pathpattern"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/match/public"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// This file fills the stars and the wildcards of a rule. Each function returns one value or more, of
// which the first is the plainest.

// anyHosts are all reserved, for documentation or for private use.
var anyHosts = []string{"example.com", "other.example", "localhost", "192.0.2.1", "10.0.0.1", "[2001:db8::1]"}

func isAnyHost(g hostglob.Glob) bool { return g.Key == "" && g.Labels == nil && !g.Range.IsValid() }

// A filling is what the two kinds of star stand for.
type filling struct {
	one     string   // "*"
	several []string // "**"
}

// fill returns the labels or the segments of a glob with no star left.
func (f filling) fill(patterns []string) (filled []string) {
	for _, pattern := range patterns {
		if pattern == star.AnySegments {
			filled = append(filled, f.several...)
		} else {
			filled = append(filled, strings.ReplaceAll(pattern, star.Any, f.one))
		}
	}
	return filled
}

// Hosts returns hosts for a glob. One with an empty star may not match it.
func Hosts(g hostglob.Glob) (hosts []string) {
	switch {
	case g.Range.IsValid():
		return addresses(g.Range)
	case isAnyHost(g):
		return slices.Clone(anyHosts)
	case hostname.IsAddress(g.Key):
		return []string{hostname.Bracket(g.Key)}
	}
	suffixes := []string{""}
	if g.AnySuffix {
		suffixes = []string{".com", ".co.uk", ".github.io"}
	}
	for i, f := range [...]filling{{"a", nil}, {"www", []string{"www"}}, {"x-1", []string{"a", "b"}}, {"", nil}} {
		name := strings.Join(f.fill(g.AsLabels()), ".") + suffixes[i%len(suffixes)]
		if hostname.IsName(name) {
			hosts = append(hosts, name)
		}
	}
	if hosts == nil { // the rule is so long that no star can take anything
		return []string{g.Key}
	}
	return distinct(hosts)
}

// addresses returns the two ends of a range, and the start of each block in it that is not public.
func addresses(p netip.Prefix) []string {
	hosts := []string{addressText(p.Addr()), addressText(iprange.Last(p))}
	for _, block := range public.Exceptions() {
		if p.Contains(block.Addr()) {
			hosts = append(hosts, addressText(block.Addr()))
		}
	}
	return distinct(hosts)
}

func addressText(addr netip.Addr) string { return hostname.Bracket(addr.String()) }

func rangesAsGlobs(prefixes []netip.Prefix) (globs []hostglob.Glob) {
	for _, p := range spread(prefixes, maxRules) {
		globs = append(globs, hostglob.Glob{Range: p.Masked()})
	}
	return globs
}

// DeniedHosts returns hosts that the deny rules of an authority, and its rules on ports, may be about.
func DeniedHosts(r *node.AuthorityRules) (hosts []string) {
	if r.PublicOnly {
		hosts = []string{"10.0.0.1", "localhost"}
	}
	denied := append(parsedEach(&r.NotHostGlobs), rangesAsGlobs(r.NotPrefixes)...)
	allowed := slices.Concat(parsedEach(&r.Hosts), parsedEach(&r.HostGlobs), rangesAsGlobs(r.Prefixes))
	for _, g := range slices.Concat(denied, spread(allowed, maxChoices)) {
		hosts = append(hosts, Hosts(g)[0])
	}
	return hosts
}

// GlobPaths returns paths for the globs of one rule.
func GlobPaths(globs []pathrule.Glob) (paths []string) {
	for _, f := range [...]filling{{"a", nil}, {"b.html", []string{"a"}}, {"1", []string{"a", "b"}}, {"", nil}, {"admin", nil}} {
		for _, g := range globs {
			paths = append(paths, pathText(f.fill(g)))
		}
	}
	return distinct(paths)
}

// pathText escapes and joins decoded segments.
func pathText(segments []string) string {
	return percent.Escape(pathrule.Encode("/" + strings.Join(segments, "/")))
}

// PatternPaths returns paths for a pattern: one with the first value of each wildcard, and then that
// path with each other value.
func PatternPaths(p pathpattern.Pattern, where []node.WhereRule) (paths []string) {
	values := make([][]string, len(p.Segments))
	first := make([]string, len(p.Segments))
	for i, s := range p.Segments {
		for _, value := range wildcardValues(s, where) {
			values[i] = append(values[i], s.Before+value+s.After)
		}
		first[i] = values[i][0]
	}
	paths = []string{pathText(first)}
	if p.OptionalSlash {
		paths = append(paths, pathText(first)+"/")
	}
	for i := range values {
		for _, value := range values[i][1:] {
			paths = append(paths, pathText(slices.Replace(slices.Clone(first), i, i+1, value)))
		}
	}
	return paths
}

// wildcardValues returns values that the wildcard of a segment takes, or else one that it does not.
func wildcardValues(s pathpattern.Segment, where []node.WhereRule) (values []string) {
	if s.Wildcard == "" {
		return []string{""}
	}
	where = slices.DeleteFunc(slices.Clone(where), func(w node.WhereRule) bool { return w.Wildcard != s.Wildcard })
	for _, w := range where {
		values = append(values, expressionValues(w.Expression)...)
	}
	values = append(values, "a", "1", "a/b", "A-b_c.d", "admin", "é x")
	values = slices.DeleteFunc(distinct(values), func(value string) bool {
		failsWhere := slices.ContainsFunc(where, func(w node.WhereRule) bool { return !w.Expression.Match(value) })
		hasExtraSegment := strings.Contains(value, "/") && !s.TakesRest
		return failsWhere || hasExtraSegment || !pathpattern.IsSafe(value)
	})
	if len(values) == 0 {
		return []string{"a"}
	}
	return values
}

// MediaTypes returns types for a range. Those for a star include one that can hold a script.
func MediaTypes(r mediatype.Range) (types []string) {
	essences := []string{r.Essence}
	switch kind, anySubtype := strings.CutSuffix(r.Essence, "/*"); {
	case kind == "*":
		essences = []string{"text/plain", "text/html", "image/png", "image/svg+xml", "application/pdf"}
	case kind == "image":
		essences = []string{"image/png", "image/svg+xml", "image/jpeg"}
	case kind == "text":
		essences = []string{"text/plain", "text/html", "text/csv"}
	case anySubtype:
		essences = []string{kind + "/other", kind + "/xhtml+xml"}
	}
	for _, essence := range essences {
		types = append(types, mediatype.Type{Essence: essence, Parameters: r.Parameters}.String())
	}
	return types
}
