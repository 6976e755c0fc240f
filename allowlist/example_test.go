package allowlist_test

import (
	"flag"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
)

func Example() {
	links := allowlist.MustNew("/**", "**.example.com", "!/admin")

	safe, err := links.Check("HTTPS://www.example.com/a/../b")
	fmt.Println(safe, err) // use safe, never the original
	_, err = links.Check("https://www.example.com:8443/")
	fmt.Println(err)
	// Output:
	// https://www.example.com/b <nil>
	// urlclassifier: "https://www.example.com:8443/" is NOT_A_MATCH: the port is not allowed (port-not-allowed: "**.example.com")
}

func ExampleList_Set() {
	flag := flag.NewFlagSet("server", flag.ExitOnError)
	w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/login?next=//other.example/", nil)

	var redirects allowlist.List
	flag.Var(&redirects, "redirects", "where a login may lead") // -redirects '/**, **.example.com'
	_ = flag.Parse([]string{"-redirects", "/**, **.example.com"})

	afterLogin := guard.Redirector{Allow: redirects, Fallback: "/home"}
	afterLogin.Redirect(w, r, r.FormValue("next"), http.StatusSeeOther)

	fmt.Println(w.Header().Get("Location"))
	// Output: /home
}

func ExampleList_AllowOrigin() {
	origins := allowlist.MustNew("*.example.com", "http://localhost:*")
	fmt.Println(origins.AllowOrigin("https://app.example.com"), origins.AllowOrigin("null"))
	// Output: true false
}

func ExampleParse() {
	_, err := allowlist.Parse(strings.NewReader("example.com # the main site\n.example.org\n"))
	fmt.Println(err)
	// Output: allowlist: line 2: ".example.org": tools disagree on whether a leading dot includes the domain itself; write "*.**.example.org" for the subdomains alone, or "**.example.org" for the domain too, as Squid reads it; another tool's list loads unedited with allowlist.Syntax, or after "urlclassify convert"
}

func ExampleSyntax() {
	setting := []string{".example.com", "intranet.example:8080"}

	redirects, err := allowlist.Syntax{Hosts: true, Dot: allowlist.DomainAndSubdomains, HTTP: true}.New(setting...)

	fmt.Println(redirects, err)
	// Output: http*://**.example.com, http*://intranet.example:8080 <nil>
}

func ExampleCompare() {
	before := allowlist.MustNew("*.example.com", "!ads.example.com")
	after := allowlist.MustNew("**.example.com")
	fmt.Printf("%+v\n", allowlist.Compare(before, after))
	// Output: {Gained:[https://example.com/ https://ads.example.com/] Lost:[] Undecided:false Doubts:[]}
}

func ExampleList_Lint() {
	for _, finding := range allowlist.MustNew("*.github.io", "docs.github.io").Lint() {
		fmt.Printf("line %d: %s: %s\n", finding.Line, finding.Entry, finding.Message)
	}
	// Output:
	// line 1: *.github.io: anyone can register a name under github.io, such as stranger.github.io; write each host that you own
	// line 2: docs.github.io: this entry adds nothing beside *.github.io (line 1); remove it
}

// A list sees only the text of a URL. Give its denied ranges to the client, so that a name which
// resolves into one of them is refused too.
func ExampleList_Ranges() {
	hooks := allowlist.MustNew("https://**", "!203.0.113.0/24", "!198.51.100.7")

	var opts guard.ClientOptions
	_, opts.DenyAddrs = hooks.Ranges()
	fmt.Println(opts.DenyAddrs)
	// Output: [203.0.113.0/24 198.51.100.7/32]
}
