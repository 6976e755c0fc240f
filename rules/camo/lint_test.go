package camo_test

import (
	"slices"
	"strings"
	"testing"
)

func TestLint(t *testing.T) {
	var got []string
	for _, f := range parse(t,
		"deny|s|a.example||", "deny|s|A.example||/*", "deny||b.a.example||/x", "allow||*.a.example||", "allow|s|co.uk||",
		"deny||c.example||/x/y*z", "deny||c.example|i|/X/*", "deny||d.example|i|/x/y", "deny||d.example||/x/*", "deny||*.e.example||", "deny||e.example||", "deny|s|f.e.example||",
	).Lint() {
		got = append(got, f.String())
	}
	want := []string{
		"line 2: this is a duplicate of line 1: deny|s|a.example||; remove it",
		"line 3: this rule is covered by the broader line 1: deny|s|a.example||; remove it",
		"line 4: this allow rule is cancelled completely by line 1: deny|s|a.example||; remove it, or narrow the deny rule",
		`line 5: this allows all of the public suffix "co.uk", under which anyone can register; name the domains that you mean`,
		"line 6: this rule is covered by the broader line 7: deny||c.example|i|/x/*; remove it",
		"line 12: this rule is covered by the broader line 10: deny||*.e.example||; remove it",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestLintKnowsWildcardSuffixes(t *testing.T) {
	if findings := parse(t, "allow|s|np||", "allow|s|kawasaki.jp||", "allow|s|example.co.uk||").Lint(); len(findings) != 2 || findings[1].Line != 2 {
		t.Errorf("got %v", findings)
	}
}

func TestLintComparesPaths(t *testing.T) {
	for _, row := range []struct{ name, wide, narrow, want string }{
		{"a star is every path", "deny||a.example||*", "deny||a.example||/x", "line 2: this rule is covered"},
		{"a star is like no path", "deny||a.example||", "deny||a.example||*", "line 2: this is a duplicate"},
		{"a star is like a slash and a star", "deny||a.example||/*", "deny||a.example||*", "line 2: this is a duplicate"},
		{"letter case is nothing to digits", "deny||a.example||/1/*", "deny||a.example|i|/1/x", "line 2: this rule is covered"},
		{"letter case counts for letters", "deny||a.example||/y/*", "deny||a.example|i|/y/x", ""},
	} {
		t.Run(row.name, func(t *testing.T) {
			var got string
			for _, f := range parse(t, row.wide, row.narrow).Lint() {
				got += f.String()
			}
			if !strings.HasPrefix(got, row.want) || (got == "") != (row.want == "") {
				t.Errorf("%s and %s: got %q, want %q", row.wide, row.narrow, got, row.want)
			}
		})
	}
}
