package redact_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
)

func TestInErrorOfAWellFormedURL(t *testing.T) {
	testkit.ExpectTexts(t, func(text string) string { return redact.InError(text, testkit.App) }, []testkit.TextCase{
		{"a host alone", " https://example.com", " https://example.com"},
		{"the root", "https://example.com:8443/", "https://example.com:8443/"},
		{"a path", "https://example.com:8443/@ann", "https://example.com:8443/…"},
		{"a query and no path", "https://example.com?a", "https://example.com/…"},
		{"a fragment and no path", "//example.com#a", "//example.com/…"},
		{"an IPv6 address", "https://[fe80::1%25en0]:1/a", "https://[fe80::1%25en0]:1/…"},
		{"a host in Unicode, or with escapes", "https://bü%63her.ⓔxample/a", "https://bü%63her.ⓔxample/…"},
		{"backslashes", `/\example.com\a`, `/\example.com/…`},
		{"a tab between the slashes", "/\t/example.com/a", "/\t/example.com/…"},
		{"a backslash before an at sign", `https://token\a/b@example.com/`, "https://…"},
		{"a password that starts like a port", "https://ann:1#a/b@example.com/", "https://…"},
		{"an at sign in a query", "https://[::1]?ann@a", "https://[::1]/…"},
		{"a lone user name", "https://token@example.com/", "https://xxxxx@example.com/"},
		{"an empty user name", "https://@example.com/", "https://@example.com/"},
		{"a user name with no scheme", "//token@example.com:80/", "//xxxxx@example.com:80/"},
		{"an app's host that is no name", "myapp://a;token=1/b", "myapp://a…"},
		{"a path on this site", "/@ann?token#token", "/@ann?xxxxx#xxxxx"},
		{"a path with a colon", "/a:b", "/a:b"},
		{"a password in a path", "/https://ann:a?b@example.com", "/https://ann:xxxxx@example.com"},
		{"a relative path", "hooks/token", "…"},
		{"content", "mailto:ann@example.com", "mailto:…"},
		{"no content", "mailto:", "mailto:"},
		{"a path with no host", "file:///token", "file:…"},
		{"an app's path", "MyApp:/token", "MyApp:…"},
		{"the name of a scheme with no colon", "https", "…"},
		{"another word before a colon", "token:1", "…"},
		{"no text", "", ""},
		{"a long host", "//" + strings.Repeat("a", 300), "//" + strings.Repeat("a", 195) + "..."},
	})
}

func TestInErrorOfOtherText(t *testing.T) {
	for _, parsedAs := range []*scheme.Scheme{nil, scheme.Unknown} {
		testkit.ExpectTexts(t, func(text string) string { return redact.InError(text, parsedAs) }, []testkit.TextCase{
			{"the name before a password stays", "https://ann:a@b@example.com/c", "https://ann:xxxxx@example.com/…"},
			{"a name that may hold a password goes", "https://ann%3Aa:b@example.com", "https://xxxxx@example.com"},
			{"a password with a delimiter", "https://ann:a@b/c@example.com", "https://…"},
			{"a password and no host", "https://ann:1a/b", "https://ann…"},
			{"a user name after one slash", "https:/token@example.com", "https:…"},
			{"a user name that may be a scheme", "ann:secret@example.com", "…"},
			{"an unknown scheme before a host", "postgres://db:5432/token", "postgres://db:5432/…"},
			{"no scheme before the slashes", "password=a://b", "…"},
			{"a colon before the slashes", "://a", "…"},
			{"a connection string", "host=db password=token", "…"},
			{"settings after a host", "sqlserver://db;password=token", "sqlserver://db…"},
			{"digits after a bracket", "https://[::1]123", "https://[::1]…"},
			{"escaped slashes", "https://example.com%2Ftoken", "https://example.com…"},
			{"full-width slashes", "https://example.com／token", "https://example.com…"},
		})
	}
}

func TestHostInError(t *testing.T) {
	testkit.ExpectTexts(t, redact.HostInError, []testkit.TextCase{
		{"a host and a port", "example.com:8443", "example.com:8443"},
		{"a path", "example.com/token", "example.com/…"},
		{"a URL", "https://example.com/token", "https://example.com/…"},
		{"a connection string", "host=db password=token", "host…"},
	})
}

func TestWithoutPath(t *testing.T) {
	testkit.ExpectTexts(t, redact.WithoutPath, []testkit.TextCase{
		{"no path", "http*://**.example.com:*", "http*://**.example.com:*"},
		{"a path", "line 3: https://example.com/a//token", "line 3: https://example.com/…"},
		{"no scheme", "example.com//token", "example.com/…"},
		{"the root", "example.com/", "example.com/"},
		{"an app's path", "myapp:/token", "myapp:/…"},
		{"a path on this site", "/token", "/…"},
		{"a range", "line 3: 10.0.0.0/8", "line 3: 10.0.0.0/8"},
	})
}
