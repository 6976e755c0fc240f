package query_test

import (
	"fmt"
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

const (
	match     = verdict.Match
	notAMatch = verdict.NotAMatch
	invalid   = verdict.Invalid
)

func TestKeys(t *testing.T) {
	c := query.NewBuilder().MayHaveKeys("a b").MayHaveKeysFunc(func(k string) bool { return strings.HasPrefix(k, "utm_") }).
		MustHaveKeys("id").MayNotRepeatKeys("page").MayNotRepeatKeysFunc(func(k string) bool { return k == "utm_once" || k == "x" }).MustBuild()
	testkit.Expect(t, c, testkit.Cases{
		match:     {"?id", "?%69d=1&id=2", "?&&a+b&a%20b=1&id=&", "?page=1&id&utm_x&utm_x&utm_once", "?id=1;x=2&id", "?id#&x"},
		notAMatch: {"/", "?", "?ID", "?id&a%2Bb", "?id&page&p%61ge", "?id&utm_once&utm_once", "?id&x", "?id&=1", "data:,?id"},
		invalid:   {"?id=%FF", "?id=%"},
	})
	testkit.Explains(t, c, "?id&b", verdict.QueryKeyNotAllowed, "b")
	testkit.Explains(t, c, "?page", verdict.QueryKeyMissing, "id")
	testkit.Explains(t, c, "?id&page&page", verdict.QueryKeyRepeated, "page")
	testkit.Expect(t, query.NewBuilder().MustBuild(), testkit.Cases{match: {"/", "?a&a"}, notAMatch: {"other:?a"}})
	testkit.Expect(t, query.NewBuilder().MayHaveKeys().MustBuild(), testkit.Cases{match: {"/", "?&"}, notAMatch: {"?a"}})
}

func TestMailtoKeysIgnoreCase(t *testing.T) {
	testkit.Expect(t, query.NewBuilder().MustHaveKeys("bcc").MustBuild(), testkit.Cases{
		verdict.Match: {"mailto:a?BCC=b", "mailto:a?%42cc=b"}, verdict.NotAMatch: {"/?BCC=b"},
	})
	testkit.Expect(t, query.NewBuilder().MayHaveKeys().MayNotRepeatKeys("Subject").MustBuild(), testkit.Cases{
		verdict.Match: {"mailto:a?subject=b"}, verdict.NotAMatch: {"mailto:a?subject=b&SUBJECT=c"},
	})
}

func TestManyRequiredKeys(t *testing.T) {
	var keys []string
	for i := range 100 {
		keys = append(keys, strconv.Itoa(i))
	}
	all := "?" + strings.Join(keys, "&")
	testkit.Expect(t, query.NewBuilder().MustHaveKeys(keys...).MayNotRepeatKeys("99").MustBuild(), testkit.Cases{
		match: {all}, notAMatch: {all + "&99", strings.TrimSuffix(all, "99")},
	})
}

func TestPredicatesSeeDecodedValuesInOrder(t *testing.T) {
	for text, want := range map[string]string{
		"?a=b%20c&a=d&e":   `a "b c" true, a "d" true, e "" false, `,
		"?a=bar&a=&a":      `a "bar" true, a "" true, a "" false, `,
		"?a=1+%2B=[é]":     `a "1 +=[é]" true, `,
		"mailto:x?a=1+2":   `a "1+2" true, `,
		"?other=1&%61=%25": `a "%" true, `,
	} {
		t.Run(text, func(t *testing.T) {
			got := ""
			record := func(key string) func(string, bool) bool {
				return func(value string, present bool) bool {
					got += fmt.Sprintf("%s %q %v, ", key, value, present)
					return true
				}
			}
			c := query.NewBuilder().ValueMustMatch("a", record("a")).ValueMustMatch("e", record("e")).MustBuild()
			if class := c.Classify(urlvalue.Parse(text)); class != match || got != want {
				t.Errorf("%q: %v after %s; want %s", text, class, got, want)
			}
		})
	}
}

func TestAllValueRulesHold(t *testing.T) {
	has := func(s string) func(string, bool) bool {
		return func(v string, _ bool) bool { return strings.Contains(v, s) }
	}
	c := query.NewBuilder().ValueMustMatch("k", has("a")).ValueMustMatch("k", has("b")).MustBuild()
	testkit.Expect(t, c, testkit.Cases{match: {"/", "?k=ab&k=ba"}, notAMatch: {"?k=a", "?k=b", "?k=ab&k=a", "?k=a&k=ab"}})
	testkit.Explains(t, c, "?k", verdict.QueryValueNotAllowed, "k")
}

func TestValueAsURL(t *testing.T) {
	app, _ := scheme.New("app", 0, scheme.Authority)
	inner := urlclassifier.NewBuilder().Schemes(scheme.HTTPS, app).Hosts("example.com").Relative().MustBuild()
	testkit.Expect(t, query.NewBuilder().MayHaveKeys("next").ValueAsURL("next", inner).MustBuild(), testkit.Cases{
		match:     {"/", "?next=/a", "?next=https%3A%2F%2Fexample.com", "?next=app://example.com"},
		notAMatch: {"?next", "?next=//other.example", "?next=/a&next=//other.example", "?next=+//other.example", "?next=app://other.example"},
		invalid:   {"?next=/%5Cother.example", "?next=/%09/other.example", "?unknown&next=//a@b", "?next=//other.example&next=/.."},
	})
}

func TestNestingIsBounded(t *testing.T) {
	var c *query.Classifier
	c = query.NewBuilder().ValueAsURL("u", urlclassifier.Func(func(u urlvalue.Value) verdict.Classification { return c.Classify(u) })).MustBuild()
	testkit.Expect(t, c, testkit.Cases{match: {strings.Repeat("/?u=", 8)}, invalid: {strings.Repeat("/?u=", 9), strings.Repeat("/?u=", 100_000)}})
}

func TestBuildErrors(t *testing.T) {
	_, err := query.NewBuilder().MayHaveKeysFunc(nil).MayNotRepeatKeysFunc(nil).ValueMustMatch("a", nil).ValueAsURL("b", (*query.Classifier)(nil)).Build()
	testkit.ErrorHas(t, err, "MayHaveKeysFunc(nil)", "MayNotRepeatKeysFunc(nil)", `ValueMustMatch("a", nil)`, `ValueAsURL("b", nil)`)
}

func ExampleBuilder() {
	search := query.NewBuilder().MustHaveKeys("q").MayHaveKeys("page").MayNotRepeatKeys("q").MustBuild()
	fmt.Println(search.Explain(urlvalue.Parse("/search?q=go&page=2")).Class)
	fmt.Println(search.Explain(urlvalue.Parse("/search?q=go&debug=1")))
	// Output:
	// MATCH
	// {NOT_A_MATCH query-key-not-allowed debug}
}

func TestTheFirstRefusalGivesTheReason(t *testing.T) {
	never := func(string, bool) bool { return false }
	local := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Relative().MustBuild()
	c := query.NewBuilder().MayHaveKeys("v", "u", "w").MustHaveKeys("id").
		ValueMustMatch("v", never).ValueAsURL("u", local).ValueAsURL("w", local).MustBuild()
	testkit.Explains(t, c, "?x&v", verdict.QueryKeyNotAllowed, "x")
	testkit.Explains(t, c, "?x&u=//a", verdict.QueryKeyNotAllowed, "x")
	testkit.Explains(t, c, "?v&x", verdict.QueryValueNotAllowed, "v")
	testkit.Explains(t, c, "?u=/..&w=/..", verdict.NestedURLInvalid, "u")
}

func TestAKeyUnderSeveralRules(t *testing.T) {
	testkit.Expect(t, query.NewBuilder().MustHaveKeys("a", "b").MayNotRepeatKeys("a").MustBuild(), testkit.Cases{
		match: {"?a&b&b"}, notAMatch: {"?a&a&b", "?b", "?a"},
	})
	asked := func(key string) bool {
		t.Errorf("the predicate was asked about %q, which is known not to repeat", key)
		return true
	}
	testkit.Expect(t, query.NewBuilder().MayNotRepeatKeys("a").MayNotRepeatKeysFunc(asked).MustBuild(), testkit.Cases{
		match: {"?a"}, notAMatch: {"?a&a"},
	})
}

// anything is a caller's classifier that ignores errors.
type anything struct{}

func (anything) Classify(urlvalue.Value) verdict.Classification { return match }

func TestNoClassifierMakesAMalformedValueMatch(t *testing.T) {
	testkit.Expect(t, query.NewBuilder().ValueAsURL("u", anything{}).MustBuild(), testkit.Cases{match: {"?u=/a"}, invalid: {"?u=http:a"}})
}

func TestAURLThatIsRefusedUnread(t *testing.T) {
	c := query.NewBuilder().ValueAsURL("u", anything{}).MustBuild()
	testkit.Explains(t, c, "other:?u=http:a", verdict.SchemeNotAllowed, "")
	testkit.Explains(t, c, "/..?u=%FF", verdict.RootParent, "")
}

func TestANestedURLIsReadWhateverTheOrderOfTheRules(t *testing.T) {
	c := query.NewBuilder().ValueAsURL("u", anything{}).ValueMustMatch("v", func(string, bool) bool { return false }).MustBuild()
	testkit.Expect(t, c, testkit.Cases{notAMatch: {"?v&u=/a"}, invalid: {"?v&u=http:a"}})
}

// outOfRange is a caller's classifier whose answer is none of the three.
type outOfRange struct{}

func (outOfRange) Classify(urlvalue.Value) verdict.Classification { return 7 }

func TestAnUnknownAnswerIsInvalid(t *testing.T) {
	testkit.Expect(t, query.NewBuilder().ValueAsURL("u", outOfRange{}).MustBuild(), testkit.Cases{invalid: {"?u=/a"}})
}

func TestAKeyWithARuleOnItsValuesMayNotRepeat(t *testing.T) {
	calls := 0
	counts := func(string, bool) bool { calls++; return true }
	c := query.NewBuilder().MayNotRepeatKeys("a").ValueMustMatch("a", counts).MustBuild()
	if got := c.Explain(urlvalue.Parse("?a=1&a=2")); got.Reason != verdict.QueryKeyRepeated || calls != 1 {
		t.Errorf("got %+v after %d calls of the predicate; want query-key-repeated after 1", got, calls)
	}
}
