package urlclassifier_test

import (
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"net/mail"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
)

func ExampleCheckHost() {
	r := httptest.NewRequest(http.MethodGet, "/", nil)
	for _, r.Host = range []string{"WWW.Example.com:443", "example.com#.other.test"} {
		host, err := urlclassifier.CheckHost(allowlist.MustNew("**.example.com"), r.Host)
		fmt.Printf("%q %v\n", host, err == nil)
	}
	// Output:
	// "www.example.com:443" true
	// "" false
}

// A server that checks the Host header is safe from DNS rebinding, and from links in its e-mails
// that were built from a forged header.
func ExampleCheckHost_middleware() {
	ours := allowlist.MustNew("example.com", "www.example.com", "http://localhost:*")
	checkHost := func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			host, err := urlclassifier.CheckHost(ours, r.Host)
			if err != nil {
				http.Error(w, "unknown host", http.StatusMisdirectedRequest)
				return
			}
			r = r.Clone(r.Context())
			r.Host = host // the handler gets the text that was checked
			next.ServeHTTP(w, r)
		})
	}

	site := checkHost(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { fmt.Fprintln(w, "hello from", r.Host) }))
	for _, host := range []string{"Example.com", "localhost:3000", "example.com.other.test"} {
		w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil)
		r.Host = host
		site.ServeHTTP(w, r)
		fmt.Print(w.Code, " ", w.Body)
	}
	// Output:
	// 200 hello from example.com
	// 200 hello from localhost:3000
	// 421 unknown host
}

// Host rules do not look at the recipients of a mailto: URL, so a block list lets
// "mailto:ann@throwaway.example" pass. Take the domain out of the address, and check that.
func ExampleCheckHost_disposableEmail() {
	disposable, err := blocklist.Parse(strings.NewReader("throwaway.example\ntenminutes.example\n"))
	if err != nil {
		log.Fatal(err)
	}
	domains := disposable.Restrict(allowlist.MustNew("https://**"))
	domainOf := func(text string) (string, error) {
		parsed, err := mail.ParseAddress(text)
		if err != nil {
			return "", err
		}
		domain := parsed.Address[strings.LastIndex(parsed.Address, "@")+1:] // a quoted name may hold an "@" too
		return urlclassifier.CheckHost(domains, domain)
	}

	for _, text := range []string{"Ann <ann@Example.com>", "ann@mail.Throwaway.example", `"ann@example.com"@throwaway.example`} {
		domain, err := domainOf(text)
		if err != nil {
			fmt.Println("refused", text)
			continue
		}
		fmt.Println("accepted an address at", domain)
	}
	// Output:
	// accepted an address at example.com
	// refused ann@mail.Throwaway.example
	// refused "ann@example.com"@throwaway.example
}
