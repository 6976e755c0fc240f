package urlclassifier_test

import (
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func isAdmin(value string, _ bool) bool { return value == "admin" }

func adminRole() *query.Builder {
	return query.NewBuilder().MustHaveKeys("role").ValueMustMatch("role", isAdmin)
}

func everyKey(string) bool { return true }

func TestOneDeniedValueIsEnough(t *testing.T) {
	for name, denied := range map[string]*query.Builder{
		"a rule on the value":  adminRole(),
		"MayNotRepeatKeys":     adminRole().MayNotRepeatKeys("role"),
		"MayNotRepeatKeysFunc": adminRole().MayNotRepeatKeysFunc(everyKey),
	} {
		t.Run(name, func(t *testing.T) {
			expect(t, web().NotQuery(denied.MustBuild()), cases{
				match:     {"/", "?role=x", "?role=x&role=y", "?other=admin&role"},
				notAMatch: {"?role=admin", "?role=admin&role=x", "?role=x&role=admin", "?role&r%6Fle=admin&role=admin"},
			})
		})
	}
}

func TestOneDeniedNestedURLIsEnough(t *testing.T) {
	toAdmin := query.NewBuilder().MustHaveKeys("next").ValueAsURL("next", web().PathGlobs("/admin").MustBuild()).MustBuild()
	expect(t, web().NotQuery(toAdmin), cases{
		match:     {"?next=/a", "?next=/a&next=/b&next"},
		notAMatch: {"?next=/admin&next=/a", "?next=/a&next=/admin", "?next&next=/admin"},
		invalid:   {"?next=/admin&next=/..", "?next=/..&next=/admin"},
	})
}

func TestEachRuleOfADenyClassifierNeedsItsValue(t *testing.T) {
	isOne := func(value string, _ bool) bool { return value == "1" }
	expect(t, web().NotQuery(adminRole().ValueMustMatch("force", isOne).MustBuild()), cases{
		match:     {"?role=admin&force=0", "?role=x&force=1", "?force=0&force=2&role=admin"},
		notAMatch: {"?role=x&force=1&role=admin&force=0", "?role=admin"}, // "force" is not required
	})
	testkit.Explains(t, web().NotQuery(adminRole().MustBuild()).MustBuild(), "?role=admin&role=x", verdict.QueryDenied, "")
}

func TestWhatNotQueryLeavesAsItIs(t *testing.T) {
	t.Run("a key with no rule on its values may be required once", func(t *testing.T) {
		once := query.NewBuilder().MustHaveKeys("a").MayNotRepeatKeys("a").MustBuild()
		expect(t, web().NotQuery(once), cases{match: {"?a&a"}, notAMatch: {"?a"}})
	})
	t.Run("a classifier within ValueAsURL decides as usual", func(t *testing.T) {
		nested := query.NewBuilder().MustHaveKeys("next").ValueAsURL("next", adminRole().MustBuild()).MustBuild()
		expect(t, web().NotQuery(nested), cases{match: {"?next=?role=admin%26role=x"}, notAMatch: {"?next=?role=admin"}})
	})
	t.Run("a pair that Go drops is still denied", func(t *testing.T) {
		debug := query.NewBuilder().MustHaveKeys("debug").MustBuild()
		padding := strings.Repeat("&", 10_000)
		expect(t, web().NotQuery(debug), cases{match: {"?a=1;", "?a" + padding}, notAMatch: {"?debug=1;", "?debug" + padding}})
	})
}

func TestAMatchedQueryIsWhatAGoServerReads(t *testing.T) {
	r, matches := testkit.Seeded(34), 0
	for range 40_000 {
		required := few(generator{Rand: r}, "dry_run", "role", "a;b")
		denied := testkit.Pick(r, adminRole(), adminRole().MayNotRepeatKeys("role"), adminRole().MayNotRepeatKeysFunc(everyKey))
		p := web().Query(query.NewBuilder().MustHaveKeys(required...).MustBuild()).NotQuery(denied.MustBuild()).Tolerate(urlvalue.BadEscape).MustBuild()
		text := "/?" + testkit.Several(r, 4, "&role=admin", "&role=x", "&r%6Fle=admin", "&role", "&role=;", "&role=%3B", "&role=%") +
			testkit.Pick(r, "", "&dry_run=1", "&dry_run=1;", "&dry_run=%", "&dry_run=1%3B") +
			testkit.Pick(r, "", "", "&a;b", "&a%3Bb", "&;", ";x=1")
		if r.IntN(200) == 0 {
			text += strings.Repeat("&", 9_994+r.IntN(8))
		}
		safe, err := p.Check(text)
		if err != nil {
			continue
		}
		matches++
		_, sent, _ := strings.Cut(safe, "?")
		values, _ := url.ParseQuery(sent) // a server goes on with the pairs that it could read
		for _, key := range required {
			if !values.Has(key) {
				t.Fatalf("%.80q matches, but a Go server sees no key %q", text, key)
			}
		}
		if slices.Contains(values["role"], "admin") {
			t.Fatalf("%.80q matches, but a Go server sees the denied value", text)
		}
	}
	if matches < 3000 {
		t.Errorf("only %d matches", matches)
	}
}
