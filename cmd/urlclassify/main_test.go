package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

const samples = "../../examples/rules/"

func execute(input string, args ...string) (out, errs string, status int) {
	var stdout, stderr strings.Builder
	status = run(console{strings.NewReader(input), &stdout, &stderr}, args)
	return stdout.String(), stderr.String(), status
}

func TestCheckFlags(t *testing.T) {
	// Each row is the flags, a URL that they allow, one that they refuse, and why.
	for _, row := range [][4]string{
		{"", "http://a/", "ftp://a/", "scheme-not-allowed"},
		{"--scheme FTP --scheme ssh://", "ssh://a", "http://a/", "scheme-not-allowed"},
		{"--host a --host=*.b", "http://x.b/", "/a", "host-not-allowed"},
		{"--not-host **.a", "http://b/", "http://x.a/", "host-denied"},
		{"--port 80 --port 8443", "https://a:8443/", "https://a/", "port-not-allowed"},
		{"--public-only", "http://example.com/", "http://10.0.0.1/", "host-not-public"},
		{"--relative", "/a", "//a/", "host-not-allowed"},
		{"--relative --base https://a/b/", "https://a/b/c", "https://a/", "host-not-allowed"},
		{"--path /a/**", "/a/b", "/b", "path-not-allowed"},
		{"--not-path /a --not-path /a/**", "/b", "/a%2Fb", "path-denied"},
		{"--query-key a", "/?a=1", "/?b", "query-key-not-allowed"},
		{"--data image/png", "data:image/png,", "data:,", "media-type-not-allowed"},
		{"--tolerate nul", "/%00", "/%", "bad-escape"},
		{"--absolute", "https://a/", "not a url", "relative-url"},
		{"--scheme myapp:", "myapp://Item/x", "https://a/", "scheme-not-allowed"},
		{"--host 192.168.*", "http://192.168.1.5/", "http://192.168.com/", "host-not-allowed"},
		{"--mode Machine", "/a", "/é", "bad-character"},
	} {
		flags, allowed := strings.Fields(row[0]), row[1]
		if strings.Contains(row[0], "--base") {
			allowed = "c"
		}
		out, errs, status := execute("", slices.Concat([]string{"check", allowed}, flags, []string{row[2]})...)
		want := regexp.MustCompile(fmt.Sprintf("^MATCH\t%s\n[A-Z_]+\t%s\t%s\n$", regexp.QuoteMeta(row[1]), regexp.QuoteMeta(strconv.Quote(row[2])), row[3]))
		if !want.MatchString(out) || errs != "" || status != someDoNot {
			t.Errorf("%q: got %q, %q, %d", row, out, errs, status)
		}
	}
	if out, _, status := execute("", "check", "--query-key", "--", "--", "--quiet", "-"); out != "MATCH\t/--quiet\nMATCH\t/-\n" || status != allMatch {
		t.Errorf(`after "--": got %q, %d`, out, status)
	}
	if out, _, status := execute("/a\nftp://a\n", "check", "--quiet"); out != "" || status != someDoNot {
		t.Errorf("--quiet: got %q, %d", out, status)
	}
}

func TestFindingsOnFlagsGoToStandardError(t *testing.T) {
	for flags, want := range map[string]string{
		"--not-path /admin/**":             `write --not-path "/admin" --not-path "/admin/**" (narrow-deny)`,
		"--not-path /users/{id}":           `write --not-path "/users/*", or`,
		"--not-host bad.example":           `write --not-host "**.bad.example" (narrow-deny)`,
		"--host *.github.io":               `--host "*.github.io": anyone can register`,
		"--host ann.github.io --host 10.*": "give a range to an allow list",
		"--host ann.github.io":             "", // any-port
		"--path /*/* --path /a/b":          "", // empty-segment and any-text
	} {
		for _, command := range []string{"check", "explain"} {
			args := slices.Concat([]string{command, "https://ann.github.io/a/b"}, strings.Fields(flags))
			out, errs, status := execute("", args...)
			if !strings.Contains(errs, want) || (errs == "") != (want == "") || status != allMatch || strings.Contains(out, "urlclassify:") {
				t.Errorf("%q: got %q, %q, %d; want %q on standard error", args, out, errs, status, want)
			}
			if _, errs, _ := execute("", append(args, "--quiet")...); errs != "" {
				t.Errorf("%q with --quiet: got %q", args, errs)
			}
		}
	}
}

