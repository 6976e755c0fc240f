package allowlist_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestExplainNamesTheEntry(t *testing.T) {
	l := list("**.example.com api.example.com:8443/v1/** api.example.com:8443/v2/** http://localhost:* !ads.example.com data:image/png myapp://cb")
	for text, want := range map[string][2]string{
		"https://www.example.com/":          {"", "**.example.com"},
		"https://ads.example.com/":          {"rule-denied", "!ads.example.com"},
		"https://www.example.com:8443/":     {"port-not-allowed", "**.example.com"},
		"https://api.example.com:8443/v2x":  {"path-not-allowed", "api.example.com:8443/v2/**"},
		"https://localhost:3000/":           {"scheme-not-allowed", "http://localhost:*"},
		"data:image/gif,":                   {"media-type-not-allowed", "data:image/png"},
		"https://other.example/":            {"host-not-allowed", ""},
		"myapp://other":                     {"host-not-allowed", ""},
		"javascript:a":                      {"scheme-not-allowed", ""},
		"/a":                                {"relative-url", ""},
		"https://example.com@other.example": {"username", ""},
	} {
		t.Run(text, func(t *testing.T) {
			testkit.Explains(t, l, text, verdict.Reason(want[0]), want[1])
		})
	}
}

func TestWhichReasonAndEntryExplainAnAnswer(t *testing.T) {
	for _, row := range []struct {
		name, entries, url string
		reason             verdict.Reason
		rule               string
	}{
		{"https is known to every list", "mailto:", "https://a.example/", verdict.HostNotAllowed, ""},
		{"http is known to every list", "mailto:", "http://a.example/", verdict.HostNotAllowed, ""},
		{"an allow entry makes its scheme known", "ftp://b.example", "ftp://a.example/", verdict.HostNotAllowed, ""},
		{"a deny entry does not", "a.example !ftp://b.example", "ftp://c.example/", verdict.SchemeNotAllowed, ""},
		{"an unknown scheme has no name to be known by", "b.example", "other://a.example/", verdict.SchemeNotAllowed, ""},
		{"an unknown scheme names the entry of its host", "a.example", "other://a.example/", verdict.SchemeNotAllowed, "a.example"},
		{"an unknown scheme is not denied by its host", "b.example !a.example", "other://a.example/", verdict.SchemeNotAllowed, ""},
		{"a malformed URL has its own reason", "a.example", `https://a.example\b`, verdict.Reason("backslash"), ""},

		{"a deny entry is no near miss", "b.example !a.example/x", "https://a.example/y", verdict.HostNotAllowed, ""},
		{"the entry of a parent is no near miss", "example.com/x", "https://a.example.com/y", verdict.HostNotAllowed, ""},
		{"the range behind NAT64 is no near miss", "10.0.0.0/8", "https://[64:ff9b::10.0.0.1]/", verdict.HostNotAllowed, ""},
		{"the paths of another app are no near miss", "myapp:/a other://b", "other:/a", verdict.HostNotAllowed, ""},
		{"a path of the same app is a near miss", "myapp:/a", "myapp:/b", verdict.PathNotAllowed, "myapp:/a"},
		{"an entry with the scheme is nearer than one without", "http://a.example a.example:1", "https://a.example/", verdict.PortNotAllowed, "a.example:1"},

		{"the first of two entries allows", "a.example/** a.example/x", "https://a.example/x", "", "a.example/**"},
		{"the first of many entries allows", "a.example/x/y a.example/x/* " + manyPaths, "https://a.example/x/y", "", "a.example/x/y"},
		{"the first of many entries allows, though it is found last", "a.example/x/y a.example/*/y " + manyPaths, "https://a.example/x/y", "", "a.example/x/y"},
		{"the most specific host allows", "**.example a.example", "https://a.example/", "", "a.example"},
		{"the first deny entry is named, not one on a glob", "https://** !a.example !a*.example", "https://a.example/", verdict.RuleDenied, "!a.example"},
		{"a deny entry on the host is named before one on the path", "https://** !/x !a.example", "https://a.example/x", verdict.RuleDenied, "!a.example"},
		{"a deny entry on a range is named before one on the path", "https://** !/x !10.0.0.0/8", "https://10.0.0.1/x", verdict.RuleDenied, "!10.0.0.0/8"},
		{"a deny entry on an app's name is named before one on the path", "myapp: !/x !a.example", "myapp://a.example./x", verdict.RuleDenied, "!a.example"},
		{"a deny entry on an app's host as written is named first", "myapp: !/x !a.example", "myapp://a.example/x", verdict.RuleDenied, "!a.example"},
		{"a deny entry is named, and not a later allow entry", "!/x myapp: data:image/*", "myapp:/x", verdict.RuleDenied, "!/x"},
	} {
		t.Run(row.name, func(t *testing.T) {
			testkit.Explains(t, list(row.entries), row.url, row.reason, row.rule)
		})
	}
}

// manyPaths are enough entries for the paths of their host to be searched as a set.
var manyPaths = strings.Repeat("a.example/some/other/path ", 20)
