package guard_test

import (
	"net/http"
	"testing"

	"github.com/urlclassifier/urlclassifier/guard"
)

func TestRefreshIsReadAsBrowsersReadIt(t *testing.T) {
	const refused = "0; url=/"
	for _, c := range []struct{ name, value, want string }{
		{"a delay alone", " 5 ", "5"},
		{"a separator and no URL", "5;", "5"},
		{"no delay", "; url=/a", refused},
		{"an empty header", "", refused},
		{"a URL that runs into the delay", "5/a", refused},
		{"a space as the separator", "5 /a", "5; url=/a"},
		{"a comma as the separator", "5, url=/a", "5; url=/a"},
		{"url with no equals sign is the URL", "5; url", "5; url=/url"},
		{"another key is part of the URL", "5; a=b", "5; url=/a=b"},
		{"nothing after url=", "5; url=", "5"},
		{"double quotes", `5; url="/a'b"c`, "5; url=/a'b"},
		{"a quote that is not closed", "5; url='/a", "5; url=/a"},
	} {
		t.Run(c.name, func(t *testing.T) {
			h := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Refresh", c.value) })
			got := serve(guard.Redirector{Allow: site}.Middleware(h), "/").Header().Get("Refresh")
			if got != c.want {
				t.Errorf("%q: got %q, want %q", c.value, got, c.want)
			}
		})
	}
}
