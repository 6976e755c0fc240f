package main

import (
	"errors"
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

func TestRulesMayBeAFolder(t *testing.T) {
	folder := filepath.Dir(filepath.Dir(write(t, "games/urls", "a.example/f?n=1\n")))
	if out, errs, _ := execute("", "categories", "--rules", folder, "https://a.example/f?n=1"); !strings.HasSuffix(out, "\tgames\tgames/urls, line 1: a.example/f?n=1\n") {
		t.Errorf("got %q, %q", out, errs)
	}
}

func TestAPlaceholderThatStaysLiteralIsPointedOut(t *testing.T) {
	file := write(t, "redirects", "https://a.example/old/* /new/:splat\nhttps://*.a.example/u/:id/x /users/:id\nhttps://a.example/b /c/:splat\nhttps://a.example/:x /y:z\n")
	out, _, status := execute("", "lint", "--format", "wildcard", file)
	want := []string{`line 2: ":id" stands for itself, and is no placeholder; write "*" in FROM and "${2}" in TO`, `line 3: ":splat" stands for itself`}
	if !slices.EqualFunc(slices.Collect(strings.Lines(out)), want, strings.HasPrefix) || status != someDoNot {
		t.Errorf("got %q, %d", out, status)
	}
	if _, errs, _ := execute("", "rewrite", "--rules", file, "https://a.example/"); !strings.Contains(errs, want[0]) {
		t.Errorf("got %q", errs)
	}
}
