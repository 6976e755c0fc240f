package urlvalue_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestUserMode(t *testing.T) {
	canonical(t, user, map[string]string{
		"例.com/😀#":                          "https://xn--fsq.com/%F0%9F%98%80#",
		"例。com":                             "https://xn--fsq.com/",
		"\ufeff\u00a0www.example.com\u200b": "https://www.example.com/",
		"example.com/e\u0301":               "https://example.com/%C3%A9",
		"example.com/a\u200b":               "https://example.com/a",
		"example.com:8080":                  "https://example.com:8080/",
		"localhost:3000?a":                  "https://localhost:3000/?a",
		"192.0.2.1/x":                       "https://192.0.2.1/x",
		"[::1]:8080":                        "https://[::1]:8080/",
		"user@example.com":                  "mailto:user@example.com",
		"ann@example.com?subject=a b":       "mailto:ann@example.com?subject=a%20b",
		"example.com/@ann":                  "https://example.com/@ann",
		"index.html":                        "/index.html",
		"docs/example.com":                  "/docs/example.com",
		"2024/report":                       "/2024/report",
		"com":                               "/com",
		"db.internal":                       "/db.internal",
		"tel:5550100":                       "", "sip:ann@example.com": "", "com.example.app://open": "", "http://example.com/": "",
	})
}

func TestUserModeTellsAMailAddressFromAUserName(t *testing.T) {
	canonical(t, user, map[string]string{
		"ann@example.com":      "mailto:ann@example.com",
		"ann@example.com:8080": "https://ann@example.com:8080/",
		"ann@example.com/a":    "https://ann@example.com/a",
	})
}

func TestUserModeTellsAPortFromAScheme(t *testing.T) {
	canonical(t, user, map[string]string{
		"example.com:":         "https://example.com/",
		"com.example.app:42":   "https://com.example.app:42/",
		"com.example.app:open": "",
		"com.example.app:/cb":  "",
	})
	knowsApp := withApps(t, "com.example.app")
	knowsApp.Mode = urlvalue.User
	canonical(t, knowsApp, map[string]string{"com.example.app:42": ""})
}

func TestUserModeTellsAHostFromAFile(t *testing.T) {
	canonical(t, user, map[string]string{"app.localhost": "https://app.localhost/", "a b.com": "/a%20b.com"})
	inCorner(t, user, urlvalue.IDNADeviation, map[string]string{"faß.de": "https://xn--fa-hia.de/"})
	inCorner(t, user, urlvalue.AmbiguousIPv4, map[string]string{"0x7f.1": "https://127.0.0.1/"})
}

func TestEveryModeReachesTheSameCanonicalText(t *testing.T) {
	const want = "https://xn--fsq.com/%F0%9F%98%80#"
	canonical(t, user, map[string]string{"例.com/😀#": want})
	canonical(t, coder, map[string]string{"https://例.com/😀#": want})
	canonical(t, machine, map[string]string{want: want})
}
