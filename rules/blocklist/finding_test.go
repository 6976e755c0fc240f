package blocklist_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
)

func TestRulesThatMayMislead(t *testing.T) {
	const clean = ""
	for want, lines := range map[string][]string{
		"dnscrypt-proxy":         {"ad.*", "*ads.example", "ad*.example", "10.*"},
		"one host":               {"*://a.example/*", "*://a.example/", "https://a.example/*", "*://a.example/ads*"},
		"crosses slashes":        {"*://*.a.example/*/ads", "https://*.a.example/*.gif", "*://192.0.2.1/a*b"},
		"also, to uBlacklist":    {"*://a.example/*/ads"},
		"public suffix":          {"gov.tw", "GitHub.io", "@@github.io"},
		"open at its end":        {"@@||a.example", "@@||a.*^", "@@.a.example", "@@a.example$important", "@@192.0."},
		"open at its start":      {"@@a.example^", "@@||*a.example^", "@@*a.example^"},
		"can match no host":      {"||.zip^", "|.a.example", "@@||.zip^", "||a.1^", "|2.1^", "||256.0.2.1^", "||1.192.0.2.1^"},
		"and not on the address": {"192.0.2.7 scanner", "2001:db8::7 a.example ssh scanner"},
		clean: {
			"a.example", "a.gov.tw", "*.gov.tw", "||gov.tw^", "0.0.0.0 gov.tw", "localhost", "192.0.2.*", "192.0.2.1",
			"*ads*", "||ad.*", "ad.*^", "ad.*$important", "||ads.", ".a.example^", "a.example^", "||zip^",
			"||192.0.2.1^", "|192.0.2.1^", "||2.1^", "||192.0", "||a.1", "||*.1^", "0.1^", "||[2001:db8::1]^",
			"*://*.a.example/*", "*://*.a.example/ads/*", "*://*.a.example/**/ads", "*://192.0.2.1/*", "https://a.example/ads", "a.example/*/ads",
			"@@a.example", "@@||a.example^", "@@|a*.example^", "@@.a.example^", "@@*.a.example^", "@@a.example^$badfilter",
			"0.0.0.0 scanner", "127.0.0.1 scanner", "192.0.2.7 a.example", "192.0.2.7 # scanner",
		},
	} {
		for _, line := range lines {
			t.Run(line, func(t *testing.T) {
				l := parse(t, "b.example\n"+line+"\n")
				expectOne(t, l.Skipped(), "")
				expectOne(t, l.Lint(), want)
				if want != clean {
					expectOne(t, l.Lint(), fmt.Sprintf("line 2: file 1: %q: ", line))
				}
			})
		}
	}
}

func TestFindingsFollowHowAFileIsRead(t *testing.T) {
	expectOne(t, parseSources(t, exactNames("gov.tw")).Lint(), "")
	expectOne(t, parseSources(t, exceptions("gov.tw")).Lint(), "public suffix")
	expectOne(t, parseSources(t, exceptions("||a.example")).Lint(), "open at its end")
	expectOne(t, parse(t, "b.example\n*://a.example/%zz/*").Lint(), "") // it is skipped
	expectOne(t, (*blocklist.List)(nil).Lint(), "")
}

func TestAdviceForPiHoleMentionsExceptions(t *testing.T) {
	expectOne(t, parse(t, "gov.tw").Lint(), "if it lists hosts to allow, also set Exceptions or pass it as --except-file")
	for name, l := range map[string]*blocklist.List{"marked": parse(t, "@@gov.tw"), "in a file of exceptions": parseSources(t, exceptions("gov.tw"))} {
		if got := fmt.Sprint(l.Lint()); strings.Contains(got, "Exceptions") {
			t.Errorf("an exception, %s: got %s, want no advice to make it one", name, got)
		}
	}
}

func TestAnInvisibleCharacterStaysPartOfAPath(t *testing.T) {
	l := parse(t, "a.example/ads\ufe0f\n")
	expectHosts(t, l, "a.example/ads%EF%B8%8F", "a.example/ads")
	expectOne(t, l.Lint(), `"a.example/ads\ufe0f": the rule covers only URLs that have the invisible character U+FE0F`)
}

func TestRulesWithAFindingKeepTheirMeaning(t *testing.T) {
	l := parse(t, "ad.*\n*://a.example/*\n*://*.b.example/*/x\ngov.tw\n||.zip^\n192.0.2.7 scanner\n")
	expectHosts(t, l, "download.example x.a.example b.example/1/x a.gov.tw scanner", "b.example/1/2/x a.zip 192.0.2.7")
}

func TestManyRulesWithManyStars(t *testing.T) {
	rules := func(format string, n int) string {
		var file strings.Builder
		for i := range n {
			fmt.Fprintf(&file, format+"\n", i)
		}
		return file.String()
	}
	const tooMany = "more than 1,000 rules with three stars"
	expectOne(t, parse(t, rules("*a*b%d*", 1000), rules("*a%d*", 5)).Lint(), "")
	expectOne(t, parse(t, rules("*a*b%d*", 1200)).Lint(), `line 1001: file 1: "*a*b1000*": the list has `+tooMany)
	expectOne(t, parse(t, rules("*a*b%d*", 1000), "a.example/*a*b*").Lint(), tooMany)

	got := parse(t, rules("a*b*c*%d", 1200)).Lint()
	if len(got) != 1002 {
		t.Fatalf("got %d findings, want one on the list, 1,000 on rules, and a count", len(got))
	}
	expectOne(t, got[:1], tooMany)
	expectOne(t, got[1001:], "and 200 more lines")
}

func TestFindingsOfPublishedLists(t *testing.T) {
	for name, want := range map[string]string{
		"adaway-hosts.txt": "", "smart-tv-domains.txt": "", "smart-tv-adblock.txt": "", "adguard-dns-filter.txt": "open at its start",
	} {
		t.Run(name, func(t *testing.T) { expectOne(t, parse(t, string(testkit.Corpus(t, "lists/"+name))).Lint(), want) })
	}
}

func TestAnExceptionOnAPublicSuffixHasAFinding(t *testing.T) {
	for line, want := range map[string]string{"*.com": "public suffix", ".github.io": "public suffix", "*.a.github.io": ""} {
		t.Run(line, func(t *testing.T) { expectOne(t, parseSources(t, exceptions(line)).Lint(), want) })
	}
}
