package haketilo_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/haketilo"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestWildcards(t *testing.T) {
	// Each row is what a pattern matches, and after the bar what it does not.
	for pattern, row := range map[string]string{
		"example.com":       "example.com EXAMPLE.com.:443/?q#f | a.example.com example.com:8443 example.com/a",
		"*.example.com":     "banana.example.com pineapple.example.com | pineapple.pen.example.com example.com",
		"**.example.com":    "monad.breakfast.example.com pure.monad.breakfast.example.com | cabalhell.example.com example.com",
		"***.example.com":   "hello.parkmeter.example.com iliketrains.example.com example.com | xexample.com",
		"h/joke/clowns":     "h/joke/clowns h/joke/%63lowns/ h/x/../joke/clowns | h/joke/clownsx h/joke%2Fclowns h/joke/Clowns",
		"h/itscalled/*":     "h/itscalled/gnulinux h/itscalled/glamp h/itscalled/gnulinux/ h/itscalled/gnulinux// | h/itscalled/ h/itscalled/gnu/linux",
		"h/itscalled/*/":    "h/itscalled/gnulinux/ h/itscalled/gnulinux// | h/itscalled/gnulinux",
		"h/another/**":      "h/another/nsa/backdoor h/another/best/programming/language | h/another/apibreak h/another",
		"h/mail/dmarc/***":  "h/mail/dmarc/spf h/mail/dmarc h/mail/dmarc/dkim/failure | h/mail/ h/mail/dmarcx",
		"h/gobacktoxul/**":  "h/gobacktoxul/** | h/gobacktoxul/*",
		"h/*/a*":            "h/*/a* | h/x/a* h/*/ab",
		"h/%2A":             "h/* | h/a",
		"h/":                "h/ h// | h",
		"h:8443/a?ignored":  "h:8443/a | h/a",
		"***.com/***":       "a.b.com/c | a.org",
		"***/***":           "a 192.0.2.1/b |",
		"[::1]/café":        "[0::1]/caf%C3%A9 |",
		"*.BÜCHER.example.": "a.xn--bcher-kva.example |",
	} {
		t.Run(pattern, func(t *testing.T) {
			yes, no, _ := strings.Cut(row, "|")
			urls := func(list string) []string {
				return strings.Fields(strings.ReplaceAll(" "+strings.TrimSpace(list), " ", " https://"))
			}
			c := testkit.Cases{verdict.Match: urls(yes)}
			if no != "" {
				c[verdict.NotAMatch] = urls(no)
			}
			testkit.Expect(t, set(t, "https://"+pattern), c)
		})
	}
	testkit.Expect(t, set(t, "HTTP*://h/***", "file:///docs/*"), testkit.Cases{
		verdict.Match:     {"http://h", "https://h/a", "file:///docs/a"},
		verdict.NotAMatch: {"ftp://h", "http://h:443", "/a", "//h/a", "blob:https://h/a", "file://h/docs/a"},
		verdict.Invalid:   {"https://ann@h/", "https://h/%2e"},
	})
	for name, s := range map[string]*haketilo.Set[int]{"nil": nil, "zero": {}} {
		t.Run(name, func(t *testing.T) {
			testkit.Expect(t, s, testkit.Cases{verdict.Invalid: {"http://h"}})
			if all(s, urlvalue.Parse("http://h")) != nil {
				t.Error("an unbuilt set has entries")
			}
		})
	}
}

func TestBadPatterns(t *testing.T) {
	for _, pattern := range []string{
		"example.com", "htps://a", "*://a", "mailto://a", "https://", "https://a*.b", "https://a.*.b", "https://****.a", "https://*.", "https://ann@a",
		"https://a:0", "https://a:*", "https://a/%", "https://a/..", "https://*.192.0.2.1",
	} {
		t.Run(pattern, func(t *testing.T) {
			_, err := haketilo.Parse(strings.NewReader("https://a\n" + pattern + " value"))
			testkit.ErrorHas(t, err, "haketilo: line 2: ", "; ")
			_, err = haketilo.NewSet(haketilo.Entry[int]{Pattern: pattern})
			testkit.ErrorHas(t, err, "haketilo: entry 1: ")
		})
	}
}
