package urlvalue_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestCornerCases(t *testing.T) {
	for corner, cases := range map[urlvalue.CornerCase]map[string]string{
		urlvalue.NUL: {"/a\x00": "/a%00", "/%00": "/%00", "/?%00": "/?%00", "/#%00": "/#%00", "data:,\x00": "data:,%00", "tel:%00": "tel:%00", "//%00@a/": "https://%00@a/"},
		urlvalue.ControlCharacter: {
			"/\t/host": "https://host/", "ht\ntp://a/": "http://a/", "/a/.\t./b": "/b", "/a\x01b\x7f": "/a%01b%7F",
			"\x01 /a \x1f": "/a", "java\tscript:x": "javascript:x", "/?a\rb": "/?ab",
		},
		urlvalue.EncodedNewline: {"/a%0Ab": "/a%0Ab", "/a%0d": "/a%0d", "mailto:a%0Ab": "mailto:a%0Ab", "mailto:?BCC=a%0Db": "mailto:?BCC=a%0Db", "tel:1%0A": "tel:1%0A"},
		urlvalue.Backslash: {
			`/\other.example`: "https://other.example/", `https:\\a\b?\`: "https://a/b?%5C",
			`https://example.com\@other.example/`: "https://example.com/@other.example/", `file:\a\b`: "file:///a/b", `a\b:c`: "/a/b:c",
		},
		urlvalue.RootParent: {"/..": "/", "../a": "/a", "http://example.com/foo/../../../../etc/passed": "http://example.com/etc/passed"},
		urlvalue.EncodedDots: {
			"/a/%2e%2e/b": "/b", "/a/.%2E": "/", "/a/%2e/b": "/a/b", "/a/..%2Fb": "/a/..%2Fb", "/a/..%5cb": "/a/..%5cb",
			"/a/..;x/b": "/a/..;x/b", "/a%2F..": "/a%2F..", "..;": "/..;", "/.%3B": "/.%3B", "/..\u037ea": "/..%CD%BEa",
		},
		urlvalue.AmbiguousPath: {"/.//a": "/.//a", "/a/..//b": "/.//b", ".//a": "/.//a", "file:////a": "file:///.//a", "file://localhost//a": "file:///.//a"},
		urlvalue.AmbiguousIPv4: {
			"//0x7f.1": "https://127.0.0.1/", "//0177.0.0.1": "https://127.0.0.1/", "//2130706433": "https://127.0.0.1/",
			"//127.0.0.1.": "https://127.0.0.1/", "//%3127.0.0.1": "https://127.0.0.1/", "//1.2.772": "https://1.2.3.4/",
		},
		urlvalue.MappedHost:    {"//ⓖoogle.com": "https://google.com/", "//a\u00adb": "https://ab/", "//a。b": "https://a.b/", "//ſ.com": "https://s.com/", "//１.2.3.4": "https://1.2.3.4/"},
		urlvalue.IDNADeviation: {"//faß.de": "https://xn--fa-hia.de/", "//FAẞ.de": "https://xn--fa-hia.de/", "//βόλος.com": "https://xn--nxasmm1c.com/", "//ශ්\u200dරී": "https://xn--10cl1a0b660p/"},
		urlvalue.ZoneID:        {"//[FE80::1%25Eth0]": "https://[fe80::1%25Eth0]/"},
		urlvalue.BadEscape:     {"/100%": "/100%25", "/?%u0412": "/?%25u0412", "/#%%U04aF": "/#%25%25U04aF", "mailto:%": "mailto:%25", "/%%41": "/%25%41"},
		urlvalue.NonUTF8Escape: {"/%FF": "/%FF", "/%C0%AF": "/%C0%AF", "/%C3a%A9": "/%C3a%A9", "/%ED%A0%80": "/%ED%A0%80"},
	} {
		t.Run(corner.String(), func(t *testing.T) { inCorner(t, coder, corner, cases) })
	}
}

func TestSpellingsThatAreNoCornerCase(t *testing.T) {
	canonical(t, coder, map[string]string{"data:,%00%FF": "", "https://xn--fa-hia.de/": "", "/a%2e%2e/%2e%2e%2e/%252e": "", "/?%": "/?%25"})
}

func TestTheErrorNamesEncodedDotsRatherThanTheirClimb(t *testing.T) {
	testkit.ErrorHas(t, urlvalue.Parse("/%2e%2e/a").Err(), "(encoded-dots)")
	testkit.ErrorHas(t, urlvalue.Parse("/a/%2e%2e/%00").Err(), "(nul)")
}

func TestCornerCaseString(t *testing.T) {
	for set, want := range map[urlvalue.CornerCase]string{
		0:                              "",
		urlvalue.NUL | urlvalue.ZoneID: "nul|zone-id",
		urlvalue.NUL | 1<<20:           "nul|0x100000",
	} {
		row(t, want, func(t *testing.T) {
			if set.String() != want {
				t.Errorf("%#x: got %q, want %q", uint32(set), set, want)
			}
		})
	}
}
