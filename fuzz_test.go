package urlclassifier_test

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func seed(f *testing.F) {
	for _, text := range testkit.Seeds() {
		f.Add(text)
	}
}

// partsOf lists every part of a Value.
func partsOf(v urlvalue.Value) string {
	name, hasUser := v.Username()
	q, hasQuery := v.Query()
	f, hasFragment := v.Fragment()
	data, hasData := v.Content()
	return fmt.Sprintf("%q", []any{
		v.Scheme().Name(), name, v.Host(), v.Addr(), strconv.Itoa(v.Port()), v.Path(), q, f, v.MediaType(), data,
		fmt.Sprint(hasUser, hasQuery, hasFragment, hasData, v.UsesPlaceholder()),
	})
}

func checkCanonical(t *testing.T, v urlvalue.Value) {
	t.Helper()
	_, _, _ = v.LogValue(), v.UnicodeHost(), v.RegistrableDomain()
	text, lenient := v.String(), v.Tolerate(testkit.AllCorners)
	if (text == "") != (lenient.Err() != nil) {
		t.Fatalf("%q: the text is %q and the error %v", v.Original(), text, lenient.Err())
	}
	if err := v.Err(); err != nil && strings.ContainsFunc(err.Error(), unicode.IsControl) {
		t.Fatalf("%q: the error is %q", v.Original(), err)
	}
	if text == "" {
		return
	}
	again := urlvalue.Context{Mode: urlvalue.Machine, MaxLength: 1 << 30, Schemes: []*scheme.Scheme{testkit.App}}.Parse(text)
	if again.String() != text || partsOf(again) != partsOf(v) || v.Err() == nil && again.Err() != nil || strings.HasPrefix(text, "//") {
		t.Fatalf("%q: %q reads as %q, %v\n%s\n%s", v.Original(), text, again, again.Err(), partsOf(v), partsOf(again))
	}
	u := v.URL()
	if u == nil {
		t.Fatalf("%q: net/url refuses %q", v.Original(), text)
	}
	if !testkit.IsWeb(v) {
		return
	}
	q, _ := v.Query()
	name, hasUser := v.Username()
	path := v.Path()
	if v.CornerCases()&urlvalue.AmbiguousPath != 0 {
		path = "/." + path // net/url resolves no dots, so it keeps the one that stands for the missing host
	}
	if strings.TrimSuffix(u.Hostname(), ".") != strings.TrimSuffix(v.Host(), ".") || cmp.Or(u.Port(), strconv.Itoa(v.Scheme().DefaultPort())) != strconv.Itoa(v.Port()) ||
		cmp.Or(u.EscapedPath(), "/") != path || u.RawQuery != q || (u.User != nil) != hasUser || u.User.Username() != name ||
		!v.UsesPlaceholder() && u.Scheme != v.Scheme().Name() {
		t.Fatalf("%q: net/url reads %q as %#v", v.Original(), text, u)
	}
}

func fuzzMode(f *testing.F, mode urlvalue.Mode) {
	for i, text := range testkit.Seeds() {
		f.Add(text, []string{"", "https://example.com/a/b?q", "/a/b", "file:///a", "mailto:a", "myapp://A/b"}[i%6])
	}
	f.Fuzz(func(t *testing.T, text, base string) {
		c := urlvalue.Context{Mode: mode, Schemes: []*scheme.Scheme{testkit.App}}
		if base != "" {
			c.Base = urlvalue.Context{Schemes: c.Schemes}.Parse(base)
		}
		checkCanonical(t, c.Parse(text))
	})
}

func FuzzCoder(f *testing.F)   { fuzzMode(f, urlvalue.Coder) }
func FuzzMachine(f *testing.F) { fuzzMode(f, urlvalue.Machine) }
func FuzzUser(f *testing.F)    { fuzzMode(f, urlvalue.User) }

