package hostname_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestParseRule(t *testing.T) {
	for _, c := range []struct {
		name, text, want string
	}{
		{"a name", "Bücher.example.", "xn--bcher-kva.example"},
		{"IPv6 with no brackets", "0::1", "::1"},
		{"a zone as outside URLs", "fe80::1%en0", "fe80::1%en0"},
		{"a zone as in URLs", "fe80::1%25en0", "fe80::1%en0"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, err := hostname.ParseRule(c.text)
			if err != nil {
				t.Fatalf("%q: got %v, want %q", c.text, err, c.want)
			}
			if got != c.want {
				t.Errorf("%.80q: got %q, want %q", c.text, got, c.want)
			}
		})
	}
}

func TestParseRuleSaysWhatToWrite(t *testing.T) {
	const noFix = `; write a host like "example.com"`
	for _, c := range []struct{ name, stars, text, want string }{
		{"empty", "", " ", "the host is empty"},
		{"stars before an address", "*.", "192.0.2.1", "an address has no subdomains"},
		{"an address in hex", "", "0X7f.1", `; write "127.0.0.1"`},
		{"an address with a trailing dot", "", "192.0.2.1.", `; write "192.0.2.1"`},
		{"a port alone", "", "443", "a number alone is not a host"},
		{"half an address", "", "192.168", "write all four"},
		{"a range", "", "192.0.2.0/24", "this is a range or a URL"},
		{"white space", "*.", " example.com", `there is white space around the host; write "*.example.com"`},
		{"white space around an address", "", "192.0.2.1 ", `there is white space around the host; write "192.0.2.1"`},
		{"a scheme", "", "https://example.com", `this is a URL, not a host; write "example.com"`},
		{"a slash", "", "example.com/", `this is a URL, not a host; write "example.com"`},
		{"the URL of an address", "", "https://192.0.2.1/", `this is a URL, not a host; write "192.0.2.1"`},
		{"the URL of a glob", "", "https://*.example.com/", `this is a URL, not a host; write "*.example.com"`},
		{"a path, which a fix would drop", "", "example.com/a", "write each of its parts"},
		{"a user name, which a fix would drop", "", "ann@example.com", "write each of its parts"},
		{"a port, which a fix would drop", "", "example.com:8443", "a rule on a host cannot have a port"},
		{"any port", "", "example.com:*", "a rule on a host cannot have a port"},
		{"a port that is no number", "", "example.com:http", noFix},
		{"a bad host in a URL", "", "https://a b/", noFix},
		{"a star", "", "a*.example.com", noFix},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := hostname.ParseRuleAfter(c.stars, c.text)
			testkit.ErrorHas(t, err, c.want)
		})
	}
}
