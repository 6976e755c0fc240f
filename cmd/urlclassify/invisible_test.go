package main

import (
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"testing"
)

// invisibles has a direction mark, a soft hyphen, a word joiner, a joiner, a variation selector, a tag, a
// Hangul filler, a combining grapheme joiner and a blank Braille cell.
const invisibles = "\u200e\u00ad\u2060\u200d\ufe0f\U000e0001\u3164\u034f\u2800"

// filesWithAPath has a file of each format, with a gap in its second line, and the command that loads the file.
var filesWithAPath = []struct{ name, format, file, command string }{
	{"allow list", "allowlist", "a.example\n!a.example/admin%s\n", "check --allow-file"},
	{"block list", "blocklist", "b.example\na.example/admin%s\n", "check --block-file"},
	{"block list, address", "blocklist", "b.example\nhttp://192.0.2.1:8080/admin%s\n", "check --block-file"},
	{"go-camo", "camo", "# Ours\ndeny|s|a.example|i|/admin%s\n", "filter --rules"},
	{"go-camo, after a star", "camo", "# Ours\ndeny||a.example||*.exe%s\n", "filter --rules"},
	{"Haketilo", "haketilo", "# Ours\nhttps://a.example/admin%s value\n", "patterns --rules"},
	{"categories", "category", "pattern,category\na.example/admin%s,A\n", "categories --rules"},
	{"categories, query", "category", "pattern,category\nhttps://a.example?v=1%s,A\n", "categories --rules"},
	{"redirect, from", "wildcard", "# Ours\nhttps://a.example/old%s /new\n", "rewrite --rules"},
	{"redirect, to", "wildcard", "# Ours\nhttps://a.example/old https://b.example/new%s 302\n", "rewrite --rules"},
}

func TestAnInvisibleCharacterAfterAPathIsReported(t *testing.T) {
	for _, row := range filesWithAPath {
		for _, r := range invisibles {
			t.Run(fmt.Sprintf("%s %U", row.name, r), func(t *testing.T) {
				file := write(t, "rules", fmt.Sprintf(row.file, string(r)))
				findings, _, status := execute("", "lint", "--format", row.format, file)
				if status != someDoNot {
					t.Errorf("lint exits with %d, want 1", status)
				}
				_, warnings, _ := execute("", append(strings.Fields(row.command), file, "https://a.example/")...)
				for _, got := range []string{findings, warnings} {
					expectParts(t, got, "line 2: ", fmt.Sprintf("invisible character %U", r), url.PathEscape(string(r)))
					if strings.ContainsRune(got, r) {
						t.Errorf("the character is not escaped in %+q", got)
					}
				}
			})
		}
	}
}

func TestAPathThatIsSpelledOutIsNotReported(t *testing.T) {
	for _, row := range filesWithAPath {
		for _, text := range []string{"%E2%80%8E", "é"} {
			t.Run(row.name+" "+text, func(t *testing.T) {
				expectCleanFile(t, row.format, fmt.Sprintf(row.file, text))
			})
		}
	}
}

func TestAnInvisibleCharacterThatChangesNothingIsNotReported(t *testing.T) {
	for format, file := range map[string]string{
		"blocklist": "a\u00ad.example/admin\u200b # why\u200e\n",
		"camo":      "deny||a\u00ad.example||\u200b/admin\ufeff\n# why\u200e\n",
		"haketilo":  "https://a\u00ad.example/admin?\u200e value\u200e\n",
		"category":  "url,category,note\nhttps://a\u00ad.example/admin\u200b,A,\u200e\n",
		"wildcard":  "https://a\u00ad.example/old https://b.example/new\n",
	} {
		t.Run(format, func(t *testing.T) { expectCleanFile(t, format, file) })
	}
}

func TestAnInvisibleCharacterInAFolderIsReportedWithItsFile(t *testing.T) {
	folder := filepath.Dir(filepath.Dir(write(t, "games/urls", "a.example/x\na.example/y\u200e\n")))
	_, warnings, _ := execute("", "categories", "--rules", folder, "https://a.example/")
	expectParts(t, warnings, "line 2: games/urls: ", "U+200E")
}

func TestAnInvisibleCharacterInAGroupIsReported(t *testing.T) {
	table := write(t, "table.csv", "a.example,A\n")
	policy := write(t, "policy.csv", "1,A,block,pupils\u200e\n")
	_, warnings, _ := execute("", "categories", "--rules", table, "--policy", policy, "https://a.example/")
	expectParts(t, warnings, `the group "pupils\u200e"`)
}

func TestErrorsEscapeInvisibleCharactersAndResultsKeepThem(t *testing.T) {
	_, errs, _ := execute("", "filter", "--rules", write(t, "rules", "deny\ufe0f||a.example||\n"))
	expectParts(t, errs, `"deny\ufe0f"`)
	out, _, _ := execute("", "patterns", "--rules", write(t, "rules", "https://a.example/ ❤\ufe0f\n"), "https://a.example/")
	expectParts(t, out, "❤\ufe0f")
}

func TestWarningsOfARuleFileAreCut(t *testing.T) {
	for rules, wantLines := range map[int]int{maxWarnings: maxWarnings, maxWarnings + 5: maxWarnings + 1} {
		file := write(t, "rules", strings.Repeat("deny||a.example||/x\u200e\n", rules))
		_, warnings, _ := execute("", "filter", "--rules", file, "https://a.example/")
		if got := strings.Count(warnings, "\n"); got != wantLines {
			t.Errorf("%d rules: got %d lines, want %d", rules, got, wantLines)
		}
	}
}

func expectCleanFile(t *testing.T, format, file string) {
	t.Helper()
	if out, errs, status := execute("", "lint", "--format", format, write(t, "rules", file)); status != allMatch {
		t.Errorf("%+q: got %q, %q, %d; want no finding", file, out, errs, status)
	}
}

func expectParts(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("got %q, want it to contain %q", got, part)
		}
	}
}
