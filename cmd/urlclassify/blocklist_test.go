package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// write returns the name of a new file.
func write(t *testing.T, name, text string) string {
	t.Helper()
	name = filepath.Join(t.TempDir(), name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o700), os.WriteFile(name, []byte(text), 0o600)); err != nil {
		t.Fatal(err)
	}
	return name
}

func TestBlockFile(t *testing.T) {
	block := "--block-file " + samples + "blocked.txt "
	odd, empty := write(t, "odd", "@@|ads.example.com^\n/x/\n"), write(t, "empty", "# nothing\n")
	for args, want := range map[string]string{
		"check " + block + "http://a.example:1/ /a ftp://a.example/":           "MATCH\thttp://a.example:1/\nNOT_A_MATCH\t\"/a\"\trelative-url\nNOT_A_MATCH\t\"ftp://a.example/\"\tscheme-not-allowed\n",
		"check " + block + "https://x.tracker.example/":                        "\trule-denied\t" + samples + "blocked.txt, line 3: tracker.example\n",
		"check " + block + "--allow /**,myapp: /a myapp://Tracker.example":     "MATCH\t/a\nNOT_A_MATCH\t\"myapp://Tracker.example\"\trule-denied",
		"check " + block + "--relative --host **.example /a //tracker.example": "MATCH\t/a\nNOT_A_MATCH\t\"//tracker.example\"\trule-denied",
		"explain " + block + "https://203.0.113.9/":                            "blocked.txt, line 5: 203.0.113.0/24\n",
		"check " + block + "--block-file " + odd + " https://ads.example.com/": "MATCH\thttps://ads.example.com/\nurlclassify: 1 line of the block list was skipped",
		"check --block-file " + empty + " https://a.example/":                  "has no rules",
		"check --block-file " + write(t, "page", "<html>") + " /":              "page: 1 of its 1 rules cannot be used, and it seems to be an HTML page",
		"check --allow-file " + samples + "blocked.txt /":                      "--block-file",
		"lint --format blocklist " + odd:                                       `line 2: ` + odd + `: "/x/": this is a regular expression`,
	} {
		if out, errs, _ := execute("", strings.Fields(args)...); !strings.Contains(out+errs, want) {
			t.Errorf("%s: got %q, %q", args, out, errs)
		}
	}
	if out, errs, status := execute("", "check", "--quiet", "--block-file", odd, "https://a.example/"); out+errs != "" || status != allMatch {
		t.Errorf("got %q, %q, %d", out, errs, status)
	}
}

func TestHowABlockListIsRead(t *testing.T) {
	names, allowed := write(t, "names", "a.example\nb.example\nc.example\n"), write(t, "allowed", "b.example\n")
	more, suffix := write(t, "more", "c.example\na.example/x\n"), write(t, "suffix", "gov.tw\n")
	check := "check --block-file " + names
	const misleads = `line 1: %s: "gov.tw": this is a public suffix`
	for _, row := range []struct {
		name, args string
		status     int
		errs       string // "" for none
	}{
		{"subdomains", check + " https://x.a.example/", someDoNot, ""},
		{"exact names", check + " --exact-names https://x.a.example/", allMatch, ""},
		{"exact names alone allow no relative link", check + " --exact-names --except-file " + allowed + " /a", someDoNot, ""},
		{"beside an allow list", check + " --allow **.example --exact-names --except-file " + allowed + " https://b.example/", allMatch, ""},
		{"exceptions", check + " --except-file " + allowed + " https://x.b.example/", allMatch, ""},
		{"other blocks stay", check + " --except-file " + allowed + " https://a.example/", someDoNot, ""},
		{"exact exceptions", "check --exact-names --block-file " + write(t, "domain", "||b.example^") + " --except-file " + allowed + " https://x.b.example/", someDoNot, ""},
		{"two files of exceptions", check + " --except-file " + allowed + " --exact-names --except-file " + more + " https://b.example/ https://c.example/", allMatch,
			`1 line of the block list was skipped; "urlclassify lint --format blocklist FILE --except-file FILE --exact-names" lists them`},
		{"exceptions to an empty download", "check --block-file " + write(t, "empty", "") + " --except-file " + allowed + " https://a.example/", allMatch, "has no rules"},
		{"lint of an empty list", "lint --format blocklist " + write(t, "comments", "# nothing"), someDoNot, ""},
		{"a missing file of exceptions", check + " --except-file nowhere /", couldNotRun, "nowhere"},
		{"exceptions to nothing", "check --except-file " + allowed + " /", couldNotRun, "need --block-file"},
		{"exact names of nothing", "check --exact-names /", couldNotRun, "need --block-file"},
		{"a finding", "check --block-file " + suffix + " https://a.example/", allMatch, fmt.Sprintf(misleads, suffix)},
		{"a finding, quietly", "check --quiet --block-file " + suffix + " https://a.example/", allMatch, ""},
		{"lint with a finding", "lint --format blocklist " + suffix, someDoNot, ""},
		{"lint with exact names", "lint --format blocklist --exact-names " + suffix, allMatch, ""},
		{"lint with exceptions", "lint --format blocklist " + names + " --except-file " + more, someDoNot, ""},
		{"lint of another format", "lint --format camo --exact-names " + names, couldNotRun, "go with --format blocklist"},
	} {
		t.Run(row.name, func(t *testing.T) {
			out, errs, status := execute("", strings.Fields(row.args)...)
			if status != row.status || !strings.Contains(errs, row.errs) || (errs == "") != (row.errs == "") {
				t.Errorf("%s: got %q, %q and status %d; want %q and status %d", row.args, out, errs, status, row.errs, row.status)
			}
		})
	}
}

