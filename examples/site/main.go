// Site is a small web site with the three guards: a login redirect, a page of links
// that users wrote, and a link preview. It listens on the loopback address only.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"html/template"
	"io"
	"log"
	"net"
	"net/http"
	"net/netip"
	"os"
	"time"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
)

const homePage = `<!doctype html>
<title>Guards</title>
<h1>Log in</h1>
<p><a href="/login?next=/hello">to /hello</a>, or <a href="/login?next=//other.example/">to another site</a>
<h1>Links from users</h1>
<ul>{{range .Links}}<li><a href="{{href .}}">{{.}}</a> leads to {{href .}}{{end}}</ul>
<h1>Preview</h1>
<form action="/preview"><input name="url" size="40" value="{{.Self}}/hello"> <button>Fetch</button></form>
`

var userLinks = []string{"https://www.example.com/café", "/hello", "hello?from=home", "javascript:alert(1)", `https://example.com\@other.example/`}

// config is what the flags say.
type config struct{ redirects, links, previews allowlist.List }

// parseFlags reads the lists. One that no flag gives has a default; that of previews needs the
// site's own address, and is left to newSite.
func parseFlags(args []string) (c config, port int, err error) {
	flags := flag.NewFlagSet("site", flag.ContinueOnError)
	flags.IntVar(&port, "port", 8080, "the port on 127.0.0.1; 0 picks a free one")
	flags.Var(&c.redirects, "redirects", "where a login may lead (default /**)")
	flags.Var(&c.links, "links", "what users may link to (default /**, **.example.com)")
	flags.Var(&c.previews, "previews", "what may be fetched (default: this site's /hello)")
	err = flags.Parse(args)
	c.redirects, c.links = cmp.Or(c.redirects, allowlist.MustNew("/**")), cmp.Or(c.links, allowlist.MustNew("/**", "**.example.com"))
	return c, port, err
}

// newSite returns the site that is served at self.
func newSite(self netip.AddrPort, c config) http.Handler {
	redirector := guard.Redirector{Allow: c.redirects, OnRefuse: func(_ *http.Request, err error) { log.Print(err) }}

	links := guard.Links{Allow: c.links}
	home := template.Must(template.New("home").Funcs(template.FuncMap{"href": links.Href}).Parse(homePage))

	// A real site would leave AllowAddrs out. This one previews itself.
	ownPage := allowlist.MustNew("http://" + self.String() + "/hello")
	client := guard.NewClient(cmp.Or(c.previews, ownPage), guard.ClientOptions{AllowAddrs: []netip.Prefix{netip.PrefixFrom(self.Addr(), 32)}})

	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) {
		type page struct {
			Links []string
			Self  string
		}
		logError(home.Execute(w, page{userLinks, "http://" + self.String()}))
	})
	mux.HandleFunc("GET /hello", func(w http.ResponseWriter, _ *http.Request) {
		_, err := io.WriteString(w, "Hello.\n")
		logError(err)
	})
	mux.HandleFunc("GET /login", func(w http.ResponseWriter, r *http.Request) {
		redirector.Redirect(w, r, r.FormValue("next"), http.StatusSeeOther)
	})
	mux.HandleFunc("GET /preview", func(w http.ResponseWriter, r *http.Request) { preview(w, r, client) })
	return mux
}

func preview(w http.ResponseWriter, r *http.Request, client *http.Client) {
	request, err := http.NewRequestWithContext(r.Context(), http.MethodGet, r.FormValue("url"), nil) //nolint:gosec // the client is guarded
	if err != nil {
		http.Error(w, "That is not a URL.", http.StatusBadRequest)
		return
	}
	response, err := client.Do(request) //nolint:gosec // likewise
	if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok {
		http.Error(w, "Refused: "+refusal.Reason.Sentence()+".", http.StatusForbidden)
		return
	} else if err != nil {
		http.Error(w, "The page could not be fetched.", http.StatusBadGateway)
		return
	}
	defer func() { logError(response.Body.Close()) }()
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	_, err = io.Copy(w, io.LimitReader(response.Body, 500))
	logError(err)
}

func logError(err error) {
	if err != nil {
		log.Print(err)
	}
}

func main() {
	c, port, err := parseFlags(os.Args[1:])
	if err != nil {
		os.Exit(2) // the flag package has said why
	}
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: port})
	if err != nil {
		log.Fatal(err)
	}
	self := netip.MustParseAddrPort(listener.Addr().String())
	fmt.Printf("Open http://%v/\n", self)
	server := &http.Server{Handler: newSite(self, c), ReadHeaderTimeout: 10 * time.Second}
	log.Fatal(server.Serve(listener))
}