func FuzzClassify(f *testing.F) {
	seed(f)
	policies := []*urlclassifier.Policy{
		rich().MustBuild(), rich().Tolerate(testkit.AllCorners).MustBuild(), rich().EncodedDots(urlclassifier.MatchAsPath).MustBuild(),
	}
	f.Fuzz(func(t *testing.T, text string) {
		v := urlvalue.Parse(text)
		if known := (urlvalue.Context{Schemes: []*scheme.Scheme{testkit.App}}).Parse(text); known.Err() != nil && policies[0].Classify(v) != invalid {
			t.Fatalf("%q has an error and is not INVALID", text)
		}
		for i, p := range policies {
			class, e := p.Classify(v), p.Explain(v)
			safe, err := p.Check(text)
			alike, _ := urlclassifier.Check(p, v)
			if e.Class != class || (e.Reason == "") != (class == match) || (err == nil) != (class == match) || alike != safe {
				t.Fatalf("policy %d, %q: %v, %+v, %q and %q, %v", i, text, class, e, safe, alike, err)
			}
			if again, err := p.Check(safe); class == match && again != safe {
				t.Fatalf("policy %d, %q: Check gives %q, and then %q, %v", i, text, safe, again, err)
			}
		}
	})
}

// segmentsMatch is the plain reference for path globs: it tries every split.
func segmentsMatch(glob, path []string) bool {
	if len(glob) == 0 {
		return len(path) == 0
	}
	if glob[0] == "**" {
		if len(glob) == 1 {
			return len(path) > 0
		}
		return segmentsMatch(glob[1:], path) || len(path) > 0 && segmentsMatch(glob, path[1:])
	}
	if rest, ok := strings.CutPrefix(glob[0], "**"); ok {
		return segmentsMatch(append([]string{"**", "*" + rest}, glob[1:]...), path)
	}
	decode := func(s string) string { s, _ = url.PathUnescape(s); return norm.NFC.String(s) }
	pieces := strings.Split(glob[0], "*")
	for i, piece := range pieces {
		pieces[i] = regexp.QuoteMeta(decode(piece))
	}
	return len(path) > 0 && regexp.MustCompile("(?s)^"+strings.Join(pieces, ".*")+"$").MatchString(decode(path[0])) && segmentsMatch(glob[1:], path[1:])
}

func FuzzPathGlobs(f *testing.F) {
	r := testkit.Seeded(2)
	for range 500 {
		glob := func() string {
			return testkit.Several(r, 5, "/", "/a", "b", "/*", "*", "/**", "/**/", "%2F", "é", "/?")
		}
		f.Add(glob(), glob(), testkit.Several(r, 6, "/", "/a", "a", "b", "%2F", "e\u0301", ";"))
	}
	f.Fuzz(func(t *testing.T, first, second, path string) {
		allow, err := web().PathGlobs(first, second).Build()
		v := urlvalue.Parse("https://h/" + path)
		if err != nil || v.Err() != nil || strings.Count(first+second, "**") > 6 || len(path) > 100 {
			return
		}
		want := false
		for _, glob := range []string{first, second} {
			forms := []string{glob}
			if stem, ok := strings.CutSuffix(glob, "/?"); ok {
				forms = []string{stem, stem + "/"}
			}
			for _, form := range forms {
				want = want || segmentsMatch(strings.Split(strings.TrimPrefix(form, "/"), "/"), strings.Split(v.Path()[1:], "/"))
			}
		}
		if got := allow.Classify(v) == match; got != want {
			t.Fatalf("%q or %q on %q: got %v", first, second, v.Path(), got)
		}
		vetoed := web().NotPathGlobs(first, second).MustBuild().Classify(v) != match
		if plain := !strings.ContainsAny(v.Path(), "%;") && !strings.Contains(v.Path(), "//"); vetoed != want && (want || plain) {
			t.Fatalf("a veto of %q or %q on %q: got %v", first, second, v.Path(), vetoed)
		}
	})
}

func FuzzHostGlobs(f *testing.F) {
	r := testkit.Seeded(3)
	name := func() string {
		return testkit.Several(r, 2, "a.", "ab.", "É.") + testkit.Pick(r, "a", "com", "co.uk", "a.com", "192.0.2.1")
	}
	glob := func() string {
		return testkit.Pick(r, "", "*.", "**.", "*.**.", "*.*.", "a*.", "*a.a.", "a.*.", "a.**.") + name() + testkit.Pick(r, "", "", ".*")
	}
	for range 500 {
		f.Add(glob(), glob(), testkit.Several(r, 2, "a.")+name())
	}
	f.Add("**.*", "192.0.*", "192.0.2.1")
	f.Add("*.*", "*ca.a.com", "É.a.com")
	f.Fuzz(func(t *testing.T, first, second, host string) {
		p, err := web().HostGlobs(first, second).Build()
		v := urlvalue.Parse("https://" + host)
		if _, hasUser := v.Username(); err != nil || v.Err() != nil || hasUser || strings.Contains(first+second, ":") {
			return
		}
		if got, want := p.Classify(v) == match, testkit.HostMatches(first, false, v) || testkit.HostMatches(second, false, v); got != want {
			t.Fatalf("%q or %q on %q: got %v", first, second, v.Host(), got)
		}
		veto := authority.NewBuilder().HostGlobs("**").NotHostGlobs(first, second).MustBuild()
		if got, want := veto.Classify(v) != match, testkit.HostMatches(first, true, v) || testkit.HostMatches(second, true, v); got != want && !v.Addr().Is6() {
			t.Fatalf("a veto of %q or %q on %q: got %v", first, second, v.Host(), got)
		}
	})
}

