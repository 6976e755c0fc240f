// Login is the complete program of the README: a redirect after a login that is not an open redirect.
package main

import (
	"log"
	"net/http"
	"time"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
)

var targets = allowlist.MustNew("/**", "**.example.com")

// /login?next=/account goes to /account. /login?next=//evil.example goes to /home.
func login(w http.ResponseWriter, r *http.Request) {
	afterLogin := guard.Redirector{Allow: targets, Fallback: "/home"}
	afterLogin.Redirect(w, r, r.FormValue("next"), http.StatusSeeOther)
}

func main() {
	http.HandleFunc("/login", login)
	server := &http.Server{Addr: "127.0.0.1:8080", ReadHeaderTimeout: 10 * time.Second}
	log.Fatal(server.ListenAndServe())
}
