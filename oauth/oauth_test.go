package oauth_test

import (
	"errors"
	"fmt"
	"log"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/oauth"
)

func TestCheckComparesBytes(t *testing.T) {
	uris, err := oauth.NewRedirectURIs("https://App.example/cb?a=%7e", "https://b.example", "http://127.0.0.1/cb", "http://[::1]:8080/cb", "http://localhost:3000", "com.example.app:/cb", "myapp://Item")
	if err != nil {
		t.Fatal(err)
	}
	for want, texts := range map[error][]string{
		nil: {
			"https://App.example/cb?a=%7e", "https://b.example", "com.example.app:/cb", "myapp://Item",
			"http://127.0.0.1/cb", "http://127.0.0.1:51004/cb", "http://[::1]/cb", "http://[::1]:1/cb", "http://localhost:9",
		},
		urlclassifier.ErrNotAMatch: {
			"https://app.example/cb?a=%7e", "https://App.example/cb?a=%7E", "https://App.example/cb", "https://App.example/cb?a=%7e#", "https://b.example/", "https://b.example:443",
			"https://b.example:8443", "myapp://item", "com.example.app:///cb", "", "/cb", "javascript:a",
			"http://localhost/cb", "http://127.0.0.2/cb", "http://127.0.0.1:1/cb/", "http://127.0.0.1:1/cb?", "http://127.0.0.1:/cb", "http://127.0.0.1:080/cb", "HTTP://127.0.0.1:1/cb",
			"http://localhost:9/", "https://localhost:9",
		},
		urlclassifier.ErrInvalid: {
			"http://127.0.0.1:0/cb", "http://127.0.0.1:65536/cb", "http://127.0.0.1:80@other.example/cb", `http://127.0.0.1:80\/cb`, " https://b.example",
			"http://localhost:1:2", "http://[::1]:8080:1/cb", "https://ann@b.example",
		},
	} {
		for _, text := range texts {
			t.Run(text, func(t *testing.T) {
				got, err := uris.Check(text)
				if _, typed := errors.AsType[*urlclassifier.Error](err); !errors.Is(err, want) || want == nil && got != text || want != nil && (got != "" || !typed) {
					t.Errorf("%q: got %q, %v; want %v", text, got, err, want)
				}
				if _, err := (oauth.RedirectURIs{}).Check(text); err == nil {
					t.Errorf("the zero value allows %q", text)
				}
			})
		}
	}
}

func TestRegistrationNamesEachCause(t *testing.T) {
	for texts, want := range map[string]string{
		"https://a/é https://a/% https://a:0/ https://ann:secret@a/ http://0x7f.1/ https://a/%00":                                                       "(",
		"localhost:3000/callback app.example.com:8443/callback localhost:3000 web:8080/cb 127.0.0.1:1/cb [::1]:1 localhost:3000?a app.example.com:8443": "the scheme is missing",
		"/cb //a/cb a.example/cb": "absolute", "https://a/#f https://a/#": "fragment", "https://*.example.com/ myapp://*": "star", "https://ann@a/ myapp://ann@a": "user name",
		"https://a/../b https://a/./b https://a/%2e%2e/b myapp:/a/.. myapp:a/./b": "segment", "http://example.com/ http://localhost.example/ http://alocalhost/ http://10.0.0.1/": "loopback",
		"javascript:a vbscript:a data:,a file:///a ftp://a/ wss://a/ mailto:a blob:https://a/b": "the scheme", "http://localhost:/ http://localhost:080/": "port",
	} {
		for text := range strings.FieldsSeq(texts) {
			t.Run(text, func(t *testing.T) {
				uris, err := oauth.NewRedirectURIs("https://a/", text)
				testkit.ErrorHas(t, err, "oauth: ", want)
				if _, refusal := uris.Check("https://a/"); refusal == nil || strings.Contains(fmt.Sprint(err), "secret") {
					t.Errorf("%q: got a half-built set, or %v", text, err)
				}
			})
		}
	}
	_, err := oauth.NewRedirectURIs("", "https://a/#")
	testkit.ErrorHas(t, err, "absolute", "fragment")
}

func TestOptions(t *testing.T) {
	for _, c := range []struct {
		options                      oauth.Options
		registered, allowed, refused string
	}{
		{oauth.Options{}, "http://app.localhost:3000/cb myapp:1/cb sms:5550", "http://app.localhost:3000/cb myapp:1/cb", "http://app.localhost:3001/cb http://app.localhost/cb"},
		{oauth.Options{FixedPort: true}, "http://127.0.0.1:8080/cb http://localhost/cb", "http://127.0.0.1:8080/cb http://localhost/cb", "http://127.0.0.1:1/cb http://127.0.0.1/cb http://localhost:80/cb"},
		{oauth.Options{AllowHTTP: true}, "http://a.example/cb http://10.0.0.1:81/ http://[::1]/cb", "http://a.example/cb http://10.0.0.1:81/ http://[::1]:1/cb", "http://a.example:81/cb http://10.0.0.1/"},
	} {
		uris, err := c.options.NewRedirectURIs(strings.Fields(c.registered)...)
		for text := range strings.FieldsSeq(c.allowed + " " + c.refused) {
			t.Run(fmt.Sprintf("%+v %s", c.options, text), func(t *testing.T) {
				if _, refusal := uris.Check(text); err != nil || (refusal == nil) != slices.Contains(strings.Fields(c.allowed), text) {
					t.Errorf("%+v: %s: got %v, %v", c.options, text, err, refusal)
				}
			})
		}
	}
}

