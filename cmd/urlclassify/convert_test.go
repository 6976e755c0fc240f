package main

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/urltest"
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

func TestARealSquidListConverts(t *testing.T) {
	converted, errs, _ := execute(string(urltest.Corpus(t, "lists/squid-allowed-domains.txt")), "convert", "--from", "squid", "-")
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
