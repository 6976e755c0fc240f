package urlclassifier_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestWhatAnErrorShows(t *testing.T) {
	hooks := allowlist.MustNew("hooks.example/services/T0/SECRET", "myapp:/SECRET", "!/admin")
	for _, c := range []struct {
		mode       urlvalue.Mode
		text, want string
	}{
		{urlvalue.Coder, "http://hooks.example/services/T0/SECRET", `"http://hooks.example/…" is NOT_A_MATCH: the scheme is not allowed (scheme-not-allowed: "hooks.example/…")`},
		{urlvalue.Coder, "https://hooks.example:1/SECRET", `"https://hooks.example:1/…" is NOT_A_MATCH: the port is not allowed (port-not-allowed: "hooks.example/…")`},
		{urlvalue.Coder, "https://hooks.example/", `(path-not-allowed: "hooks.example/…")`},
		{urlvalue.Coder, "myapp:/SECRET/a", `"myapp:…" is NOT_A_MATCH`},
		{urlvalue.Coder, "host=db password=SECRET", `"…" is NOT_A_MATCH`},
		{urlvalue.Coder, "tel:SECRET", `"tel:…" is NOT_A_MATCH`},
		{urlvalue.Coder, "/admin/a?SECRET", `"/admin/a?xxxxx" is NOT_A_MATCH: a rule denies or blocks the URL (rule-denied: "!/admin")`},
		{urlvalue.Coder, "HTTPS://Other.example/SECRET", `"HTTPS://Other.example/…" is NOT_A_MATCH`},
		{urlvalue.User, "example.com/SECRET", `"https://example.com/…" is NOT_A_MATCH`},
		{urlvalue.User, "SECRET/a", `"…" is NOT_A_MATCH`},
	} {
		t.Run(c.text, func(t *testing.T) {
			_, err := urlclassifier.Check(hooks, urlvalue.Context{Mode: c.mode}.Parse(c.text))
			testkit.ErrorHas(t, err, c.want)
			refusal, _ := errors.AsType[*urlclassifier.Error](err)
			if strings.Contains(err.Error(), "SECRET") || refusal.URL().Original() != c.text {
				t.Errorf("got %v, for the URL %q", err, refusal.URL().Original())
			}
		})
	}
	if (*urlclassifier.Error)(nil).URL().Err() == nil {
		t.Error("a nil *Error has a valid URL")
	}
}

func TestNoErrorShowsWhatFollowsTheHost(t *testing.T) {
	r, shown := testkit.Seeded(5), 0
	for range 20_000 {
		text := testkit.Pick(r, testkit.Odd(r), testkit.OddApp(r), testkit.OddData(r)) + testkit.Pick(r, "/x/", "/x?", "/x#", "/x/a:b@") + "SECRET"
		v := urlvalue.Context{Mode: testkit.Pick(r, urlvalue.Coder, urlvalue.Machine, urlvalue.User)}.Parse(text)
		_, err := urlclassifier.Check(urlclassifier.Or(), v)
		_, hostErr := urlclassifier.CheckHost(urlclassifier.Or(), text)
		message := fmt.Sprint(err, v.Err(), hostErr)
		isPathOnThisSite := strings.HasPrefix(strings.TrimLeft(text, " \t\n\f\r"), "/") && v.Host() == ""
		if strings.Contains(message, "SECRET") && !isPathOnThisSite {
			t.Fatalf("%q: got %s", text, message)
		}
		if strings.Contains(message, "example.com") {
			shown++
		}
	}
	if shown < 2000 {
		t.Errorf("only %d messages show the host", shown)
	}
}

func ExampleError_URL() {
	_, err := allowlist.MustNew("hooks.example").Check("http://hooks.example/services/T0/secret")
	fmt.Println(err)
	if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok {
		fmt.Println(refusal.URL().Path())
	}
	// Output:
	// urlclassifier: "http://hooks.example/…" is NOT_A_MATCH: the scheme is not allowed (scheme-not-allowed: "hooks.example")
	// /services/T0/secret
}
