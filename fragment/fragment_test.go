package fragment_test

import (
	"fmt"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestPredicateSeesTheEscapedFragment(t *testing.T) {
	for text, want := range map[string]string{"/": `"" false`, "/#": `"" true`, "/#a b%2F#": `"a%20b%2F%23" true`, "tel:1#a": `"a" true`} {
		t.Run(text, func(t *testing.T) {
			got := ""
			c := fragment.NewBuilder().Matches(func(f string, present bool) bool { got = fmt.Sprintf("%q %v", f, present); return present }).MustBuild()
			if class := c.Classify(urlvalue.Parse(text)); got != want || (class == verdict.Match) != (text != "/") {
				t.Errorf("%q: %v after %s; want %s", text, class, got, want)
			}
		})
	}
}

func TestAsRelativeURL(t *testing.T) {
	routes := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).NotPathGlobs("/admin/**").MustBuild()
	b := fragment.NewBuilder().AsRelativeURL(routes)
	testkit.Expect(t, b.MustBuild(), testkit.Cases{
		verdict.Match:     {"/#/a", "/#a?b", "/#", "/#/a b"},
		verdict.NotAMatch: {"/", "/#/admin/a", "/#/a/../admin/", "/#//other.example/", "/#https://other.example/", "/#javascript:a"},
		verdict.Invalid:   {"/#/..", "/#/%2e%2e/a", `/#/\other.example`},
	})
	testkit.Expect(t, b.Matches(func(_ string, present bool) bool { return !present }).MustBuild(), testkit.Cases{
		verdict.Match: {"/", "/#/a"}, verdict.NotAMatch: {"/#/admin/"},
	})
	testkit.Expect(t, fragment.NewBuilder().MustBuild(), testkit.Cases{verdict.Match: {"/", "/#a"}})
}

func TestPredicatesAlone(t *testing.T) {
	top := fragment.NewBuilder().Matches(func(f string, _ bool) bool { return f == "top" }).MustBuild()
	testkit.Expect(t, top, testkit.Cases{verdict.Match: {"/#top"}, verdict.NotAMatch: {"/", "/#a", "other:#top"}, verdict.Invalid: {"/..#top"}})
}

func TestBuildErrors(t *testing.T) {
	_, err := fragment.NewBuilder().Matches(nil).AsRelativeURL(nil).Build()
	testkit.ErrorHas(t, err, "Matches(nil)", "AsRelativeURL(nil)")
}

func ExampleBuilder_AsRelativeURL() {
	routes := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).PathGlobs("/inbox/*").MustBuild()
	app := fragment.NewBuilder().AsRelativeURL(routes).MustBuild()
	fmt.Println(app.Classify(urlvalue.Parse("https://example.com/#/inbox/42")))
	fmt.Println(app.Classify(urlvalue.Parse("https://example.com/#/inbox/../settings")))
	// Output:
	// MATCH
	// NOT_A_MATCH
}