func TestWhatMayBeRegistered(t *testing.T) {
	for name, text := range map[string]string{
		"an app's path that is a number":     "myapp:5550",
		"an app's path that starts with one": "myapp:79/cb",
		"an app's name with dots":            "com.example.app:cb",
		"a star outside the host":            "https://a.example/*?*",
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := oauth.NewRedirectURIs(text); err != nil {
				t.Errorf("%q: got %v, want no error", text, err)
			}
		})
	}
}

func TestOnlyThePortOfLoopbackHTTPMayDiffer(t *testing.T) {
	uris, err := oauth.NewRedirectURIs("https://localhost/cb", "http://localhost?a", "HTTP://localhost/upper", "myapp://localhost/cb")
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]bool{
		"http://localhost:1?a": true, "HTTP://localhost:1/upper": true, "https://localhost:1/cb": false, "http://localhost:x?a": false,
		"myapp://localhost:1/cb": false, "://localhost:1?a": false, "localhost:1?a": false,
	} {
		t.Run(text, func(t *testing.T) {
			if _, err := uris.Check(text); (err == nil) != want {
				t.Errorf("%q: got %v; want allowed to be %v", text, err, want)
			}
		})
	}
}

func TestTheReasonForAnUnregisteredURI(t *testing.T) {
	for text, want := range map[string]string{"myapp://12345": "(no-rule-matches)", "/cb": "(relative-url)"} {
		t.Run(text, func(t *testing.T) {
			_, err := oauth.RedirectURIs{}.Check(text)
			testkit.ErrorHas(t, err, want)
		})
	}
}

func TestWithParamsLeavesTheURIAsItIs(t *testing.T) {
	const added = "code=a%26b&state=1"
	for uri, want := range map[string]string{
		"https://a.example/cb?z=%7e&a": "https://a.example/cb?z=%7e&a&" + added, "myapp://": "myapp://?" + added, "https://A.example": "https://A.example?" + added,
		"myapp:/cb?": "myapp:/cb?" + added, "myapp:/cb?a=1&": "myapp:/cb?a=1&" + added, "myapp:/cb?a=?": "myapp:/cb?a=?&" + added, "/cb#a?b": "/cb?" + added + "#a?b",
	} {
		t.Run(uri, func(t *testing.T) {
			if got := oauth.WithParams(uri, url.Values{"state": {"1"}, "code": {"a&b"}}); got != want || oauth.WithParams(uri, nil) != uri {
				t.Errorf("%s: got %s, want %s", uri, got, want)
			}
		})
	}
}

func TestWithParamsReplacesAKeyThatTheURIHas(t *testing.T) {
	params := url.Values{"code": {"new"}, "a b": {"1"}, "unset": {}}
	const added = "a+b=1&code=new"
	testkit.ExpectTexts(t, func(uri string) string { return oauth.WithParams(uri, params) }, []testkit.TextCase{
		{"the only key", "/cb?code=1", "/cb?" + added},
		{"among others", "/cb?z=%7e&code=1&&y", "/cb?z=%7e&&y&" + added},
		{"repeated, or with no value", "/cb?code=1&code&code=2", "/cb?" + added},
		{"escaped", "/cb?%63ode=1&a+b=2&a%20b=3", "/cb?" + added},
		{"other keys stay", "/cb?Code=1&code2=1&x=code&a%2Bb", "/cb?Code=1&code2=1&x=code&a%2Bb&" + added},
		{"a key with no new value stays", "/cb?unset=1", "/cb?unset=1&" + added},
	})
}

func TestAnErrorShowsNoPathOrQueryOfAURI(t *testing.T) {
	_, err := oauth.NewRedirectURIs("https://a.example/", "http://b.example/SECRET?SECRET", "host=db password=SECRET", "myapp:/SECRET#")
	testkit.ErrorHas(t, err, `oauth: URI 2, "http://b.example/…": `, `oauth: URI 3, "…": `, `oauth: URI 4, "myapp:…": `)
	_, refusal := oauth.RedirectURIs{}.Check("https://a.example/SECRET")
	for _, err := range []error{err, refusal} {
		if strings.Contains(err.Error(), "SECRET") {
			t.Errorf("got %v", err)
		}
	}
}

func ExampleWithParams() {
	fmt.Println(oauth.WithParams("https://app.example/callback?z=1&a=%7e", url.Values{"code": {"abc"}}))
	// Output: https://app.example/callback?z=1&a=%7e&code=abc
}

func Example() {
	uris, err := oauth.NewRedirectURIs("https://app.example/callback", "http://127.0.0.1/callback", "com.example.app:/done")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(uris.Check("http://127.0.0.1:51004/callback"))
	_, err = uris.Check("https://app.example/callback/")
	fmt.Println(errors.Is(err, urlclassifier.ErrNotAMatch))
	// Output:
	// http://127.0.0.1:51004/callback <nil>
	// true
}