func TestWhatCannotRun(t *testing.T) {
	for args, want := range map[string]string{
		"": "name a command", "chek": "not a command", "check --nope": "check --help", "check --host": "needs an argument",
		"check --host https://a/": `--host "https://a/": this is a URL, not a host; write --host "a"`, "check --not-path a**": `--not-path "a**"`,
		"check --port 0": "1 to 65535", "check --mode x": "coder, machine and user", "check --tolerate password": "nul, control-character",
		"check --scheme htps": "NAME://", "check --scheme data": "--data image/png", "check --base http:a": "--base: ", "check --relative --public-only": "name the hosts with --host",
		"check --host a:8080": "together with --port 8080", "check --base /a/../..": "add --tolerate root-parent", "check --absolute --relative": "only one",
		"explain": "exactly one URL", "filter": "--rules FILE", "filter --rules missing": "no such file", "filter --rules a --rules b": "only once",
		"filter --rules " + samples + "patterns.txt": "patterns.txt: camo: line 2: ", "filter --rules .": "is a directory",
		"categories --rules " + samples + "categories.csv --group a": "needs --policy", "lint x": "--format", "lint --format camo": "one FILE",
	} {
		if out, errs, status := execute("", strings.Fields(args)...); out != "" || !strings.Contains(errs, want) || status != couldNotRun {
			t.Errorf("%s: got %q, %q, %d", args, out, errs, status)
		}
	}
}

func TestHelpHasExamples(t *testing.T) {
	for _, cmd := range commands {
		if out, _, status := execute("", cmd.name, "--help"); !strings.Contains(out, "Examples:\n  urlclassify "+cmd.name) || status != allMatch {
			t.Errorf("%s: got %q, %d", cmd.name, out, status)
		}
		if out, _, status := execute("", "--help"); !strings.Contains(out, cmd.summary) || status != allMatch {
			t.Errorf("got %q, %d", out, status)
		}
	}
}

func TestJSON(t *testing.T) {
	for args, want := range map[string]string{
		"check --not-path /a /b?c&d /a": `{"input":"/b?c&d","result":"MATCH","url":"/b?c&d","reason":"","rule":""}` + "\n" +
			`{"input":"/a","result":"NOT_A_MATCH","url":"","reason":"path-denied","rule":"/a"}`,
		"explain --tolerate nul /%00":                                                  `"result":"MATCH","url":"/%00","reason":"","rule":"","parts":{"path":"/%00","scheme":"https"},"corner_cases":["nul"]}`,
		"rewrite --rules " + samples + "redirects.txt https://example.com/old/a":       `"target":"https://example.com/new/a","status":301}`,
		"patterns --all --rules " + samples + "patterns.txt https://a.example.com/":    `"value":"site scripts","all":[{"pattern":"https://*.example.com/***","value":"site scripts"}]}`,
		"categories --rules " + samples + "categories.csv https://news.example/games/": `"rule":"line 2: news.example","categories":["Games","News"]}`,
	} {
		if out, errs, _ := execute("", append(strings.Fields(args), "--json")...); !strings.HasSuffix(out, want+"\n") {
			t.Errorf("%s: got %s%s", args, out, errs)
		}
	}
}

