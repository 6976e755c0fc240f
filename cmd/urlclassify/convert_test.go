package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestConvert(t *testing.T) {
	const file = "\ufeff# Ours\r\n\r\n*.a.example,\tb.example/x; # why\t\x1b\r\n!c.example\r\n"
	for tool, want := range map[string]string{
		"squid":        "http*://*.a.example:*,\thttp*://b.example:*/x; # why\t \n!c.example\n",
		"domains":      "http*://*.**.a.example,\thttp*://**.b.example/x; # why\t \n!**.c.example\n",
		"oauth2-proxy": "http*://**.a.example,\thttp*://b.example/x; # why\t \n!c.example\n",
		"kratos":       "*.**.a.example,\tb.example/x/**; # why\t \n!c.example\n",
		"smokescreen":  "http*://*.**.a.example:*,\thttp*://b.example:*/x; # why\t \n!c.example\n",
	} {
		if out, errs, status := execute(file, "convert", "--from", tool, "-"); out != "# Ours\n\n"+want || status != allMatch {
			t.Errorf("%s: got %q, %q", tool, out, errs)
		}
	}
	out, errs, status := execute(".a.example\n*\n.b..example\n", "convert", "--from", "squid", "-")
	if out != "" || !strings.Contains(errs, `line 2: "*"`) || !strings.Contains(errs, `line 3: ".b..example"`) || status != couldNotRun {
		t.Errorf("got %q, %q, %d", out, errs, status)
	}
	for _, args := range []string{"convert -", "convert --from nginx -", "convert --from squid"} {
		if _, errs, status := execute("", strings.Fields(args)...); errs == "" || status != couldNotRun {
			t.Errorf("%s: got %q, %d", args, errs, status)
		}
	}
}

func TestConvertTakesHosts(t *testing.T) {
	const file = "minio\nhttps://a.example/x\nci:8080\n::1\n10.0.0.5/24\nminio\n"
	for tool, want := range map[string]string{
		"squid":        "http*://minio:* https://a.example:*/x http*://ci:8080 http*://[::1]:* 10.0.0.0/24 http*://minio:*",
		"domains":      "http*://minio https://**.a.example/x http*://**.ci:8080 http*://[::1] 10.0.0.0/24 http*://minio",
		"oauth2-proxy": "http*://minio https://a.example/x http*://ci:8080 http*://[::1] 10.0.0.0/24 http*://minio",
		"smokescreen":  "http*://minio:* https://a.example:*/x http*://ci:8080 http*://[::1]:* 10.0.0.0/24 http*://minio:*",
		"kratos":       "",
	} {
		t.Run(tool, func(t *testing.T) {
			out, errs, _ := execute(file, "convert", "--from", tool, "-")
			if got := strings.Join(strings.Fields(out), " "); got != want {
				t.Errorf("got %q, %q; want %q", got, errs, want)
			}
		})
	}
	for _, file := range []string{"private", "Blocked:", "deny a.example", "minio\n0.0.0.0 ads"} {
		t.Run(file, func(t *testing.T) {
			if out, errs, status := execute(file, "convert", "--from", "smokescreen", "-"); out != "" || errs == "" || status != couldNotRun {
				t.Errorf("got %q, %q, %d; want an error", out, errs, status)
			}
		})
	}
}

func TestConvertReportsErrorsInOrderAndAsASettingOfHosts(t *testing.T) {
	_, errs, _ := execute("private\n!a..example\nhttps://b.example/x\nminio/api\n", "convert", "--from", "smokescreen", "-")
	lines := strings.Split(strings.TrimSpace(errs), "\n")
	want := []string{`line 1: "private": this is a keyword`, `line 2: "!a..example"`, `line 4: "minio/api": this setting takes hosts`}
	if !slices.EqualFunc(lines, want, strings.Contains) {
		t.Errorf("got %q, want lines with %q", lines, want)
	}
}

func TestConvertTakesURLsAfterASemicolon(t *testing.T) {
	if out, errs, _ := execute("a.example;https://b.example;!/x", "convert", "--from", "oauth2-proxy", "-"); out != "http*://a.example;https://b.example;!/x\n" {
		t.Errorf("got %q, %q", out, errs)
	}
}

func TestConvertTakesDeniedHosts(t *testing.T) {
	if out, errs, _ := execute("!minio !::1 !10.0.0.5/24 ci", "convert", "--from", "smokescreen", "-"); out != "!minio:* ![::1] !10.0.0.0/24 http*://ci:*\n" {
		t.Errorf("got %q, %q", out, errs)
	}
}

func TestConvertRefusesAFileThatCannotBeRead(t *testing.T) {
	if out, errs, status := execute("a.example\n"+strings.Repeat("a", 70_000), "convert", "--from", "squid", "-"); out != "" || status != couldNotRun {
		t.Errorf("got %q, %q, %d", out, errs, status)
	}
}

