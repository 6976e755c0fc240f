package camo_test

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/camo"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

type cases = testkit.Cases

const (
	allowed = verdict.Match
	refused = verdict.NotAMatch
)

func parse(t testing.TB, lines ...string) *camo.Ruleset {
	t.Helper()
	s, err := camo.Parse(strings.NewReader(strings.Join(lines, "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestRules(t *testing.T) {
	for file, c := range map[string]cases{
		"allow|s|example.com":                    {allowed: {"http://example.com/", "https://a.b.EXAMPLE.com.:8/x?y"}, refused: {"http://xexample.com/"}},
		"allow||*.example.com":                   {allowed: {"http://a.example.com", "http://a.b.example.com"}, refused: {"http://example.com"}},
		"allow||a|i|/foo/file.png":               {allowed: {"http://a/foo/file.png", "http://a/fOo/FiLe.PnG"}, refused: {"http://a/foo/file.png/"}},
		"allow||a||*/file.png":                   {allowed: {"http://a/file.png", "http://a/b/c/file.png?d"}, refused: {"http://a/File.png", "http://a/b%2Ffile.png", "http://a/?/file.png"}},
		"deny|s|example.com|i|/some/subdir/*":    {refused: {"http://a.example.com/Some/SubDir/x/y"}, allowed: {"http://example.com/some/subdir"}},
		"deny||*||*/somebadfile.png":             {refused: {"http://a/x/somebadfile.png", "http://[::1]/somebadfile.png"}, allowed: {"http://a/SomeBadFile.png"}},
		"deny|s|bad.example.net||":               {refused: {"http://bad.example.net", "http://a.bad.example.net/x"}, allowed: {"http://example.net/"}},
		"deny||bücher.example.com||*":            {refused: {"http://bücher.example.com/", "http://xn--bcher-kva.example.com/"}},
		"deny||*||*/bad.png":                     {refused: {"http://a.example/x/bad.png"}},
		"deny|s|bad.example||":                   {refused: {"http://bad.example./", "http://a_b.bad.example/"}},
		"deny||a.example||\ndeny||a.example||/x": {refused: {"http://a.example/y"}},
		"deny||a.example||/bad/*": {refused: {
			"http://a.example/%62ad/x", "http://a.example/ok/../bad/x", "http://a.example/bad/", "http://a.example//bad/", "http://a.example/bad%2F", "http://a.example/bad;a/",
		}},
		"DENY | S | A.Example. | I | /É/./*": {refused: {"http://b.a.example/%C3%A9/"}},
		"deny||192.0.2.1||":                  {refused: {"http://[::ffff:192.0.2.1]/"}},
		"allow||a||/%2A":                     {allowed: {"http://a/*"}, refused: {"http://a/x"}},
		"":                                   {allowed: {"http://a/"}, refused: {"ftp://a/", "data:,", "blob:http://a/b", "/a", "//a/"}, verdict.Invalid: {"http://ann@a/", `http://a\b`}},
	} {
		t.Run(file, func(t *testing.T) {
			testkit.Expect(t, parse(t, file), c)
		})
	}
	testkit.ExpectIn(t, urlvalue.Context{Base: urlvalue.Parse("http://a/")}, parse(t, "allow||a"), cases{allowed: {"/x"}})
	for name, s := range map[string]*camo.Ruleset{"nil": nil, "zero": {}} {
		t.Run(name, func(t *testing.T) {
			testkit.Expect(t, s, cases{verdict.Invalid: {"http://a/"}})
			if s.Len() != 0 || s.Lint() != nil {
				t.Error("an unbuilt set has rules")
			}
		})
	}
}

func TestExplainNamesTheLine(t *testing.T) {
	s := parse(t, "# note", "allow||*.example.com||", "", "deny|s|ads.example.com|i|/a%2Fb/*")
	testkit.Explains(t, s, "http://a.example.com", "", "line 2: allow||*.example.com||")
	testkit.Explains(t, s, "http://ads.example.com/A%2fb/", verdict.RuleDenied, "line 4: deny|s|ads.example.com|i|/a%2Fb/*")
	testkit.Explains(t, s, "http://other.example", verdict.NoRuleMatches, "")
	// A raw backslash would make a line that does not load.
	testkit.Explains(t, parse(t, "deny||a||/b%5Cc"), "http://a/b%5Cc", verdict.RuleDenied, "line 1: deny||a||/b%5Cc")
}

// reference is the format, read line by line with regexp. Its paths need no decoding.
func reference(lines []string) func(host, path string) bool {
	expression := func(flags, glob string) *regexp.Regexp {
		return regexp.MustCompile("(?s" + flags + ")^" + strings.ReplaceAll(regexp.QuoteMeta(glob), `\*`, ".*") + "$")
	}
	var matchers []func(host, path string) bool
	for _, line := range lines {
		f := strings.Split(line, "|")
		hosts, below, paths := expression("", f[2]), expression("", "*."+f[2]), expression(f[3], cmp.Or(f[4], "*"))
		matchers = append(matchers, func(host, path string) bool {
			return (hosts.MatchString(host) || f[1] == "s" && (below.MatchString(host) || "*."+host == f[2] && f[0] == "deny")) && paths.MatchString(path)
		})
	}
	return func(host, path string) bool {
		hasAllow, allow := false, false
		for i, matches := range matchers {
			if strings.HasPrefix(lines[i], "allow") {
				hasAllow, allow = true, allow || matches(host, path)
			} else if matches(host, path) {
				return false
			}
		}
		return allow || !hasAllow
	}
}

func TestSubdomainsOfAStarredDomain(t *testing.T) {
	testkit.Expect(t, parse(t, "allow|s|*.example.com||"), cases{allowed: {"http://a.b.example.com/"}, refused: {"http://example.com/"}})
	testkit.Expect(t, parse(t, "deny|s|*.example.com||"), cases{refused: {"http://example.com/"}})
}

func TestAgainstALinearReference(t *testing.T) {
	r, answers := testkit.Seeded(1), map[bool]int{}
	host := func() string { return testkit.Several(r, 2, "a.", "b.") + "example" }
	for range 300 {
		var lines []string
		for range testkit.Pick(r, 2, 5, 120) {
			path := testkit.Pick(r, "/", "*") + testkit.Several(r, 4, "a", "B", "b/", "*") + testkit.Pick(r, "a", "b", "bb*")
			lines = append(lines, strings.Join([]string{
				testkit.Pick(r, "allow", "allow", "deny"), testkit.Pick(r, "", "s"), testkit.Pick(r, host(), host(), "*."+host(), "*"),
				testkit.Pick(r, "", "i"), testkit.Pick(r, path, path, path, path, path, path, path, ""),
			}, "|"))
		}
		s, want, lean := parse(t, lines...), reference(lines), slices.Clone(lines)
		for _, f := range s.Lint() {
			if strings.HasSuffix(f.Message, "; remove it") {
				lean[f.Line-1] = ""
			}
		}
		linted := parse(t, lean...)
		for range 40 {
			h, path := testkit.Several(r, 1, "c.")+host(), "/"+testkit.Several(r, 5, "a", "b", "B", "b/")
			v := urlvalue.Parse("http://" + h + path)
			got := s.Classify(v) == allowed
			if answers[got]++; got != want(h, path) || linted.Classify(v) != s.Classify(v) {
				t.Fatalf("%s on %q: got %v, and %v after following Lint", v, lines, got, linted.Classify(v))
			}
		}
	}
	if answers[true] < 1000 || answers[false] < 1000 {
		t.Errorf("the cases are one-sided: %v", answers)
	}
}

func TestLargeSets(t *testing.T) {
	const n = 30_000
	for _, format := range []string{"deny|s|host%d.example.com|i|/images/*", "deny||example.com||/dir%d/*", "deny||*||*/file%d.png"} {
		t.Run(format, func(t *testing.T) {
			var file string
			for i := range n / 100 {
				var b strings.Builder
				for j := range 100 {
					fmt.Fprintf(&b, format+"\n", 100*i+j)
				}
				file += b.String()
			}
			if size := testkit.Retained(func() *camo.Ruleset { return parse(t, file) }) / n; size > 80 {
				t.Errorf("%s: %.0f bytes a rule", format, size)
			}
			s := parse(t, file, file)
			if findings := s.Lint(); s.Len() != 2*n || len(findings) != n {
				t.Errorf("%s: %d rules, %d findings", format, s.Len(), len(findings))
			}
			if allocations := testing.AllocsPerRun(10, func() { s.Classify(urlvalue.Parse("https://host7.example.com/images/file7.png")) }); allocations != 0 {
				t.Errorf("%s: %v allocations", format, allocations)
			}
		})
	}
}

func TestOnlyADenyRuleTakesWhatCapitalsJoin(t *testing.T) {
	rules, err := camo.Parse(strings.NewReader("allow||a.example|i|/images/*\ndeny||a.example|i|*/admin*"))
	if err != nil {
		t.Fatal(err)
	}
	testkit.Expect(t, rules, testkit.Cases{
		verdict.Match:     {"https://a.example/IMAGES/a"},
		verdict.NotAMatch: {"https://a.example/ımages/a", "https://a.example/images/admın"},
	})
}

func TestExplainNamesTheFirstRuleThatAllows(t *testing.T) {
	rules := parse(t, "allow||a.example||", "allow||a.example||")
	if got := rules.Explain(urlvalue.Parse("https://a.example/")).Rule; !strings.HasPrefix(got, "line 1:") {
		t.Errorf("got %q, want line 1", got)
	}
}
