package guard_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestMachineModeMiddlewareTakesWhatRedirectWrote(t *testing.T) {
	for _, c := range []struct{ base, page, target, want string }{
		{"", "/list?ids[]=1", "#top", "/list?ids[]=1#top"},
		{"", "/list?q={a|b}&r=100%&s=é", "#top", "/list?q={a|b}&r=100%&s=%C3%A9#top"},
		{"", "/[a]/[é]/c", "../x?y", "/[a]/x?y"},
		{"", "/[a]/[é]/c", "x", "/[a]/[%C3%A9]/x"},
		{"https://example.com/[é]/b?c[]=é", "/", "#top", "https://example.com/[%C3%A9]/b?c[]=%C3%A9#top"},
	} {
		t.Run(c.base+c.page+" to "+c.target, func(t *testing.T) {
			g := guard.Redirector{Allow: site, Context: urlvalue.Context{Mode: urlvalue.Machine}, Fallback: "/refused"}
			if c.base != "" {
				g.Context.Base = urlvalue.Parse(c.base)
			}
			redirect := redirectingTo(g, c.target)
			for _, h := range []http.Handler{redirect, g.Middleware(redirect), g.Middleware(http.TimeoutHandler(redirect, time.Minute, ""))} {
				if got := serve(h, c.page).Header().Get("Location"); got != c.want {
					t.Errorf("got %q, want %q", got, c.want)
				}
			}
		})
	}
}

func TestMachineModeMiddlewareRefusesRawBytesThatAreNotFromThePage(t *testing.T) {
	g := guard.Redirector{Allow: site, Context: urlvalue.Context{Mode: urlvalue.Machine}, Fallback: "/refused"}
	for _, location := range []string{"/[a]/list?other[]=1", "/[b]/list?ids[]=1", "/[a]/é?ids[]=1", "/[a]/list?ids[]=1#[", "/admin/[a]", "//other.example/[a]"} {
		t.Run(location, func(t *testing.T) {
			h := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
				w.Header().Set("Location", location)
				w.WriteHeader(http.StatusFound)
			})
			if got := serve(g.Middleware(h), "/[a]/list?ids[]=1").Header().Get("Location"); got != "/refused" {
				t.Errorf("got %q, want the fallback", got)
			}
		})
	}
}
