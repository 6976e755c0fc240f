// Login is the complete program of the README: a redirect after a login that is not an open redirect.
package main

import (
	"log"
	"net/http"
	"time"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
)

func main() {
	// "/**" is every path on this site.
	// "**.example.com" is that domain and its subdomains, over HTTPS on port 443.
	targets := allowlist.MustNew("/**", "**.example.com")
	afterLogin := guard.Redirector{Allow: targets, Fallback: "/home"}

	http.HandleFunc("/login", func(w http.ResponseWriter, r *http.Request) {
		// /login?next=/account goes to /account. /login?next=//evil.example goes to /home.
		afterLogin.Redirect(w, r, r.FormValue("next"), http.StatusSeeOther)
	})
	server := &http.Server{Addr: "127.0.0.1:8080", ReadHeaderTimeout: 10 * time.Second}
	log.Fatal(server.ListenAndServe())
}
