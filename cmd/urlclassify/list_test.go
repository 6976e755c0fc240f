package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestAllowFlags(t *testing.T) {
	const file = samples + "allow.txt"
	for args, want := range map[string]string{
		"check --allow a.example --allow myapp:,!/x https://a.example/ myapp://Item myapp:/x": "MATCH\thttps://a.example/\nMATCH\tmyapp://Item\nNOT_A_MATCH\t\"myapp:/x\"\trule-denied\n",
		"check --allow-file " + file + " --allow !/x --base /a/ b /x":                         "MATCH\t/a/b\nNOT_A_MATCH\t\"/x\"\trule-denied\n",
		"check --json --allow-file " + file + " /a":                                           `"rule":"line 2: /**"}`,
		"explain --allow-file " + file + " https://ads.example.com/":                          "rule           line 7: !ads.example.com\n",
		"explain --allow **.example.com https://example.com/":                                 "rule           **.example.com\n",
		"explain --allow **.example.com https://example.com:1/":                               "rule           **.example.com\n",
		"check --allow a.example --host b --absolute x":                                       "--absolute cannot be mixed",
		"check --allow-file " + samples + "filter.txt x":                                      "filter.txt: allowlist: line 2: ",
	} {
		if out, errs, _ := execute("", strings.Fields(args)...); !strings.Contains(out+errs, want) {
			t.Errorf("%s: got %q, %q", args, out, errs)
		}
	}
}

func TestDiff(t *testing.T) {
	file := filepath.Join(t.TempDir(), "new")
	if err := os.WriteFile(file, []byte("# hosts\n**.example.com\nmyapp://Item\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		old, flag, want string
		status          int
	}{
		{"example.com, *.**.example.com, myapp://item", "--", "", allMatch},
		{"*.example.com myapp://item", "--", "+ https://example.com/\tnew, line 2: **.example.com\n", someDoNot},
		{"**.example.com\n!ads.example.com\n/a", "--", "+ myapp://item/\tnew, line 3: myapp://Item\n+ https://ads.example.com/\tstandard input, line 2: !ads.example.com\n- /a\tstandard input, line 3: /a\n", someDoNot},
		{"https://** myapp:", "--gained", "", allMatch},
		{"**.example.com myapp://item /a", "--json", `{"change":"lost","url":"/a","file":"-","line":1,"entry":"/a"}` + "\n", someDoNot},
		{"**.example.com myapp://item !tracker.*", "--", "could not be decided", couldNotRun},
		{"*", "--", "standard input: allowlist: line 1: ", couldNotRun},
	} {
		out, errs, status := execute(c.old, "diff", c.flag, "-", file)
		if out = strings.ReplaceAll(out, file, "new"); status != c.status || status != couldNotRun && out+errs != c.want || !strings.Contains(out+errs, c.want) {
			t.Errorf("%q: got %q, %q, %d", c.old, out, errs, status)
		}
	}
	if _, errs, status := execute("", "diff", "-", "-"); !strings.Contains(errs, "two files") || status != couldNotRun {
		t.Errorf("got %q, %d", errs, status)
	}
}

func TestDiffGainedIgnoresAnUndecidedLoss(t *testing.T) {
	file := filepath.Join(t.TempDir(), "old")
	if err := os.WriteFile(file, []byte("**.example.com"), 0o600); err != nil {
		t.Fatal(err)
	}
	for flag, want := range map[string]int{"--gained": allMatch, "--json": couldNotRun} {
		if _, errs, status := execute("**.example.com !tracker.*", "diff", flag, file, "-"); status != want {
			t.Errorf("%s: got %d, %q", flag, status, errs)
		}
	}
}

func TestCheckAndExplainWarnOfFindings(t *testing.T) {
	file := filepath.Join(t.TempDir(), "deny")
	if err := os.WriteFile(file, []byte("!**.a.example\n\n!bad.example\n!10.0.0.0/8;192.168.0.0/16\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for args, want := range map[string][]string{
		"check --allow /**,!/admin/{id} /a":                       {`urlclassify: --allow: !/admin/{id}: "{" is literal text`},
		"explain --allow example.com:80 /a":                       {"https on port 80"},
		"check --allow-file " + file + " /a":                      {"deny: line 4: !10.0.0.0/8: "},
		"check --allow https://** --allow-file " + file + " /a":   {"deny: line 4: !10.0.0.0/8: ", "deny: line 3: !bad.example: this leaves www.bad.example"},
		"check --quiet --allow example.com:80 /a":                 nil,
		"check --allow **.example.com,www.example.com /a":         nil,
		"check /a --allow " + strings.Repeat("a.example:80,", 30): append(make([]string, 20), "and more"),
	} {
		_, errs, _ := execute("", strings.Fields(args)...)
		if !slices.EqualFunc(slices.Collect(strings.Lines(errs)), want, strings.Contains) {
			t.Errorf("%s: got %q", args, errs)
		}
	}
}

func TestDiffPrintsItsDoubts(t *testing.T) {
	file := filepath.Join(t.TempDir(), "new")
	if err := os.WriteFile(file, []byte("/docs/**"), 0o600); err != nil {
		t.Fatal(err)
	}
	const old, doubt = "/docs/**\n!app.example/docs/a", "!app.example/docs/a: only the new list allows /docs/a under the base https://app.example/"
	if out, errs, status := execute(old, "diff", "--gained", "-", file); out != "" || !strings.Contains(errs, "standard input, line 2: "+doubt) || status != couldNotRun {
		t.Errorf("got %q, %q, %d", out, errs, status)
	}
	want := `{"change":"undecided","url":"","file":"-","line":2,"entry":"!app.example/docs/a","doubt":"` + doubt + "\"}\n"
	if out, _, status := execute(old, "diff", "--json", "-", file); out != want || status != couldNotRun {
		t.Errorf("got %q, %d", out, status)
	}
}
