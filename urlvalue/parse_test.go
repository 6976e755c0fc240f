package urlvalue_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestOrdinaryURLs(t *testing.T) {
	canonical(t, coder, map[string]string{
		"https://a_b.example.com/": "", "https://r3---sn.example.com/": "", "https://name-.example.com/": "",
		"https://example.com./": "", "https://example.com/a%2Fb": "", "https://example.com/a//b": "",
		"https://example.com/%7euser/%C3%a9?sig=a%2fb%3D": "", "https://example.com/.well-known/...": "",
		"https://example.com/?#": "", "https://example.com:8443/": "", "https://ann@example.com/": "",
		"http://192.0.2.1/": "", "http://[2001:db8::1]:8080/": "", "https://1password.com/": "", "https://a.b2/": "",
		"https://example.com/?a=%0D%0A#%0A": "", "https://xn--fsq.com/": "", "https://example.com/a;v=1": "",

		"/?name=%D6%D0%CE%C4#%FF": "", "data:,#%FF": "", "/?q=100%": "/?q=100%25", "/#a%,b": "/#a%25,b", "/?100%used": "/?100%25used",

		"https://example.com:":              "https://example.com/",
		"http://loc%61lhost":                "http://localhost/",
		"HTTPS://EXAMPLE.com:443?A":         "https://example.com/?A",
		"http://example.com:0080/":          "http://example.com/",
		"http://example.com:00443/":         "http://example.com:443/",
		"https://example.com/?a[]=1":        "https://example.com/?a%5B%5D=1",
		"https://example.com/#two words":    "https://example.com/#two%20words",
		`https://example.com/?\#a#b`:        "https://example.com/?%5C#a%23b",
		"https://example.com/\"<>[]^{}|` é": "https://example.com/%22%3C%3E%5B%5D%5E%7B%7D%7C%60%20%C3%A9",
		" \t\r\n\fhttps://example.com/ \n":  "https://example.com/",
		"https://example.com/a/./b/../c/.":  "https://example.com/a/c/",
		"https://BÜCHER.example":            "https://xn--bcher-kva.example/",
		"https://bu\u0308cher.example":      "https://xn--bcher-kva.example/",
		"https://İ.example":                 "https://xn--i-9bb.example/",
		"https://XN--FSQ.例.com":             "https://xn--fsq.xn--fsq.com/",
		"https://é@example.com":             "https://%C3%A9@example.com/",
		"http://[2001:DB8:0:0:0:0:0:1]":     "http://[2001:db8::1]/",
		"http://[::ffff:192.0.2.1]":         "http://[::ffff:c000:201]/",
	})
}

func TestCoderTrimsWhiteSpaceAtEitherEnd(t *testing.T) {
	canonical(t, coder, map[string]string{" /a": "/a", "/a ": "/a", "\n": "/"})
}

func TestLengthLimit(t *testing.T) {
	malformed(t, coder, reasons{verdict.TooLong: {"/" + strings.Repeat("a", 2<<20)}})
	short := urlvalue.Context{MaxLength: 3}
	canonical(t, short, map[string]string{"/ab": ""})
	malformed(t, short, reasons{verdict.TooLong: {"/abc", "/ab ", "\xff\xff\xff\xff"}})
}

func TestUnknownMode(t *testing.T) {
	malformed(t, urlvalue.Context{Mode: 3}, reasons{verdict.BadMode: {"/"}})
}

func TestTheZeroValueHasAnError(t *testing.T) {
	testkit.ErrorHas(t, urlvalue.Value{}.Err(), "no-url")
}

func TestMachineTakesOnlyTheGrammar(t *testing.T) {
	canonical(t, machine, map[string]string{"HTTP://[::1]:80/!$&'()*+,;=:@?/?#/?": "http://[::1]/!$&'()*+,;=:@?/?#/?", "//%E4%BE%8B.com": "https://xn--fsq.com/"})
	malformed(t, machine, reasons{
		verdict.BadCharacter:     {" /", "/ ", "/é", "http://例.com/", "/?a[]", "/[", "/#a#", `/?\`, "http://[@a/", "data:, ", "mailto:a b"},
		verdict.Backslash:        {`/a\b`},
		verdict.ControlCharacter: {"/a\tb", "/a\n"},
		verdict.NUL:              {"/\x00"},
		verdict.BadEscape:        {"/%", "/?%zz", "/#%1", "data:,%", "//%@a/"},
	})
}

func TestTextThatNeedsNoRewritingCostsNoAllocation(t *testing.T) {
	for name, c := range map[string]struct {
		context urlvalue.Context
		text    string
	}{
		"plain":                       {coder, "https://example.com/a?b#c"},
		"port":                        {coder, "https://example.com:8443/"},
		"escapes":                     {coder, "https://example.com/a%20b?c%20d"},
		"empty segment":               {coder, "https://example.com/a//b"},
		"IPv4 address":                {coder, "http://192.0.2.1/"},
		"IPv6 address":                {coder, "http://[2001:db8::1]/"},
		"bare fragment":               {coder, "#top"},
		"absolute URL with a base":    {on("https://example.com/"), "https://example.com/a%20b"},
		"rooted path on a rooted one": {on("/docs/"), "/a%20b"},
	} {
		t.Run(name, func(t *testing.T) {
			var got string
			allocations := testing.AllocsPerRun(10, func() { got = c.context.Parse(c.text).String() })
			if allocations != 0 || got != c.text {
				t.Errorf("%q: got %q with %v allocations, want the same text with none", c.text, got, allocations)
			}
		})
	}
	t.Run("the scheme of //host waits for String", func(t *testing.T) {
		var got string
		allocations := testing.AllocsPerRun(10, func() { got = urlvalue.Parse("//example.com/a").Host() })
		if allocations != 0 || got != "example.com" {
			t.Errorf("got the host %q with %v allocations, want example.com with none", got, allocations)
		}
	})
}
