package allowlist_test

import (
	"fmt"
	"html/template"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

type cases = testkit.Cases

const (
	match     = verdict.Match
	notAMatch = verdict.NotAMatch
	invalid   = verdict.Invalid
)

func list(entries string) allowlist.List { return allowlist.MustNew(strings.Fields(entries)...) }

// expect checks the list, and the reference against which other tests hold it.
func expect(t *testing.T, entries string, c cases) {
	t.Helper()
	l := list(entries)
	testkit.Expect(t, l, c)
	for want, texts := range c {
		for _, text := range texts {
			if _, err := l.Check(text); (err == nil) != (want == match) || reference(l.Entries(), text) != want {
				t.Errorf("%s on %q: Check gives %v and the reference %v, want %v", entries, text, err, reference(l.Entries(), text), want)
			}
		}
	}
}

func TestAllowEntries(t *testing.T) {
	plain := cases{
		match:     {"https://example.com", "HTTPS://EXAMPLE.com.:443/a/b?q#f", "//example.com/"},
		notAMatch: {"http://example.com/", "https://example.com:8443/", "https://www.example.com/", "/a", "example.com", "wss://example.com/", "blob:https://example.com/a"},
		invalid:   {"https://ann@example.com/", `https://example.com\a`},
	}
	for entry, c := range map[string]cases{
		"example.com": plain, "https://example.com": plain, "HTTPS://Example.COM.:443/**": plain,
		"http://example.com":  {match: {"http://example.com/"}, notAMatch: {"https://example.com/", "http://example.com:443/", "//example.com/"}},
		"http*://example.com": {match: {"http://example.com/", "https://example.com/"}, notAMatch: {"https://example.com:80/", "ws://example.com/", "httpx://example.com"}},
		"ws*://example.com":   {match: {"ws://example.com/", "wss://example.com/"}, notAMatch: {"https://example.com/"}},
		"ftp://example.com":   {match: {"ftp://example.com/a"}},

		"**.example.com":    {match: {"https://example.com/", "https://a.b.example.com/"}, notAMatch: {"https://aexample.com/"}},
		"*.example.com":     {match: {"https://a.example.com/"}, notAMatch: {"https://example.com/", "https://a.b.example.com/"}},
		"*.**.example.com":  {match: {"https://a.b.example.com/"}, notAMatch: {"https://example.com/"}},
		"pr-*.example.com":  {match: {"https://pr-12.example.com/"}, notAMatch: {"https://pr-1.a.example.com/", "https://pr-1.example.com:1/"}},
		"*-kva.example.com": {notAMatch: {"https://bücher.example.com/"}},
		"bücher.example":    {match: {"https://xn--bcher-kva.example/"}},
		"https://**":        {match: {"https://a/", "https://192.0.2.1/", "https://[::1]/"}, notAMatch: {"http://a/", "https://a:8443/", "/a"}},
		"192.168.*":         {match: {"https://192.168.1.1/"}, notAMatch: {"https://192.168.com/", "http://192.168.1.1/"}},

		"example.com:8443":   {match: {"https://example.com:8443/"}, notAMatch: {"https://example.com/", "http://example.com:8443/"}},
		"http://localhost:*": {match: {"http://localhost/", "http://localhost:3000/a"}, notAMatch: {"https://localhost:3000/", "http://127.0.0.1/"}},
		"http://[::1]:*":     {match: {"http://[0::1]:3000/"}, notAMatch: {"http://[::2]/"}},
		"localhost":          {match: {"https://localhost/"}},
		"jira:8080":          {match: {"https://jira:8080/"}},

		"example.com/cb":     {match: {"https://example.com/cb?a#b", "https://example.com/%63b"}, notAMatch: {"https://example.com/cb/", "https://example.com/CB", "https://example.com/cb;a"}},
		"example.com/":       {match: {"https://example.com"}, notAMatch: {"https://example.com/a"}},
		"example.com/app/**": {match: {"https://example.com/app", "https://example.com/app/", "https://example.com/app/a/b"}, notAMatch: {"https://example.com/apple", "https://example.com/app%2Fa"}},
		"example.com/*.png":  {match: {"https://example.com/a.png"}, notAMatch: {"https://example.com/a/b.png"}},
		"example.com/a/?":    {match: {"https://example.com/a", "https://example.com/a/"}, notAMatch: {"https://example.com/a/b"}},

		"/**":         {match: {"/", "/a//b?c"}, notAMatch: {"", "a", "?q", "#f", "not a url", "//example.com/", "https://example.com/"}, invalid: {`/\example.com`, "/.//example.com"}},
		"/account/**": {match: {"/account", "/account/a"}, notAMatch: {"/accounts", "account/a"}},
		"/a/*/b":      {match: {"/a/x/b"}, notAMatch: {"/a//b"}},

		"10.0.0.0/8": {match: {"http://10.1.2.3:8080/a", "https://10.0.0.0/"}, notAMatch: {"http://11.0.0.0/", "ftp://10.0.0.1/", "http://[::ffff:10.0.0.1]/"}, invalid: {"http://012.0.0.1/"}},
		"fd00::/8":   {match: {"http://[fd12::1]:1/"}, notAMatch: {"http://[fc00::1]/", "http://10.0.0.1/"}},

		"mailto:": {match: {"mailto:a@b?subject=c"}, notAMatch: {"tel:1", "/a"}},
		"tel:":    {match: {"tel:+1"}},
		"sms:":    {match: {"sms:+15550100"}},
		"myapp:":  {match: {"myapp:", "myapp://Item42:1/x", "myapp:///cb", "myapp://12345", "myapp://#token=1"}, notAMatch: {"other://a"}, invalid: {"myapp://ann@a"}},

		"myapp://callback":      {match: {"myapp://callback", "MYAPP://CallBack/a"}, notAMatch: {"myapp://callback.", "myapp://callback:1", "myapp:/callback", "https://callback/"}},
		"myapp://12345":         {match: {"myapp://12345"}, notAMatch: {"myapp://0.0.48.57"}},
		"myapp://**":            {match: {"myapp://a;b/c"}, notAMatch: {"myapp:/a", "myapp:///a"}},
		"myapp://*.example.com": {match: {"myapp://A.example.com"}, notAMatch: {"myapp://a;b.example.com"}},
		"com.example.app:/cb":   {match: {"com.example.app:/cb?code=1", "com.example.app:///cb"}, notAMatch: {"com.example.app://a/cb", "com.example.app:cb", "com.example.app:/cb/a"}},

		"data:image/png": {match: {"data:image/png;base64,AAAA"}, notAMatch: {"data:image/gif,", "data:,"}},
		"data:image/*":   {match: {"data:image/gif,"}, notAMatch: {"data:text/html,"}},
	} {
		t.Run(entry, func(t *testing.T) {
			expect(t, entry, c)
		})
	}
}

func TestDenyEntries(t *testing.T) {
	const wide = "http*://**:* ftp://** /** myapp: mailto: data:image/* "
	for entry, c := range map[string]cases{
		"!ads.example.com": {
			match:     {"https://a.ads.example.com/", "/a", "mailto:a@ads.example.com"},
			notAMatch: {"https://ads.example.com/", "http://ADS.example.com.:8080/a", "ftp://ads.example.com/", "myapp://ADS.example.com."},
		},
		"!http://example.com": {match: {"https://example.com/"}, notAMatch: {"http://example.com:1/"}},
		"!example.com:443":    {match: {"http://example.com/"}, notAMatch: {"https://example.com/", "http://example.com:443/"}},
		"!*.example.com":      {match: {"https://example.com/"}, notAMatch: {"https://a.example.com/", "https://a.b.example.com/"}},
		"!*.a*.example.com":   {match: {"https://a.example.com/"}, notAMatch: {"https://x.y.a1.example.com/"}},
		"!*-kva.example.com":  {notAMatch: {"https://bücher.example.com/"}},
		"!example.*":          {match: {"https://example.internal/"}, notAMatch: {"https://example.co.uk/"}},
		"!*example.com":       {notAMatch: {"https://myexample.com/"}},
		"!/admin": {
			match: {"/administrator", "/a/admin", "mailto:admin"},
			notAMatch: {
				"/admin", "/admin/", "/ADMIN/a", "https://a/admin", "/admin%2Fa", "/admin;v=1/a", "https://a//admin", "/%5Cadmin", "myapp:/admin", "myapp:admin", "myapp://a/admin",
			},
		},
		"!example.com/a/":     {match: {"/a", "https://example.com/b"}, notAMatch: {"https://example.com/a", "https://example.com/A/b"}},
		"!/*.PHP":             {match: {"/a/b.php"}, notAMatch: {"/a.php", "/a.Php/b"}},
		"!10.0.0.0/8":         {match: {"http://11.0.0.0/"}, notAMatch: {"ftp://10.0.0.1/", "http://[::ffff:10.0.0.1]/", "http://[64:ff9b::10.0.0.1]:1/", "myapp://0xa.1"}},
		"!169.254.169.254":    {notAMatch: {"http://[64:ff9b::169.254.169.254]/"}},
		"!http:":              {match: {"https://a/", "/a"}, notAMatch: {"http://a/"}},
		"!myapp:/a":           {match: {"/a"}, notAMatch: {"myapp:/a/b", "myapp://h/a"}},
		"!data:image/svg+xml": {match: {"data:image/png,"}, notAMatch: {"data:image/SVG+xml;base64,"}},
		"!javascript: !vbscript: !data: !blob: !file:": {notAMatch: {"data:image/png,", "javascript:a", "vbscript:a"}},
	} {
		t.Run(entry, func(t *testing.T) {
			expect(t, wide+entry, c)
		})
	}
}

func TestADenyPathHoldsInCapitals(t *testing.T) {
	expect(t, "/** !/οδος !/admin !/assets !/config !/straße", cases{
		match:     {"/odos", "/admén"},
		notAMatch: {"/ΟΔΟΣ", "/οδοσ", "/admın", "/ADMİN", "/aſſets", "/aßets", "/aẞets", "/conﬁg", "/STRASSE"},
	})
	expect(t, "/admin", cases{notAMatch: {"/admın"}})
}

func TestTheZeroListAllowsNothing(t *testing.T) {
	var l allowlist.List
	testkit.Expect(t, l, cases{notAMatch: {"https://example.com/", "/", "mailto:a"}, invalid: {"https://"}})
	if _, err := urlclassifier.Check((*allowlist.List)(nil), urlvalue.Parse("/")); err == nil || l.AllowOrigin("https://a") || l.String() != "" || len(l.Entries()) != 0 {
		t.Errorf("got %v", err)
	}
}

func TestAListWithNoEntryIsTheZeroList(t *testing.T) {
	l, err := allowlist.Parse(strings.NewReader("# nothing yet\n"))
	if err != nil || l != (allowlist.List{}) {
		t.Errorf("got %#v and the error %v, want the zero List", l, err)
	}
}

func TestAllowOrigin(t *testing.T) {
	l := list("**.example.com a.example/ b.example/** c.example/* d.example/cb http://localhost:* capacitor://localhost myapp: /** !ads.example.com !www.example.com/admin")
	for want, origins := range map[bool][]string{
		true: {"https://example.com", "https://www.example.com", "https://a.example", "https://b.example", "http://localhost:3000", "capacitor://localhost"},
		false: {
			"null", "", "/", "//example.com", "https://example.com/", "https://example.com?", "https://example.com#", "https://EXAMPLE.com", "https://example.com:443",
			" https://example.com", "https://ann@example.com", "http://example.com", "https://ads.example.com", "https://c.example", "https://d.example",
			"https://example.com https://example.com", "capacitor://localhost/", "https://example.com/a", "myapp:", "myapp://",
		},
	} {
		for _, origin := range origins {
			t.Run(origin, func(t *testing.T) {
				if got := l.AllowOrigin(origin); got != want {
					t.Errorf("%q: got %v, want %v", origin, got, want)
				}
			})
		}
	}
}

func TestAListWorksWhereAPolicyDoes(t *testing.T) {
	l := list("/** example.com myapp://Item")
	type embedding struct{ allowlist.List }
	policy := urlclassifier.NewBuilder().Schemes(scheme.HTTPS)
	for name, c := range map[string]verdict.Classifier{
		"value": l, "pointer": &l, "embedded": embedding{l},
		"Or": urlclassifier.Or(list("a.example"), l), "And": urlclassifier.And(l, list("/** https://** myapp:")),
	} {
		t.Run(name, func(t *testing.T) {
			w := httptest.NewRecorder()
			guard.Redirector{Allow: c}.Redirect(w, httptest.NewRequest(http.MethodGet, "/a/b", nil), "edit", http.StatusFound)
			if got := w.Header().Get("Location") + " " + string(guard.Links{Allow: c}.Href("myapp://Item")); got != "/a/edit myapp://Item" {
				t.Errorf("edit and myapp://Item: got %s, want /a/edit and myapp://Item", got)
			}
		})
	}
	testkit.Expect(t, policy.Require(l).Query(query.NewBuilder().ValueAsURL("next", l).MustBuild()).MustBuild(), cases{
		match: {"https://example.com/?next=myapp://item"}, notAMatch: {"https://a.example/", "/?next=//a.example"},
	})
	testkit.ExpectIn(t, urlvalue.Context{Base: urlvalue.Parse("https://site.example/a/")}, list("/a/** !site.example/a/x"), cases{
		match: {"b", "?q"}, notAMatch: {"../b", "x", "https://site.example/a/b"},
	})
	for entries, want := range map[string]template.URL{"/** !ads.example": "../a", "/** !/admin": "about:invalid", "/a/**": "about:invalid"} {
		t.Run(entries, func(t *testing.T) {
			if got := (guard.Links{Allow: list(entries)}).Href("../a"); got != want {
				t.Errorf("%s on ../a: got %q, want %q", entries, got, want)
			}
		})
	}
	server := httptest.NewServer(http.RedirectHandler("/elsewhere", http.StatusFound))
	defer server.Close()
	client := guard.NewClient(list(server.URL+"/hook"), guard.ClientOptions{AllowAddrs: []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")}})
	response, err := client.Get(server.URL + "/hook")
	if err == nil {
		response.Body.Close()
	}
	testkit.ErrorHas(t, err, "/elsewhere", "path-not-allowed")
}

func TestALargeListIsSmallAndALookupAllocatesNothing(t *testing.T) {
	entries := []string{"/**", "!/admin", "10.0.0.0/8"}
	for i := range 100_000 {
		entries = append(entries, fmt.Sprintf([]string{"site%d.example", "**.site%d.example", "http://site%d.example:*/app/**"}[i%3], i))
	}
	if size := testkit.Retained(func() allowlist.List { return allowlist.MustNew(entries...) }) / 100_000; size > 100 {
		t.Errorf("%.0f bytes an entry", size)
	}
	l := allowlist.MustNew(append(entries, "pr-*.example.com")...)
	for _, text := range []string{"https://site3.example/a?b", "http://site5.example:1/app/a", "https://pr-1.example.com/", "/a"} {
		t.Run(text, func(t *testing.T) {
			if n := testing.AllocsPerRun(20, func() { _, _ = l.Check(text) }); n != 0 {
				t.Errorf("%s: got %v allocations, want 0", text, n)
			}
		})
	}
}

func TestRanges(t *testing.T) {
	allowed, denied := list("10.0.0.0/8 http://192.0.2.1:* 192.168.*:* 192.0.2.2 192.0.2.3:*/a myapp://[::1]:* a.example:* !10.1.0.0/16 ![fd00::1] !10.0.0.1:22 !10.0.0.2/a").Ranges()
	if got := fmt.Sprint(allowed, denied); got != "[10.0.0.0/8 192.0.2.1/32 192.168.0.0/16] [10.1.0.0/16 fd00::1/128]" {
		t.Errorf("got %s", got)
	}
}
