package query_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// This file tests the pairs that a Go server drops.

var dryRun = query.NewBuilder().MustHaveKeys("dry_run").MayHaveKeys("a").MustBuild()

func TestARequiredKeyThatIsOnlyInPairsWithASemicolon(t *testing.T) {
	apps := []*scheme.Scheme{testkit.App}
	testkit.ExpectIn(t, urlvalue.Context{Schemes: apps}, dryRun, testkit.Cases{
		match:     {"?dry_run=1%3B", "?dry_run=1;&dry_run", "?dry_run&dry_run=1;", "?dry_run&a=;", "mailto:?dry_run=1;", "myapp://a?dry_run=1;"},
		notAMatch: {"?dry_run;", "?dry_run=1;&other"},
		invalid:   {"?dry_run=1;", "?dry_run=;&dry_run=;", "https://a/?dry_run=1;a=2", "wss://a/?dry_run=;"},
	})
	onApp := urlvalue.Context{Base: urlvalue.Context{Schemes: apps}.Parse("myapp://a/")}
	testkit.ExpectIn(t, onApp, dryRun, testkit.Cases{invalid: {"?dry_run=1;"}})
	testkit.Explains(t, dryRun, "?dry_run=1;", verdict.Semicolon, "dry_run")
}

func TestToleratingASemicolon(t *testing.T) {
	const text = "https://a/?dry_run=1;"
	policy := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Query(dryRun)
	_, err := policy.MustBuild().Check(text)
	testkit.ErrorHas(t, err, `(semicolon: "dry_run"); see Tolerate(urlvalue.Semicolon)`)
	testkit.Expect(t, policy.Tolerate(urlvalue.Semicolon).MustBuild(), testkit.Cases{match: {text}})
	testkit.Expect(t, urlclassifier.Tolerate(dryRun, urlvalue.Semicolon), testkit.Cases{match: {text}})
	if v := urlvalue.Parse(text); v.CornerCases() != 0 || dryRun.Classify(v.Tolerate(urlvalue.Semicolon)) != match {
		t.Errorf("the Value has the corner cases %q, or cannot tolerate this one", v.CornerCases())
	}
}

func TestAQueryOfMorePiecesThanGoReads(t *testing.T) {
	most := strings.Repeat("&", 9_999)
	testkit.Expect(t, dryRun, testkit.Cases{match: {"?dry_run=1" + most}, notAMatch: {"?a" + most + "&"}})
	testkit.Explains(t, dryRun, "?dry_run=1"+most+"&", verdict.TooLong, "")
	testkit.Explains(t, query.NewBuilder().MayHaveKeys().MustBuild(), "?"+most+"&", verdict.TooLong, "")
}

func TestManyRulesOnValues(t *testing.T) {
	b := query.NewBuilder()
	for i := range 100 {
		b.ValueMustMatch(strconv.Itoa(i), func(value string, _ bool) bool { return value == "a" })
	}
	denies := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).NotQuery(b.MustBuild()).MustBuild()
	testkit.Expect(t, denies, testkit.Cases{match: {"?99=b"}, notAMatch: {"?99=b&99=a"}})
}

func TestReadingAPlainQueryAllocatesNothing(t *testing.T) {
	v := urlvalue.Parse("/?dry_run=1&a=2")
	if n := testing.AllocsPerRun(10, func() { dryRun.Classify(v) }); n != 0 {
		t.Errorf("got %v allocations, want 0", n)
	}
}