func TestControlCharactersNeverReachTheTerminal(t *testing.T) {
	const text = "\x1b[31m\x7f\u009b\u202e\U000e0001\x9b"
	for _, args := range [][]string{
		{"check", text}, {"check", "--json", text}, {"check", "--json", "--query-key", "a", "/?%1B%C2%9B"}, {"explain", text}, {"explain", "--query-key", "a", "/?%1B"},
		{"explain", "//%1B%C2%9B@a/"}, {text}, {"check", "--" + text}, {"check", "--host", text}, {"filter", "--rules", text},
	} {
		out, errs, _ := execute("", args...)
		if all := out + errs; all == "" || !utf8.ValidString(all) || strings.ContainsFunc(all, func(r rune) bool { return !unicode.IsPrint(r) && r != '\n' && r != '\t' }) {
			t.Errorf("%q: got %q", args, all)
		}
		if slices.Contains(args, "--json") && !json.Valid([]byte(out)) {
			t.Errorf("%q: got %q", args, out)
		}
	}
}

func TestABadLineDoesNotEndTheList(t *testing.T) {
	out, errs, status := execute("/a\n/"+strings.Repeat("x", 3<<20)+"\n/b\xfc\n#c", "check")
	if !regexp.MustCompile("^MATCH\t/a\nINVALID\t\"/x{196}...\"\ttoo-long\nINVALID\t.*\tinvalid-utf8\nMATCH\t#c\n$").MatchString(out) ||
		!strings.Contains(errs, "line 3: ") || !strings.Contains(errs, "save the file as UTF-8") || status != someDoNot {
		t.Errorf("got %.500q, %q, %d", out, errs, status)
	}
}

func TestAnAnswerComesBeforeTheNextLine(t *testing.T) {
	in, send := io.Pipe()
	receive, out := io.Pipe()
	status := make(chan int)
	go func() { status <- run(console{in, out, io.Discard}, []string{"check"}) }()
	answers := bufio.NewReader(receive)
	for _, line := range []string{"a\n", "b\r"} {
		io.WriteString(send, line)
		if got, _ := answers.ReadString('\n'); got != "MATCH\t/"+line[:1]+"\n" {
			t.Errorf("got %q", got)
		}
	}
	if send.Close(); <-status != allMatch {
		t.Error("not all match")
	}
}

func TestAClosedPipeEndsItQuietly(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	reader.Close()
	endless := readerFunc(func(p []byte) (int, error) { return copy(p, "/a\n"), nil })
	var errs strings.Builder
	if status := run(console{endless, writer, &errs}, []string{"check"}); status != couldNotRun || errs.Len() != 0 {
		t.Errorf("got %d, %q", status, &errs)
	}
}

func TestProgressShowsOnlyOnATerminalAndOnlyLate(t *testing.T) {
	var screen strings.Builder
	newMeter(&screen, true).show("%d", 1)
	m := &meter{terminal: &screen, due: time.Now().Add(time.Hour)}
	m.show("%d", 2)
	m.due = time.Time{}
	m.show("%d URLs", 3)
	if m.clear(); strings.ReplaceAll(screen.String(), "  ", "") != "\r3 URLs\r\r" {
		t.Errorf("got %q", &screen)
	}
}