// FuzzQuery holds the query classifier against url.ParseQuery on the canonical text.
func FuzzQuery(f *testing.F) {
	r := testkit.Seeded(4)
	for range 300 {
		f.Add(testkit.Several(r, 8, "a", "b", "%61", "=", "&", "&a", "&a=", "+", "%26", ";", "é", "[", "#"), testkit.Pick(r, "a", "b", "", "a "))
	}
	f.Fuzz(func(t *testing.T, text, key string) {
		v := urlvalue.Parse("/?" + text)
		q, _ := v.Query()
		want, err := url.ParseQuery(strings.ReplaceAll(q, ";", "%3B"))
		if v.Err() != nil || err != nil {
			return
		}
		written, _, _ := strings.Cut(text, "#")
		if asContent := urlvalue.Parse("about:x" + strings.ReplaceAll(written, "?", "x") + "x"); asContent.CornerCases()&(urlvalue.BadEscape|urlvalue.NonUTF8Escape) != 0 {
			if got := query.NewBuilder().MustHaveKeys(key).MustBuild().Classify(v); got != invalid {
				t.Fatalf("%q cannot be decoded, and is %v", text, got)
			}
			return
		}
		var values []string
		v = v.Tolerate(urlvalue.Semicolon) // as the reference does
		repeats := slices.ContainsFunc(slices.Collect(maps.Values(want)), func(v []string) bool { return len(v) > 1 })
		for i, c := range []struct {
			b    *query.Builder
			want bool
		}{
			{query.NewBuilder().MustHaveKeys(key), want.Has(key)},
			{query.NewBuilder().MayHaveKeys(key), len(want) == 0 || len(want) == 1 && want.Has(key)},
			{query.NewBuilder().MayNotRepeatKeys(key), len(want[key]) < 2},
			{query.NewBuilder().MayNotRepeatKeysFunc(func(string) bool { return true }), !repeats},
			{query.NewBuilder().ValueMustMatch(key, func(value string, _ bool) bool { values = append(values, value); return true }), true},
		} {
			if got := c.b.MustBuild().Classify(v) == match; got != c.want {
				t.Fatalf("rule %d for %q on %q: got %v", i, key, q, got)
			}
		}
		if !slices.Equal(values, want[key]) {
			t.Fatalf("%q in %q: got %q, want %q", key, q, values, want[key])
		}
	})
}

func FuzzData(f *testing.F) {
	r := testkit.Seeded(5)
	for range 300 {
		f.Add(testkit.OddData(r))
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, encoded := range []string{"data:;base64," + base64.StdEncoding.EncodeToString([]byte(text)), "data:," + url.PathEscape(text)} {
			if data, _ := (urlvalue.Context{MaxLength: len(encoded)}).Parse(encoded).Content(); string(data) != text {
				t.Fatalf("%q decodes to %q", encoded, data)
			}
		}
		v := urlvalue.Parse(text)
		if checkCanonical(t, v); v.Err() != nil || v.Scheme() != scheme.Data {
			return
		}
		data, ok := v.Content()
		fits := func(n int) bool { return n >= 0 && content.NewBuilder().MaxBytes(n).MustBuild().Classify(v) == match }
		if !ok || !fits(len(data)) || fits(len(data)-1) || urlclassifier.NewBuilder().Data(v.MediaType()).MustBuild().Classify(v) != match {
			t.Fatalf("%q: %q with %d bytes, %v", text, v.MediaType(), len(data), ok)
		}
	})
}
