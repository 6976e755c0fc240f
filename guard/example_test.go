package guard_test

import (
	"context"
	"errors"
	"fmt"
	"html/template"
	"log"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
)

func ExampleRedirector_Redirect() {
	w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/login?next=//other.example/", nil)

	afterLogin := guard.Redirector{Allow: allowlist.MustNew("/**"), Fallback: "/home"}
	afterLogin.Redirect(w, r, r.FormValue("next"), http.StatusSeeOther)

	fmt.Println(w.Code, w.Header().Get("Location"))
	// Output: 303 /home
}

func ExampleRedirector_Middleware() {
	local := allowlist.MustNew("/**")
	careless := http.RedirectHandler("https://other.example/", http.StatusFound)

	w := httptest.NewRecorder()
	guard.Redirector{Allow: local}.Middleware(careless).ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/", nil))
	fmt.Println(w.Code, w.Header().Get("Location"))
	// Output: 302 /
}

func ExampleLinks_Href() {
	links := guard.Links{Allow: allowlist.MustNew("/**", "http*://**:*", "mailto:")}
	page := template.Must(template.New("").Funcs(template.FuncMap{"href": links.Href}).
		Parse(`<a href="{{href .}}">{{.}}</a>`))

	if err := page.Execute(os.Stdout, "javascript:alert(1)"); err != nil {
		log.Fatal(err)
	}
	// Output: <a href="about:invalid">javascript:alert(1)</a>
}

// The list allows any host, but the client does not connect to an address that is not public.
func ExampleNewClient() {
	internal := httptest.NewServer(http.NotFoundHandler())
	defer internal.Close()

	client := guard.NewClient(allowlist.MustNew("http*://**:*"), guard.ClientOptions{})
	response, err := client.Get(internal.URL)

	if err == nil {
		defer response.Body.Close()
	}
	fmt.Println(errors.Is(err, guard.ErrAddrNotAllowed))
	// Output: true
}

// This list allows only https on port 443, so the URL is refused before any address is looked at.
func ExampleNewClient_webhooks() {
	internal := httptest.NewServer(http.NotFoundHandler())
	defer internal.Close()
	untrusted := internal.URL

	client := guard.NewClient(allowlist.MustNew("https://**"), guard.ClientOptions{MaxBodyBytes: 1 << 20})
	response, err := client.Get(untrusted)

	if err == nil {
		defer response.Body.Close()
	}
	fmt.Println(errors.Is(err, urlclassifier.ErrNotAMatch))
	// Output: true
}

func ExamplePreflight() {
	hooks := allowlist.MustNew("http*://**:*")
	opts := guard.ClientOptions{Internal: allowlist.MustNew("http://127.0.0.1:8080"), Credentials: true}

	fmt.Println(guard.Preflight(context.Background(), hooks, opts, "HTTP://ann:secret@127.0.0.1:8080/a/../hook"))
	_, err := guard.Preflight(context.Background(), hooks, opts, "http://127.0.0.1:6379/")
	fmt.Println(err)
	// Output:
	// http://ann:secret@127.0.0.1:8080/hook <nil>
	// guard: the address is not allowed: 127.0.0.1 is not public, and not in AllowAddrs; Internal would allow it for this URL alone
}

// Internal opens one service that has no public address. Other services on that machine stay closed.
func ExampleClientOptions_internal() {
	jira, database := httptest.NewServer(http.NotFoundHandler()), httptest.NewServer(http.NotFoundHandler())
	defer jira.Close()
	defer database.Close()

	client := guard.NewClient(allowlist.MustNew("http*://**:*"), guard.ClientOptions{Internal: allowlist.MustNew(jira.URL)})
	for _, target := range []string{jira.URL, database.URL} {
		response, err := client.Get(target)
		if err != nil {
			fmt.Println("refused:", errors.Is(err, guard.ErrAddrNotAllowed))
			continue
		}
		response.Body.Close()
		fmt.Println("reached")
	}
	// Output:
	// reached
	// refused: true
}

// The proxy gets only the requests that pass the checks.
func ExampleClientOptions_proxy() {
	proxy := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { fmt.Println("the proxy got", r.URL) }))
	defer proxy.Close()
	proxyURL, err := url.Parse(proxy.URL)
	if err != nil {
		fmt.Println(err)
		return
	}

	client := guard.NewClient(allowlist.MustNew("http*://**:*"), guard.ClientOptions{
		Proxy:      http.ProxyURL(proxyURL), // or http.ProxyFromEnvironment
		TrustProxy: true,                    // only if your proxy refuses private addresses itself
	})
	for _, target := range []string{"http://www.example.com/a", "http://localhost/"} {
		response, err := client.Get(target)
		if err != nil {
			fmt.Println("refused", target)
			continue
		}
		response.Body.Close()
	}
	// Output:
	// the proxy got http://www.example.com/a
	// refused http://localhost/
}

func ExampleDialer() {
	internal := httptest.NewServer(http.NotFoundHandler())
	defer internal.Close()

	_, err := guard.Dialer{}.DialContext(context.Background(), "tcp", internal.Listener.Addr().String())
	fmt.Println(errors.Is(err, guard.ErrAddrNotAllowed))
	// Output: true
}
