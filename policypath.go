package urlclassifier

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/match/pathpattern"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// evaluatePath applies the rules on the path, or on the media type that stands in its place.
func (p *Policy) evaluatePath(u *parsed.URL, t *node.Tally) {
	if lacksPath(u) {
		p.evaluateWithoutPath(u, t)
		return
	}
	if p.rules.EncodedDots == node.DoNotMatch && u.Corners.Has(fault.EncodedDots) {
		t.Refuse(verdict.EncodedDots, "")
		return
	}
	if rule := p.deniedPath(u); rule != "" {
		t.Refuse(verdict.PathDenied, rule)
		return
	}
	if p.rules.LimitsPaths() && !p.allowsPath(u, t.Ask.Trace) {
		t.Refuse(verdict.PathNotAllowed, "")
	}
}

// lacksPath reports whether u has no path for a rule to test: its scheme has content instead, or
// it has no path by nature and u carries none.
func lacksPath(u *parsed.URL) bool {
	if u.Is(parsed.Opaque) {
		return true
	}
	return u.PathStart == u.PathEnd && !u.Scheme.Has(scheme.Path)
}

func (p *Policy) evaluateWithoutPath(u *parsed.URL, t *node.Tally) {
	// Whoever calls Paths counts on the values of its wildcards.
	if p.rules.Paths.Given {
		t.Refuse(verdict.PathNotAllowed, "")
	}
	if p.refusesMediaType(u) {
		t.Refuse(verdict.MediaTypeNotAllowed, "")
	}
}

func (p *Policy) refusesMediaType(u *parsed.URL) bool {
	return u.Scheme == scheme.Data && p.rules.Data.Given && !u.HasMediaType(p.mediaTypes)
}

// deniedPath returns a pattern or a glob that denies a reading of the path of u, or "".
func (p *Policy) deniedPath(u *parsed.URL) (rule string) {
	if p.notPatterns != nil {
		if id, denied := p.notPatterns.DeniedBy(u); denied {
			return p.notPatterns.Text(id)
		}
	}
	return p.notPaths.findAnyReading(u)
}

// allowsPath tries the patterns, and then the globs.
func (p *Policy) allowsPath(u *parsed.URL, trace *node.Trace) bool {
	// Fast path: with no pattern, the path need not be decoded for one.
	if p.rules.Paths.Given && p.matchesPattern(u, trace) {
		return true
	}
	return u.EachServedPath(func(path string) bool { return p.paths.find(path) != "" })
}

// matchesPattern needs no look at what http.Redirect makes of "//", because no pattern matches that.
func (p *Policy) matchesPattern(u *parsed.URL, trace *node.Trace) bool {
	path := pathpattern.PathOf(u)
	pattern := p.patterns.Find(path)
	if pattern == nil {
		return false
	}
	// Fast path: only Capture wants the values.
	if trace.WantsValues() {
		pattern.EachValue(path, func(s *pathpattern.Segment, value string) bool {
			trace.AddValue(s.Wildcard, value)
			return true
		})
	}
	return true
}

// compileDeniedPatterns reads the arguments of NotPaths into the deny entries of a list, or returns nil
// if there are none.
func compileDeniedPatterns(m *builder.Mistakes, texts builder.List[string]) (*index.Index, node.Texts[pathpattern.Pattern]) {
	var b index.Builder
	kept := node.ParseTexts(m, "NotPaths", texts, pathpattern.Parse, func(text string, pattern pathpattern.Pattern) {
		var e entry.Entry
		e.Form = entry.Form{Deny: true, Place: entry.Anywhere, AnyPort: true, Rest: text}
		e.SetDeniedPath(pattern.Glob())
		b.Add(&e, text, 0)
	})
	// Fast path: an empty index would cost each check a lookup.
	if kept.Empty() {
		return nil, kept
	}
	return b.Build(), kept
}
