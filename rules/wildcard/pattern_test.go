package wildcard_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/wildcard"
)

type corpusCase struct {
	Pattern, Input string
	Matches        bool
	Captures       []string
	Insensitive    bool `json:"case-insensitive"`
}

func TestCloudflareCases(t *testing.T) {
	matching, capturing := testkit.CorpusCases[corpusCase](t, "wildcard-matching.json"), testkit.CorpusCases[corpusCase](t, "wildcard-captures.json")
	if len(matching) != 293 || len(capturing) != 20 {
		t.Errorf("read %d and %d cases", len(matching), len(capturing))
	}
	for _, c := range append(matching, capturing...) {
		t.Run(fmt.Sprintf("%.30q on %.30q", c.Pattern, c.Input), func(t *testing.T) {
			p := wildcard.MustCompile(c.Pattern, wildcard.Options{CaseSensitive: !c.Insensitive, Question: true, MaxStars: -1})
			got, ok := p.Captures(c.Input)
			if want := c.Matches || c.Captures != nil; p.Match(c.Input) != want || ok != want || c.Captures != nil && !slices.Equal(got, c.Captures) {
				t.Errorf("%+v: got %q, %v", c, got, ok)
			}
		})
	}
}

func TestMatch(t *testing.T) {
	const agent = "mozilla/5.0 (Macintosh; Intel Mac OS X 14.5; rv:128.0) Gecko/20100101 Firefox/128.0"
	for _, c := range []struct {
		pattern, input string
		loose, strict  bool
	}{
		{"test", "TesT", true, false}, {"test", "tests", false, false}, {"é", "É", false, false}, {"@[", "`{", false, false},
		{"Mozilla/*Macintosh; Intel Mac OS *Gecko/*Firefox/*", agent, true, false},
		{"https://example.com/*/t*st", "https://example.com/en/test", true, true},
		{"https://example.com/*/t*st", "https://example.com/blog/trust", true, true},
		{`\*\\?`, `*\?`, true, true}, {`\*`, "a", false, false}, {"?", "a", false, false}, {"\xff*\x00", "\xff\x00", true, true}, {"a\x00", "a", false, false}, {"", "", true, true},
	} {
		t.Run(fmt.Sprintf("%.30q on %.30q", c.pattern, c.input), func(t *testing.T) {
			loose, strict := wildcard.MustCompile(c.pattern, wildcard.Options{}), wildcard.MustCompile(c.pattern, wildcard.Options{CaseSensitive: true})
			gotLoose, gotStrict := loose.Match(c.input), strict.Match(c.input)
			if gotLoose != c.loose || gotStrict != c.strict {
				t.Errorf("%q on %q: got %v, and case-sensitive %v; want %v and %v", c.pattern, c.input, gotLoose, gotStrict, c.loose, c.strict)
			}
			if n := testing.AllocsPerRun(5, func() { loose.Match(c.input) }); n != 0 {
				t.Errorf("%q on %q: got %v allocations, want 0", c.pattern, c.input, n)
			}
		})
	}
	for name, p := range map[string]*wildcard.Pattern{"nil": nil, "zero": {}} {
		t.Run(name, func(t *testing.T) {
			if _, err := p.Replace("", ""); p.Match("") || err == nil {
				t.Error("an unbuilt pattern matches")
			}
		})
	}
}

func TestCompileErrors(t *testing.T) {
	for pattern, want := range map[string]string{`a\`: "ends in a backslash", `\a`: "not an escape", `\?`: "not an escape", strings.Repeat("*a", 9): "9 stars, over the limit of 8"} {
		t.Run(pattern, func(t *testing.T) {
			_, err := wildcard.Compile(pattern, wildcard.Options{})
			testkit.ErrorHas(t, err, want)
		})
	}
	_, err := wildcard.Compile("*a*", wildcard.Options{MaxStars: 1})
	testkit.ErrorHas(t, err, "limit of 1")
	if !wildcard.MustCompile(strings.Repeat(`*\*`, 8), wildcard.Options{}).Match("********") {
		t.Error("literal stars count against the limit")
	}
}

func TestReplace(t *testing.T) {
	p := wildcard.MustCompile("https://example.com/*/t*st", wildcard.Options{})
	for input, want := range map[string]string{
		"https://example.com/UK/test": "https://UK.example.com/test $1", "https://example.com/images/toast": "https://images.example.com/toast $1",
		"https://example.com/other.example/x/test": "https://other.example/x.example.com/test $1", "other": "other",
	} {
		t.Run(input, func(t *testing.T) {
			if got, err := p.Replace(input, "https://${1}.example.com/t$2st $$1"); got != want || err != nil {
				t.Errorf("%s: got %q, %v; want %q", input, got, err, want)
			}
		})
	}
	for _, template := range []string{"$", "$a", "${1", "${}", "$0", "${3}", "$12", "${99999999999999999999}"} {
		t.Run(template, func(t *testing.T) {
			_, err := p.Replace("no match", template)
			testkit.ErrorHas(t, err, "wildcard: template ")
		})
	}
}

func TestAgainstRegexp(t *testing.T) {
	r, matches := testkit.Seeded(1), 0
	for range 2000 {
		pattern, strict := testkit.Several(r, 6, "a", "B", "/", "*", "*", "?", "aaaaBaaa"), r.IntN(2) == 0
		p := wildcard.MustCompile(pattern, wildcard.Options{CaseSensitive: strict, Question: true})
		expression := regexp.MustCompile(map[bool]string{false: "(?i)"}[strict] + "^" + strings.NewReplacer("*", "(.*?)", "?", "(.)").Replace(pattern) + "$")
		for range 20 {
			input := testkit.Several(r, 8, "a", "A", "b", "B", "/", "aaaaBaaa")
			want := expression.FindStringSubmatch(input)
			if got, ok := p.Captures(input); ok != (want != nil) || ok && !slices.Equal(got, want[1:]) {
				t.Fatalf("%q on %q: got %q, want %q", pattern, input, got, want)
			}
			matches += min(1, len(want))
		}
	}
	if matches < 2000 {
		t.Errorf("only %d matches", matches)
	}
}