func TestCheckPrintsTwentyFindingsOfABlockList(t *testing.T) {
	for findings, wantLines := range map[int]int{20: 20, 21: 21, 30: 21} {
		_, errs, _ := execute("", "check", "--block-file", write(t, "list", strings.Repeat("ad.*\n", findings)), "/")
		if strings.Count(errs, "\n") != wantLines || strings.Contains(errs, "and more") != (findings > 20) {
			t.Errorf("%d findings: got %q, want %d lines", findings, errs, wantLines)
		}
	}
}

func TestSkippedLinesOfAFolderAreCounted(t *testing.T) {
	for text, want := range map[string]string{"a.example\n": "", "a.example\nb.example\na b\nc d\n": "urlclassify: 2 lines or files of the folder were skipped"} {
		folder := filepath.Dir(filepath.Dir(write(t, "games/domains", text)))
		_, errs, status := execute("", "categories", "--rules", folder, "https://a.example/")
		if got, _, _ := strings.Cut(errs, ";"); got != want || status != allMatch {
			t.Errorf("%q: got %q and status %d, want %q", text, errs, status, want)
		}
	}
}

func TestAFileOfAFolderThatIsNotReadIsCounted(t *testing.T) {
	for _, unread := range []string{"domains.gz", "domains.1.gz", "domains.txt"} {
		t.Run(unread, func(t *testing.T) {
			games := filepath.Dir(write(t, "games/domains.0", "a.example\n"))
			if err := os.WriteFile(filepath.Join(games, unread), []byte("b.example\n"), 0o600); err != nil {
				t.Fatal(err)
			}
			_, errs, _ := execute("", "categories", "--rules", filepath.Dir(games), "https://b.example/")
			if want := "1 line or file of the folder was skipped"; !strings.Contains(errs, want) {
				t.Errorf("got %q, want %q", errs, want)
			}
		})
	}
}

func TestRulesMayBeAFolder(t *testing.T) {
	folder := filepath.Dir(filepath.Dir(write(t, "games/urls", "a.example/f?n=1\n")))
	if out, errs, _ := execute("", "categories", "--rules", folder, "https://a.example/f?n=1"); !strings.HasSuffix(out, "\tgames\tgames/urls, line 1: a.example/f?n=1\n") {
		t.Errorf("got %q, %q", out, errs)
	}
}

func TestAPlaceholderThatStaysLiteralIsPointedOut(t *testing.T) {
	file := write(t, "redirects", "https://a.example/old/* /new/:splat\nhttps://*.a.example/u/:id/x /users/:id\nhttps://a.example/b /c/:splat\nhttps://a.example/:x /y:z\n")
	out, _, status := execute("", "lint", "--format", "wildcard", file)
	want := []string{`line 2: ":id" is literal text, and not a placeholder; write "*" in FROM and "${2}" in TO`, `line 3: ":splat" is literal text`}
	if !slices.EqualFunc(slices.Collect(strings.Lines(out)), want, strings.HasPrefix) || status != someDoNot {
		t.Errorf("got %q, %d", out, status)
	}
	if _, errs, _ := execute("", "rewrite", "--rules", file, "https://a.example/"); !strings.Contains(errs, want[0]) {
		t.Errorf("got %q", errs)
	}
}

func TestExceptionsDoNotHideThatABlockFileHasOnlyComments(t *testing.T) {
	header, allowed := write(t, "header", "# Title: ads\n\n"), write(t, "allowed", "a.example\n")
	_, errs, _ := execute("", "check", "--block-file", header, "--except-file", allowed, "https://b.example/")
	if !strings.Contains(errs, "no rules") {
		t.Errorf("got %q, want a warning", errs)
	}
}

func TestAMissingBlockFileIsNamed(t *testing.T) {
	for _, args := range []string{"check --block-file missing.txt https://a.example/", "lint --format blocklist missing.txt"} {
		t.Run(args, func(t *testing.T) {
			if _, errs, status := execute("", strings.Fields(args)...); !strings.Contains(errs, "open missing.txt") || status != couldNotRun {
				t.Errorf("got %q, %d", errs, status)
			}
		})
	}
}
