package guard_test

import (
	"context"
	"errors"
	"fmt"
	"html/template"
	"log"
	"net/http"
	"net/http/httptest"
	"os"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/scheme"
)

func ExampleRedirector_Redirect() {
	w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/login?next=//other.example/", nil)

	afterLogin := guard.Redirector{Allow: allowlist.MustNew("/**"), Fallback: "/home"}
	afterLogin.Redirect(w, r, r.FormValue("next"), http.StatusSeeOther)

	fmt.Println(w.Code, w.Header().Get("Location"))
	// Output: 303 /home
}

func ExampleRedirector_Middleware() {
	local := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Relative().MustBuild()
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

func ExampleNewClient() {
	internal := httptest.NewServer(http.NotFoundHandler())
	defer internal.Close()
	untrusted := internal.URL

	web := urlclassifier.NewBuilder().Schemes(scheme.HTTP, scheme.HTTPS).Absolute().MustBuild()
	client := guard.NewClient(web, guard.ClientOptions{}) // dials public addresses only
	response, err := client.Get(untrusted)

	if err == nil {
		defer response.Body.Close()
	}
	fmt.Println(errors.Is(err, guard.ErrAddrNotAllowed))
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

func ExampleDialer() {
	internal := httptest.NewServer(http.NotFoundHandler())
	defer internal.Close()

	_, err := guard.Dialer{}.DialContext(context.Background(), "tcp", internal.Listener.Addr().String())
	fmt.Println(errors.Is(err, guard.ErrAddrNotAllowed))
	// Output: true
}