func TestResavedSamplesGiveTheSameResult(t *testing.T) {
	read := func(name string) string {
		data, err := os.ReadFile(samples + name)
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	urls := read("urls.txt") + "https://example.com/old/a\nhttps://bücher.example/shop/a\nhttps://news.example/games\nhttps://social.example\n"
	for name, args := range map[string]string{
		"filter.txt": "filter --rules", "patterns.txt": "patterns --all --rules", "redirects.txt": "rewrite --rules", "categories.csv": "categories --rules",
		"policy.csv": "categories --group marketing --rules " + samples + "categories.csv --policy",
	} {
		// Line numbers move under a title, and a rule is quoted as it was written.
		answer := func(file, urls string) string {
			path := filepath.Join(t.TempDir(), name)
			if err := os.WriteFile(path, []byte(file), 0o600); err != nil {
				t.Fatal(err)
			}
			out, errs, _ := execute(urls, append(strings.Fields(args), path)...)
			return regexp.MustCompile("\tline .*").ReplaceAllString(out, "") + errs
		}
		file := read(name)
		want, forms := answer(file, urls), testkit.Resaved(file)
		if !strings.Contains(want, "\nMATCH") && !strings.HasPrefix(want, "MATCH") {
			t.Errorf("%s matches nothing: %s", name, want)
		}
		forms["capitals"] = strings.NewReplacer("example", "EXAMPLE", "ü", "Ü", "allow", "ALLOW", "deny", "Deny", "http", "HTTP", "category", "Category", "|s|", "|S|").Replace(file)
		if strings.HasSuffix(name, ".csv") {
			forms["semicolons"], forms["tabs"] = strings.ReplaceAll(file, ",", ";"), strings.ReplaceAll(file, ",", "\t")
			forms["title"] = "Rules of 2026, by category\n,,\n" + file
			_, forms["no header"], _ = strings.Cut(file, "\n")
		}
		for form, resaved := range forms {
			if got := answer(resaved, cmp.Or(testkit.Resaved(urls)[form], urls)); got != want {
				t.Errorf("%s with %s: got\n%s", name, form, got)
			}
		}
	}
}

func TestAnEmptyFilterIsPointedOut(t *testing.T) {
	if _, errs, status := execute("", "filter", "--rules", os.DevNull, "https://a/"); !strings.Contains(errs, "has no rules") || status != allMatch {
		t.Errorf("got %q, %d", errs, status)
	}
}

func TestOtherwise(t *testing.T) {
	args := []string{"categories", "--rules", samples + "categories.csv", "--policy", samples + "policy.csv", "https://unlisted.example/"}
	for flag, want := range map[string]int{"--quiet": someDoNot, "--otherwise=block": someDoNot, "--otherwise=Allow": allMatch, "--otherwise=deny": couldNotRun} {
		if _, _, status := execute("", append(args, flag)...); status != want {
			t.Errorf("%s: got %d, want %d", flag, status, want)
		}
	}
}

func TestLint(t *testing.T) {
	path := filepath.Join(t.TempDir(), "rules")
	for _, c := range []struct {
		format, file, want string
		status             int
	}{
		{"allowlist", "a.example", "", allMatch}, {"allowlist", "a.example\na.example", "line 2: a.example: this is a duplicate", someDoNot}, {"allowlist", "*", `line 1: "*"`, someDoNot},
		{"camo", "deny||a", "", allMatch}, {"camo", "deny||a\ndeny||a", "line 2: this is a duplicate", someDoNot},
		{"camo", "dney||a", `line 1: "dney" is not`, someDoNot}, {"haketilo", "a", "line 1: ", someDoNot},
		{"wildcard", "a", "line 1: ", someDoNot}, {"category", "a.b,A\nx.a.b,B", "line 2: x.a.b", someDoNot},
	} {
		if err := os.WriteFile(path, []byte(c.file), 0o600); err != nil {
			t.Fatal(err)
		}
		if out, errs, status := execute("", "lint", "--format", c.format, path); !strings.HasPrefix(out, c.want) || errs != "" || status != c.status {
			t.Errorf("%+v: got %q, %q, %d", c, out, errs, status)
		}
	}
}

// Each "$ urlclassify …" in a console block of the docs must print what follows it.
func TestTheDocsAreTrue(t *testing.T) {
	t.Chdir("../..")
	pages, _ := filepath.Glob("docs/*.md")
	ran := 0
	for _, page := range append(pages, "README.md", "CONTRIBUTING.md") {
		for _, c := range transcript(t, page) {
			out, errs, _ := c.execute(t)
			if ran++; strings.ReplaceAll(out, "\t\n", "\n")+errs != c.output {
				t.Errorf("%s: %s prints\n%s%s", page, c.line, out, errs)
			}
		}
	}
	if ran < 10 {
		t.Errorf("only %d commands were found", ran)
	}
}

func TestAFindingInOneOfSeveralListsIsPrintedOnce(t *testing.T) {
	_, errs, _ := execute("", "check", "--allow-file", write(t, "list.txt", "web:*\n"), "--allow", "b.example", "https://b.example/")
	if got := strings.Count(errs, "is the host web"); got != 1 {
		t.Errorf("got %q", errs)
	}
}
