package allowlist_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/urltest"
)

func TestLint(t *testing.T) {
	for entries, want := range map[string]string{
		"/** **.example.com http://localhost:* com.example.app:/done pr-*.example.org mailto: 10.0.0.0/8 !ads.example.com !/admin !10.1.0.0/16": "",
		"https://** !**.example.com": "", "me.github.io *.me.github.io *.localhost / example.com/?": "",

		"example.com HTTPS://Example.com":               "line 2: HTTPS://Example.com: this is a duplicate of example.com (line 1); remove it",
		"/** !/a !/A/":                                  "line 3: !/A/: this is a duplicate of !/a (line 2); remove it",
		"a.example.com **.example.com":                  "line 1: a.example.com: this entry adds nothing beside **.example.com (line 2); remove it",
		"10.0.0.0/9 10.128.0.0/9 10.0.0.0/8":            "line 3: 10.0.0.0/8: this entry adds nothing beside 10.0.0.0/9 (line 1) and 10.128.0.0/9 (line 2); remove it",
		"https://** !a.example.com !*.example.com":      "line 2: !a.example.com: this entry adds nothing beside !*.example.com (line 3); remove it",
		"/a **.example.com !example.com !*.example.com": "line 2: **.example.com: this allow entry is cancelled whole by !example.com (line 3) and !*.example.com (line 4), since a deny entry always wins; for an exception,",
		"**.example.com !ads.exmaple.com":               "line 2: !ads.exmaple.com: this denies nothing that an allow entry covers; correct its spelling, or remove it",
		"":                                              "the list has no allow entry",
		"!/a":                                           "the list has no allow entry|line 1: !/a: this denies nothing",
		"*.github.io *-team.vercel.app **.com **.np":    "such as stranger.github.io|such as stranger-team.vercel.app|such as stranger.com|such as stranger.stranger.np",
		"example.com/":                                  `only the root; write "example.com/?" if that is meant`,
		"**.example.com !tracker.*":                     "line 2: !tracker.*: it could not be decided",
	} {
		findings, wants := list(entries).Lint(), strings.FieldsFunc(want, func(r rune) bool { return r == '|' })
		if !slices.EqualFunc(findings, wants, func(f allowlist.Finding, want string) bool {
			return strings.Contains(fmt.Sprintf("line %d: %s: %s", f.Line, f.Entry, f.Message), want)
		}) {
			t.Errorf("%s: got %v, want %q", entries, findings, wants)
		}
	}
	l, _ := allowlist.Parse(strings.NewReader("# hosts\na.example\n\nb.example a.example"))
	if f := l.Lint(); len(f) != 1 || f[0].Line != 4 || f[0].Entry != "a.example" {
		t.Errorf("got %v", f)
	}
}

func TestFollowingLintChangesNoAnswer(t *testing.T) {
	r, removals := urltest.Seeded(7), 0
	for range 200 {
		entries := ordinaryEntries(r, 12)
		l, lean := allowlist.MustNew(entries...), slices.Clone(entries)
		for _, f := range l.Lint() {
			if strings.HasSuffix(f.Message, "remove it") {
				lean[f.Line-1], removals = "", removals+1
			}
		}
		linted := list(strings.Join(lean, " "))
		if d := allowlist.Compare(l, linted); d.Gained != nil || d.Lost != nil || d.Undecided {
			t.Fatalf("%v → %v: %+v", l, linted, d)
		}
		checkDiff(t, l, linted, allowlist.Diff{}, universeValues())
	}
	if removals < 200 {
		t.Errorf("only %d entries were removed", removals)
	}
}
