package oauth_test

import (
	"errors"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/urltest"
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
			got, err := uris.Check(text)
			if _, typed := errors.AsType[*urlclassifier.Error](err); !errors.Is(err, want) || want == nil && got != text || want != nil && (got != "" || !typed) {
				t.Errorf("%q: got %q, %v; want %v", text, got, err, want)
			}
			if _, err := (oauth.RedirectURIs{}).Check(text); err == nil {
				t.Errorf("the zero value allows %q", text)
			}
		}
	}
}

func TestRegistrationNamesEachCause(t *testing.T) {
	for texts, want := range map[string]string{
		"https://a/é https://a/% https://a:0/ https://ann:secret@a/ http://0x7f.1/ https://a/%00": "(",
		"/cb //a/cb a.example/cb": "absolute", "https://a/#f https://a/#": "fragment", "https://*.example.com/ myapp://*": "star", "https://ann@a/ myapp://ann@a": "user name",
		"https://a/../b https://a/./b https://a/%2e%2e/b myapp:/a/.. myapp:a/./b": "segment", "http://example.com/ http://localhost.example/ http://a.localhost/ http://10.0.0.1/": "loopback",
		"javascript:a vbscript:a data:,a file:///a ftp://a/ wss://a/ mailto:a blob:https://a/b": "the scheme", "http://localhost:/ http://localhost:080/": "port",
	} {
		for text := range strings.FieldsSeq(texts) {
			uris, err := oauth.NewRedirectURIs("https://a/", text)
			urltest.ErrorHas(t, err, "oauth: ", want)
			if _, refusal := uris.Check("https://a/"); refusal == nil || strings.Contains(fmt.Sprint(err), "secret") {
				t.Errorf("%q: got a half-built set, or %v", text, err)
			}
		}
	}
	_, err := oauth.NewRedirectURIs("", "https://a/#")
	urltest.ErrorHas(t, err, "absolute", "fragment")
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
