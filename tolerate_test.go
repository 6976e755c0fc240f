package urlclassifier_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
	"github.com/urlclassifier/urlclassifier/rules/camo"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestTolerateWrapsListsAndRuleFiles(t *testing.T) {
	const city, street = "https://example.com/city/%CC%EE%F1/", "https://straße.example/"
	list := allowlist.MustNew("/**", "example.com/city/**", "straße.example", "myapp:", "!example.com/city/admin")
	filter, _ := camo.Parse(strings.NewReader("allow||example.com||/city/*\nallow||straße.example||\ndeny||example.com||/city/admin*"))
	blocked, _ := blocklist.Parse(strings.NewReader("faß.example"))
	for _, c := range []urlclassifier.Classifier{list, filter, blocked.Restrict(list), urlclassifier.Or(list)} {
		t.Run(fmt.Sprintf("%T", c), func(t *testing.T) {
			testkit.Expect(t, c, cases{invalid: {city, street}})
			testkit.Expect(t, urlclassifier.Tolerate(c, urlvalue.NonUTF8Escape, urlvalue.IDNADeviation, urlvalue.EncodedDots), cases{
				match:     {city, street, "https://example.com/x/%2e%2e/city/a"},
				notAMatch: {"https://example.com/%CC", "https://faß.example/", "https://example.com/city/%2e%2e/x", "https://example.com/city/x/..%2Fadmin"},
				invalid:   {"https://example.com/city/%00", "https://ann@example.com/city/", "https://"},
			})
		})
	}
	testkit.Expect(t, urlclassifier.Tolerate(nil, urlvalue.NUL), cases{invalid: {"/a"}})

	tolerant := urlclassifier.Tolerate(allowlist.MustNew("/**", "myapp:", "http://127.0.0.1:*"), urlvalue.NonUTF8Escape)
	for _, text := range []string{"../%CC", "myapp://Item/%CC"} {
		t.Run(text, func(t *testing.T) {
			if got, err := (guard.Links{Allow: tolerant}).Check(text); got != text {
				t.Errorf("%s: got %q, %v; want it as it is", text, got, err)
			}
		})
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/start\xcc" {
			guard.Redirector{Allow: tolerant}.Redirect(w, r, "/end%CC", http.StatusFound)
		}
	}))
	defer server.Close()
	response, err := guard.NewClient(tolerant, guard.ClientOptions{Internal: tolerant}).Get(server.URL + "/start%CC")
	if err != nil {
		t.Fatal(err)
	}
	if response.Body.Close(); response.Request.URL.RequestURI() != "/end%CC" {
		t.Errorf("got %v", response.Request.URL)
	}
}