func TestConvertWarnsOfEntriesThatAreDeadInTheOtherTool(t *testing.T) {
	for _, c := range []struct{ tool, line, why string }{
		{"squid", "*.a.example", "a star"},
		{"squid", "a.example !b.example", "a whole line as one name"},
		{"squid", "a.example,", "a whole line as one name"},
		{"squid", "a.example:8080", "a port"},
		{"squid", "a.example:443", "a port"},
		{"squid", "[2001:db8::1]:80", "a port"},
		{"squid", "198.51.100.0/24", "a range"},
		{"squid", "198.51.100.1/32", "a range"},
		{"squid", "a.example.", `this spelling of "a.example"`},
		{"squid", ".a.example.", `this spelling of "a.example"`},
		{"squid", "bücher.example", `this spelling of "xn--bcher-kva.example"`},
		{"squid", "2001:db8::1", `this spelling of "[2001:db8::1]"`},
		{"squid", "[2001:DB8::1]", ""},
		{"squid", "198.51.100.1", ""},
		{"squid", "A.Example", ""},
		{"squid", "minio", ""},
		{"squid", "https://a.example", "a scheme or a path"},
		{"squid", "  .a.example # and b.example", ""},
		{"squid", "!*.a.example", ""},
		{"domains", "a.example *.b.example *.app [::1] mailto:", ""},
		{"domains", "app", ""},
		{"domains", "jira:443", ""},
		{"domains", "app:443", "every domain that ends in .app"},
		{"domains", "evil.example,malware", "a column of a table"},
		{"oauth2-proxy", "https://a.example", "a scheme or a path"},
		{"oauth2-proxy", "10.0.0.0/8", "a range"},
		{"oauth2-proxy", "pr-*.a.example:8080", "a star"},
		{"oauth2-proxy", "mailto:", "a scheme or a path"},
		{"oauth2-proxy", "*.a.example, b.example:*", ""},
		{"smokescreen", "a.example/api", "a scheme or a path"},
		{"smokescreen", "a.example:8080", "refuses a port"},
		{"smokescreen", "a.example:*", "refuses a port"},
		{"smokescreen", "10.0.0.0/8", "refuses a range"},
		{"smokescreen", "2001:db8::/32", "refuses a range"},
		{"smokescreen", "pr-*.a.example", "refuses a star"},
		{"smokescreen", "*.*.a.example", "refuses a star"},
		{"smokescreen", "**.a.example", "refuses a star"},
		{"smokescreen", "192.168.*", "refuses a star"},
		{"smokescreen", "*.a.example, a.example., 10.0.0.1, minio, ::1", ""},
		{"kratos", "a.example/app", "no scheme"},
		{"kratos", "https://a.example/*", "first character"},
		{"kratos", "https://a.example:*", "first character"},
		{"kratos", "https://pr-*.a.example", "first character"},
		{"kratos", "http*://a.example", "first character"},
		{"kratos", "https://*.vercel.app", "public suffix"},
		{"kratos", "https://*.a.example/app https://vercel.app myapp://cb myapp:/cb", ""},
		{"kratos", "/dashboard", "no scheme"},
	} {
		t.Run(c.tool+" "+c.line, func(t *testing.T) {
			out, errs, status := execute("# a comment\n"+c.line, "convert", "--from", c.tool, "-")
			if out == "" || status != allMatch {
				t.Fatalf("got %q, %q, %d", out, errs, status)
			}
			warnsOnce := strings.Count(errs, "urlclassify: line 2: ") == 1 && strings.Contains(errs, c.why)
			if c.why == "" && errs != "" || c.why != "" && !warnsOnce {
				t.Errorf("got the warnings %q, want %q", errs, c.why)
			}
		})
	}
}

func TestConvertWarnsOfEveryNameOnALineOfSquid(t *testing.T) {
	out, errs, _ := execute("a.example b.example", "convert", "--from", "squid", "-")
	expectParts(t, errs, `"a.example": Squid reads a whole line`, `"b.example": Squid reads a whole line`)
	if want := "http*://a.example:* http*://b.example:*\n"; out != want {
		t.Errorf("got %q, want %q", out, want)
	}
}

func TestARealSquidListConverts(t *testing.T) {
	converted, errs, _ := execute(string(testkit.Corpus(t, "lists/squid-allowed-domains.txt")), "convert", "--from", "squid", "-")
	out, _, _ := execute("", "check", "--allow-file", write(t, "allow", converted), "http://github.com/", "https://api.github.com/", "https://www.google.com/")
	if out != "MATCH\thttp://github.com/\nMATCH\thttps://api.github.com/\nNOT_A_MATCH\t\"https://www.google.com/\"\thost-not-allowed\n" {
		t.Errorf("got %q, %q", out, errs)
	}
}

func TestTolerateBesideAList(t *testing.T) {
	if out, errs, _ := execute("", "check", "--allow", "/city/**", "--tolerate", "non-utf8-escape", "/city/%CC%EE%F1/"); out != "MATCH\t/city/%CC%EE%F1/\n" {
		t.Errorf("got %q, %q", out, errs)
	}
	if out, _, _ := execute("", "explain", "--allow", "/city/**", "/city/%CC"); !strings.Contains(out, "add --tolerate non-utf8-escape") {
		t.Errorf("got %q", out)
	}
}
