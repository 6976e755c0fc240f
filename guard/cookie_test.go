package guard_test

import (
	"io"
	"net/http"
	"net/http/cookiejar"
	"testing"

	"github.com/urlclassifier/urlclassifier/guard"
)

func TestASessionStaysWithTheClientThatHasTheJar(t *testing.T) {
	server, dns := newRecorder(t), newNameServer(t)
	server.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/app/login" {
			http.SetCookie(w, &http.Cookie{Name: "session", Value: "ann"})
		}
		io.WriteString(w, r.Header.Get("Cookie"))
	})
	server.Start()
	dns.set("xn--sterreich-z7a.test", "127.0.0.1")
	for name, site := range map[string]string{"an address": server.URL, "a host that is not canonical": server.named("Österreich.test")} {
		t.Run(name, func(t *testing.T) {
			ann := guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback, Resolver: dns.resolver})
			ann.Jar, _ = cookiejar.New(nil)
			if _, err := get(ann, site+"/app/login"); err != nil {
				t.Fatal(err)
			}
			if got, err := get(ann, site+"/app/inbox"); got != "session=ann" {
				t.Errorf("the client with the jar sends %q, %v; want its session", got, err)
			}
			anonymous := *ann
			anonymous.Jar = nil
			if got, err := get(&anonymous, site+"/x/../app/inbox"); got != "" || err != nil {
				t.Errorf("a client with no jar sends %q, %v; want no cookie", got, err)
			}
		})
	}
}
