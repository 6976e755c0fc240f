package urlclassifier_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// This file tests a *allowlist.List that gets its entries after it was wrapped, as it does
// from flag.Parse.

type classifier = urlclassifier.Classifier

func restrict(c classifier) classifier {
	blocked, _ := blocklist.Parse(strings.NewReader("ads.example"))
	return blocked.Restrict(c)
}

// hostReader is a caller's type that embeds a list, and looks at the Value itself.
type hostReader struct{ *allowlist.List }

func (hostReader) Classify(v urlvalue.Value) urlclassifier.Classification {
	if v.Host() == "Item" {
		return match
	}
	return notAMatch
}

func nextIs(c classifier) classifier {
	return query.NewBuilder().ValueAsURL("next", c).MustBuild()
}

// wrappers has every call that keeps a classifier.
var wrappers = map[string]func(*allowlist.List) classifier{
	"Restrict":       func(l *allowlist.List) classifier { return restrict(l) },
	"Or":             func(l *allowlist.List) classifier { return urlclassifier.Or(l) },
	"Or with a Func": func(l *allowlist.List) classifier { return urlclassifier.Or(anyValid, l) },
	"And":            func(l *allowlist.List) classifier { return urlclassifier.And(anyValid, l) },
	"Tolerate":       func(l *allowlist.List) classifier { return urlclassifier.Tolerate(l, urlvalue.NUL) },
	"Require":        func(l *allowlist.List) classifier { return web().Schemes(testkit.App).Require(l).MustBuild() },
	"ValueAsURL":     func(l *allowlist.List) classifier { return nextIs(hostReader{l}) },
	"AsRelativeURL":  func(l *allowlist.List) classifier { return fragment.NewBuilder().AsRelativeURL(l).MustBuild() },
	"one within another": func(l *allowlist.List) classifier {
		return urlclassifier.Or(urlclassifier.Tolerate(restrict(urlclassifier.And(anyValid, l))))
	},
}

// everyAnswer returns what each use of c makes of a text.
func everyAnswer(c classifier, text string) string {
	checked, err := urlclassifier.Check(c, urlvalue.Parse(text))
	w := httptest.NewRecorder()
	guard.Redirector{Allow: c}.Redirect(w, nil, text, http.StatusFound)
	return fmt.Sprintf("Classify %v, Explain %v, Check %q %v, Href %q, Location %q", c.Classify(urlvalue.Parse(text)),
		urlclassifier.Explain(c, urlvalue.Parse(text)), checked, err, guard.Links{Allow: c}.Href(text), w.Header().Get("Location"))
}

func TestAWrapperFollowsAListThatIsFilledLater(t *testing.T) {
	texts := []string{
		"../admin/delete", "a", "#top", "/#/admin", "myapp://Item", "myapp://12345", "myapp://1.2.3.256", "myapp://ADS.example",
		"/?next=" + url.QueryEscape("myapp://Item"),
	}
	for name, wrap := range wrappers {
		for _, change := range []struct{ name, before, after string }{
			{"a deny entry is added", "", "/**, !/admin"},
			{"an app is added", "", "myapp:"},
			{"an app is removed", "myapp:", "/**"},
			{"one app replaces another", "other:", "myapp:"},
		} {
			t.Run(name+"/"+change.name, func(t *testing.T) {
				var list allowlist.List
				fill := func(entries string) {
					if err := list.UnmarshalText([]byte(entries)); err != nil {
						t.Fatal(err)
					}
				}
				fill(change.before)
				early := wrap(&list)
				fill(change.after)
				late := wrap(&list)
				for _, text := range texts {
					got, want := everyAnswer(early, text), everyAnswer(late, text)
					if got != want {
						t.Errorf("%q:\n got %s\nwant %s", text, got, want)
					}
				}
			})
		}
	}
}

func TestALinkCannotClimbPastADenyEntryThatCameLater(t *testing.T) {
	var list allowlist.List
	links := guard.Links{Allow: restrict(&list)}
	if err := list.Set("/**, !/admin"); err != nil {
		t.Fatal(err)
	}
	if got, err := links.Check("../admin/delete"); err == nil {
		t.Errorf("../admin/delete: got %q, want an error", got)
	}
}
