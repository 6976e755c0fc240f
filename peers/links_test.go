package peers

import (
	"errors"
	"maps"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/verdict"
)

const deepPage = "https://page.example/a/b/c/d/e/f/g/page.html?own=query"

// A destination is where a browser goes. It is zero if the browser refuses the link.
type destination struct{ Protocol, Host, Pathname, Search, Hash string }

func (d destination) isWeb() bool { return d.Protocol == "https:" || d.Protocol == "http:" }

// spelt escapes what browsers leave raw and the canonical text does not.
func (d destination) spelt() destination {
	return destination{d.Protocol, d.Host, percent.Escape(d.Pathname), percent.Escape(d.Search), percent.Escape(strings.TrimPrefix(d.Hash, "#"))}
}

// followLinks has Node resolve each link on a page, before and after Links.Check. It fails if one
// leads elsewhere, and returns how many are web links, and those refused by their reason.
func followLinks(t *testing.T, page string, texts []string) (web int, refused map[verdict.Reason][]string) {
	t.Helper()
	links := guard.Links{Allow: urlclassifier.NewBuilder().Schemes(scheme.HTTP, scheme.HTTPS).MustBuild()}
	var questions []question
	errs := make([]error, len(texts))
	for i, text := range texts {
		var safe string
		safe, errs[i] = links.Check(text)
		questions = append(questions, question{Text: text, Base: page}, question{Text: safe, Base: page})
	}
	answers := ask[question, destination](t, "node", "testdata/resolve.mjs", questions)
	refused = map[verdict.Reason][]string{}
	for i, text := range texts {
		before, after := answers[2*i], answers[2*i+1]
		if pathform.HasDots(before.Pathname, pathform.PlainDots) { // Node 20 misses a dot segment after a name like ".a"
			before.Pathname = readWHATWG(questions[2*i]).Pathname
		}
		if before.isWeb() {
			web++
		}
		if refusal, ok := errors.AsType[*urlclassifier.Error](errs[i]); ok && before.isWeb() {
			refused[refusal.Reason] = append(refused[refusal.Reason], text)
		} else if !ok && before.spelt() != after.spelt() {
			t.Errorf("%q leads to %v, but %q to %v", text, before, questions[2*i+1].Text, after)
		}
	}
	return web, refused
}

func TestRealLinksKeepTheirDestination(t *testing.T) {
	for name, want := range map[string]map[verdict.Reason]int{
		// An unexpanded macro, three links with an escaped space before their scheme, and two that end in "%0A".
		"page-links.jsonl": {verdict.BadEscape: 1, verdict.BadScheme: 3, verdict.EncodedNewline: 2},
		// One visitor counter, which writes "%u0421".
		"browser-requests.jsonl": {verdict.BadEscape: 4},
	} {
		texts, err := testkit.JSONLines(testkit.Corpus(t, name))
		if err != nil {
			t.Fatal(err)
		}
		web, refused := followLinks(t, deepPage, texts)
		got := map[verdict.Reason]int{}
		for reason, texts := range refused {
			got[reason] = len(texts)
			t.Logf("%s: %.130q", reason, texts)
		}
		if t.Logf("%s: %d web links", name, web); !maps.Equal(got, want) {
			t.Errorf("%s: refused %v, want %v", name, got, want)
		}
	}
}

func TestOddLinksKeepTheirDestination(t *testing.T) {
	r := testkit.Seeded(12)
	var texts []string
	for range spellings / 4 {
		texts = append(texts, testkit.Odd(r), testkit.OddRelative(r))
	}
	for _, page := range []string{deepPage, "https://page.example/"} {
		web, refused := followLinks(t, page, texts)
		for _, texts := range refused {
			web -= len(texts)
		}
		if t.Logf("%d of %d are allowed", web, len(texts)); web < len(texts)/4 {
			t.Error("too few are allowed")
		}
	}
}
