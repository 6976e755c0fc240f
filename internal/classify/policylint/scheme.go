package policylint

import (
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/example"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// This file has the checks on what kind of text passes.

// anyText spares a policy that allows mailto:, which is for links, where relative ones are ordinary.
func (l *linter) anyText(r *node.PolicyRules) {
	const text = "not a url"
	meansRelativeLinks := r.HasHostRule() || slices.Contains(r.Schemes, scheme.Mailto)
	if !meansRelativeLinks && l.leaf.Matches(text) {
		l.noteIf(text, AnyText, "NewBuilder()", "text with no scheme passes as a relative reference, even %q; call Absolute(), or Relative() to allow only this site", text)
	}
}

// scriptTypes are media types whose content a browser may run. So may it that of any "+xml" type.
var scriptTypes = []string{"text/html", "image/svg+xml", "application/xhtml+xml", "text/xml", "application/xml", "text/javascript", "application/javascript"}

// scriptContent is "<script>alert(1)</script>". A rule on the content that refuses it has limited the risk.
const scriptContent = "%3Cscript%3Ealert(1)%3C/script%3E"

func (l *linter) scripts() {
	javascript := []example.Setting{with(example.Scheme, "javascript"), with(example.Content, "alert(1)")}
	switch r := l.leaf.Node.Rules().(type) {
	case *node.PolicyRules:
		// Fast path: no search can get past the rule on schemes.
		if slices.Contains(r.Schemes, scheme.JavaScript) {
			l.noteIf(l.passing(javascript...), Script, "Schemes(scheme.JavaScript)", "a javascript: URL runs its script in your page; leave this scheme out")
		}
		for text := range r.Data.Written() {
			l.scriptInData(l.call("Data", text), r.Data.Parsed(text))
		}
	case node.ListRules:
		for entry := range r.Entries {
			if text, isData := strings.CutPrefix(strings.ToLower(entry), "data:"); isData {
				mediaRange, _ := mediatype.ParseRange(text) // the list has read it
				l.scriptInData(entry, mediaRange)
			}
		}
	default:
		l.noteIf(l.passing(javascript...), Script, kindOf(r),
			"this lets a javascript: URL pass; give it to a policy that limits the scheme, or join it to one with And and not with Or")
		if _, isForContent := r.(*node.ContentRules); isForContent {
			l.scriptInData(kindOf(r), builder.Must(mediatype.ParseRange("*/*")))
		}
	}
}

func kindOf(rules node.Rules) string {
	switch rules.(type) {
	case *node.QueryRules:
		return "a query classifier"
	case *node.FragmentRules:
		return "a fragment classifier"
	case *node.ContentRules:
		return "a content classifier"
	}
	return "a classifier of your own"
}

func (l *linter) scriptInData(rule string, mediaRange mediatype.Range) {
	essences := scriptTypes
	if strings.HasSuffix(mediaRange.Essence, "+xml") {
		essences = []string{mediaRange.Essence}
	}
	for _, essence := range essences {
		t := mediatype.Type{Essence: essence, Parameters: mediaRange.Parameters}
		if !mediaRange.Contains(t) {
			continue
		}
		url := l.passing(with(example.Scheme, "data"), with(example.MediaType, t.String()), with(example.Content, scriptContent))
		if l.noteIf(url, Script, rule, "a data: URL of the type %s can hold a script; allow only the types that you need, each by its name, and leave this one out", essence) {
			return
		}
	}
}
