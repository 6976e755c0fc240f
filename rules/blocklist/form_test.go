package blocklist_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func bytesForEachLine(t *testing.T, line func(i int) string) float64 {
	t.Helper()
	const lines = 20_000
	var file strings.Builder
	for i := range lines {
		file.WriteString(line(i) + "\n")
	}
	return testkit.Retained(func() *blocklist.List { return parse(t, file.String()) }) / lines
}

func TestNamesInCapitalsCostNoMoreToKeep(t *testing.T) {
	lower := bytesForEachLine(t, func(i int) string { return fmt.Sprintf("site%d.example", i) })
	for _, format := range []string{"SITE%d.EXAMPLE", "Site%d.Example", "0.0.0.0 SITE%d.example", "||SITE%d.EXAMPLE^"} {
		t.Run(format, func(t *testing.T) {
			if got := bytesForEachLine(t, func(i int) string { return fmt.Sprintf(format, i) }); got > lower+2 {
				t.Errorf("got %.0f bytes a name, want %.0f as in lower case", got, lower)
			}
		})
	}
	t.Run("digits in any place", func(t *testing.T) {
		digitsToLetter := strings.NewReplacer("0", "A")
		got := bytesForEachLine(t, func(i int) string { return digitsToLetter.Replace(fmt.Sprintf("%015b.X", i)) })
		if got > lower+4 {
			t.Errorf("got %.0f bytes a name, want about %.0f as in lower case", got, lower)
		}
	})
}

func TestARepeatedRuleIsKeptOnce(t *testing.T) {
	for name, line := range map[string]func(int) string{
		"the same line":     func(int) string { return "0.0.0.0 a.example" },
		"two lines in turn": func(i int) string { return []string{"a.example", "||a*.example^", "@@|a.example^"}[i%3] },
		"other addresses":   func(i int) string { return fmt.Sprintf("10.0.%d.%d a.example", i/256, i%256) },
	} {
		t.Run(name, func(t *testing.T) {
			if got := bytesForEachLine(t, line); got > 1 {
				t.Errorf("got %.0f bytes a line, want less than 1", got)
			}
		})
	}
}

func TestARuleIsQuotedAsItWasWritten(t *testing.T) {
	long := strings.Repeat("a", 60) + ".example"
	for _, row := range []struct{ file, host, want string }{
		{"A1.EXAMPLE", "a1.example", "line 1: A1.EXAMPLE"},
		{"||aZ.Example^$Important", "az.example", "line 1: ||aZ.Example^$Important"},
		{"A" + long, "a" + long, "line 1: A" + long},
		{long + ".A", long + ".a", "line 1: " + long + ".A"},
		{"0.0.0.0 b.example a.example\n0.0.0.0 a.example c.example", "a.example", "line 1: 0.0.0.0 b.example a.example"},
		{"||a.example^\na.example\n||a.example^$badfilter", "a.example", "line 2: a.example"},
	} {
		t.Run(row.file, func(t *testing.T) {
			testkit.Explains(t, parse(t, row.file).Restrict(anything).(verdict.Explainer), "https://"+row.host, verdict.RuleDenied, "file 1, "+row.want)
		})
	}
}
