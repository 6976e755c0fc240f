package urlvalue_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func describe(v urlvalue.Value) string {
	optional := func(s string, ok bool) string {
		if !ok {
			return "-"
		}
		return "<" + s + ">"
	}
	data, hasData := v.Content()
	return strings.Join([]string{
		v.Scheme().Name(), optional(v.Username()), v.Host(), strconv.Itoa(v.Port()), v.Path(),
		optional(v.Query()), optional(v.Fragment()), v.MediaType(), optional(string(data), hasData),
	}, "|")
}

func TestParts(t *testing.T) {
	for text, want := range map[string]string{
		"https://a%20b@Example.com.:8443/x/../a%2F?q[]#f g": "https|<a b>|example.com|8443|/a%2F|<q%5B%5D>|<f%20g>||-",
		"http://@example.com?#":                             "http|<>|example.com|80|/|<>|<>||-",
		"http://[fe80::1%25en0]/":                           "http|-|fe80::1%en0|80|/|-|-||-",
		"file:///a?b":                                       "file|-||0|/a|<b>|-||-",
		"mailto:a%40b?subject=c":                            "mailto|-||0||<subject=c>|-||<a@b>",
		"about:blank?a#b":                                   "about|-||0||<a>|<b>||<blank>",
		"javascript:a?b:c#d":                                "javascript|-||0||-|<d>||<a?b:c>",
		"blob:http://example.com/id?x":                      "blob|-|example.com|80||-|-||<id?x>",
		"data:text/plain,":                                  "data|-||0||-|-|text/plain|<>",
		"data:,a?b":                                         "data|-||0||-|-|text/plain;charset=US-ASCII|<a?b>",
		"data:IMAGE/png;A=b/c;base64,QU%4AD":                `data|-||0||-|-|image/png;a="b/c"|<ABC>`,
		"javascript:a/b,c":                                  "javascript|-||0||-|-||<a/b,c>",
		"data:;base64,Q Q%0C==":                             "data|-||0||-|-|text/plain;charset=US-ASCII|<A>",
		"http://a:b@c/":                                     "|-||0||-|-||-",
	} {
		row(t, text, func(t *testing.T) {
			got := describe(urlvalue.Parse(text))
			if got != want {
				t.Errorf("%q:\n got %s\nwant %s", text, got, want)
			}
		})
	}
}

func TestHostViews(t *testing.T) {
	for text, want := range map[string]string{
		"https://www.bücher.co.uk.":  "www.bücher.co.uk xn--bcher-kva.co.uk invalid IP",
		"https://a.b.github.io":      "a.b.github.io b.github.io invalid IP",
		"https://co.uk":              "co.uk  invalid IP",
		"https://localhost":          "localhost  invalid IP",
		"https://192.0.2.1":          "192.0.2.1  192.0.2.1",
		"https://[::ffff:192.0.2.1]": "::ffff:c000:201  192.0.2.1",
		"https://[fe80::1%25en0]":    "fe80::1%en0  fe80::1%en0",
		// The host of an app URL is as it was written, unless it is in brackets.
		"myapp://Item.COM./":    "Item.COM.  invalid IP",
		"myapp://a.example.com": "a.example.com  invalid IP",
		"myapp://192.0.2.1":     "192.0.2.1  invalid IP",
		"myapp://[::1]":         "::1  ::1",
	} {
		row(t, text, func(t *testing.T) {
			v := withApps(t, "myapp").Parse(text)
			got := fmt.Sprint(v.UnicodeHost(), " ", v.RegistrableDomain(), " ", v.Addr())
			if got != want {
				t.Errorf("%s: got %q, want %q", text, got, want)
			}
		})
	}
}

func TestMessagesHidePasswordsAndAreShort(t *testing.T) {
	long := strings.Repeat("é", 5000)
	for _, text := range []string{
		"https://ann:secret@example.com/", "//ann:secret@example.com", "https://ann:sec/secret#?@example.com/", "https:ann:secret@example.com",
		"ann:secret@example.com", "https://ann:a@secret@example.com/", `https:\\ann:secret@example.com`, "https://ann://secret@example.com/\xff",
		"https://ann:secret" + long + "@example.com/", "/?next=https://ann:secret@example.com", "/?next=https%3A%2F%2Fann%3Asecret%40example.com",
		"blob:https://ann:secret@example.com/a", "/\x1b[31m" + long, "/" + long, "https://ann:secret@example.com/" + strings.Repeat("a", 3<<20),
	} {
		row(t, text, func(t *testing.T) {
			v := urlvalue.Parse(text)
			for _, message := range []string{fmt.Sprint(v.Err()), v.LogValue().String()} {
				if strings.Contains(message, "secret") || strings.Contains(message, "\x1b") || len(message) > 350 || !utf8.ValidString(message) {
					t.Errorf("%.60q: got %.400q, want short text with no secret and no control", text, message)
				}
			}
		})
	}
}

func TestLogValue(t *testing.T) {
	for text, want := range map[string]string{
		"https://example.com:8443/@ann":    "https://example.com:8443/@ann",
		"mailto:ann@example.com":           "mailto:ann@example.com",
		"https://example.com:8443/@a/%00":  `"https://example.com:8443/@a/%00"`,
		"ann:sec/ret@example.com":          `"ann:xxxxx@example.com"`,
		"https://ann:sec/ret@example.com/": `"https://ann:xxxxx@example.com/"`,
	} {
		row(t, text, func(t *testing.T) {
			got := urlvalue.Parse(text).LogValue().String()
			if got != want {
				t.Errorf("%q: got %s, want %s", text, got, want)
			}
		})
	}
}
