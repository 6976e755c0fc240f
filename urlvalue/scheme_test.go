package urlvalue_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestSchemeNames(t *testing.T) {
	canonical(t, coder, map[string]string{"a1+-.:b": "", "HTTPS://example.com/a": "https://example.com/a", "Other:a": "other:a", "https": "/https"})
	malformed(t, coder, reasons{verdict.BadScheme: {":a", "1a:b", "+a:b", "ht tp://a/", "é:a", "a_b:c", "a~b:c"}})
}

func TestWebSchemesReadAsInABrowser(t *testing.T) {
	for _, name := range []string{"http", "https", "ws", "wss", "ftp"} {
		canonical(t, coder, map[string]string{name + "://example.com": name + "://example.com/"})
		inCorner(t, coder, urlvalue.Backslash, map[string]string{name + `://example.com\a`: name + "://example.com/a"})
	}
}

func TestOtherSchemes(t *testing.T) {
	ssh, _ := scheme.New("ssh", 22, scheme.Authority|scheme.Path)
	app, _ := scheme.New("com.example.app", 0, scheme.Path|scheme.Query)
	c := urlvalue.Context{Schemes: []*scheme.Scheme{nil, ssh, app}}
	canonical(t, c, map[string]string{
		"about:blank": "", "tel:+1-555-0100": "", "mailto:ann@example.com?body=a%0D%0Ab": "", "cid:a@b": "",
		"file:///etc/hosts": "", "file://server/share": "", "urn:isbn:1": "", "javascript:/*a*/b()": "",
		"com.example.app:/done?code=1": "", "blob:https://example.com/%FF": "",

		"SSH://git@Example.com:22":         "ssh://git@example.com",
		`ssh://example.com/a\b`:            "ssh://example.com/a%5Cb",
		"Other://Example.com/a/../b":       "other://example.com/b",
		"file://LOCALHOST/a":               "file:///a",
		"FILE:/a":                          "file:///a",
		"file://":                          "file:///",
		`JavaScript:alert("a\n")`:          "javascript:alert(%22a%5Cn%22)",
		"blob:HTTPS://Example.com:443/a?b": "blob:https://example.com/a?b",
		"data:,100% é":                     "data:,100%25%20%C3%A9",
		`data:text/html; charset="x",<b>`:  "data:text/html;charset=x,%3Cb%3E",
		"data:; base64,QQ ==":              "data:text/plain;charset=US-ASCII;base64,QQ%20==",
	})
	malformed(t, c, reasons{verdict.MissingHost: {"ssh:example.com", "ssh:///a", "other://ann@/", "other://:1/"}})
}

func TestAppSchemes(t *testing.T) {
	c := withApps(t, "sms", "magnet", "com.example.app", "myapp")
	canonical(t, c, map[string]string{
		"sms:+15550100": "", "magnet:?xt=urn:btih:a": "", "com.example.app:/cb": "", "myapp://Item42/x": "", "myapp:///cb": "", "myapp://12345": "",
		"myapp://#token=1": "", "myapp:": "", "myapp://0x7f.1./": "", "myapp://a..b": "", "myapp://xn--a": "", "myapp://a=b+c:80": "",
		"MyApp://Bücher/a/../b c": "myapp://B%C3%BCcher/b%20c", "myapp://[0:0::1]": "myapp://[::1]",
	})
	malformed(t, c, reasons{
		verdict.BadHostCharacter: {"myapp://a b", "myapp://%61dmin", `myapp://a\b`, "myapp://a:b:1", "myapp://a%"},
		verdict.MissingHost:      {"myapp://:80", "myapp://ann@/"},
	})
	inCorner(t, c, urlvalue.EncodedDots, map[string]string{"myapp:a/../b": "myapp:/b"})
	canonical(t, c, map[string]string{"myapp:a/.b": "", "myapp:/a/../b": "myapp:/b", "other:a/b/../c": "other:a/c"})
}

// A classifier parses a Value again if it names a scheme that the parser was not given.
// The reference "myapp" names none, whatever the scheme of its base.
func TestAReferenceIsNotParsedAgainWithoutItsBase(t *testing.T) {
	hosts := authority.NewBuilder().Hosts("open").MustBuild()
	policy := urlclassifier.NewBuilder().Schemes(scheme.HTTPS, testkit.App).Authority(hosts).Relative().MustBuild()
	testkit.ExpectIn(t, on("other://host/"), policy, testkit.Cases{
		verdict.Match:     {"myapp://open"},
		verdict.NotAMatch: {"myapp"},
	})
}
