package guard_test

import (
	"bytes"
	"context"
	"fmt"
	"html/template"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// spellings returns ways to lead a browser to the other origin. Each names only that
// server or the site, at an address that a browser reads as 127.0.0.1.
func spellings(site, other string) (list []string) {
	_, port, _ := strings.Cut(other, ":")
	for _, lead := range []string{
		"http://", "HTTP://", "//", `\\`, `/\`, `\/`, "///", "/\t/", "/\n/", " //", "\x01//", `http:\\`, `http:/\`, "http:///", "ht\ttp://",
		"http://" + site + "@", "//" + site + "%2F@", "//a@b@", "/.//", "/a/..//",
	} {
		for _, host := range []string{"127.0.0.1", "0x7f.0.0.1", "2130706433", "127.1", "%3127.0.0.1", "127。0。0。1"} {
			list = append(list, lead+host+":"+port+"/leaked")
		}
	}
	return list
}

// allowedTargets maps what the guard allows to where the browser must land.
func allowedTargets(site string) map[string]string {
	return map[string]string{
		"/landed/a":                        "/landed/a",
		"../landed/b?x=1":                  "/landed/b?x=1",
		"  /x/../landed/c d":               "/landed/c%20d",
		"/landed/é//f":                     "/landed/%C3%A9//f",
		"HTTP://" + site + "/landed/g%2Fh": "/landed/g%2Fh",
	}
}

// The page opens each way in a frame, and says when all have come to rest.
const framesPage = `<!doctype html><meta charset="utf-8"><body><script>
const ways = {{.Paths}}, patience = {{.Patience}};
async function work() {
  while (ways.length) await new Promise(next => {
    const frame = document.createElement("iframe");
    const finish = () => { frame.remove(); next(); };
    setTimeout(finish, patience); // a frame that the browser refuses to move never says so
    frame.onload = () => /^.(refresh|link)/.test(frame.contentDocument?.location.pathname) || finish();
    frame.src = ways.pop();
    document.body.append(frame);
  });
}
Promise.all([work(), work(), work(), work()]).then(() => fetch("/done"));
</script>`

const linkPage = `<!doctype html><meta charset="utf-8">
<body onload="setTimeout(() => document.links[0].click())"><a href="{{href .}}">{{.}}</a>`

var ways = []string{"redirect", "middleware", "refresh", "link"}

// A browserRun is one visit of Chromium to the site.
type browserRun struct {
	mu     sync.Mutex
	landed map[string]int // on the site, by request URI
	leaked int            // requests to the other origin
}

// The ways to allow the site's own address, and no other port of it.
func byPolicy(address string) urlclassifier.Classifier {
	port := netip.MustParseAddrPort(address).Port()
	return urlclassifier.NewBuilder().Schemes(scheme.HTTP, testkit.App).Relative().
		Authority(authority.NewBuilder().HostGlobs("127.0.0.*", "*.*.example.com").Ports(int(port)).MustBuild()).MustBuild()
}

func byList(address string) urlclassifier.Classifier {
	return allowlist.MustNew("/**", "http://"+address, "myapp://*.example.com")
}

// byBlockList allows every port, so only the block list stands before the other origin.
func byBlockList(string) urlclassifier.Classifier {
	blocked, _ := blocklist.Parse(strings.NewReader("127.0.0.1/leaked\n||c.example.com^"))
	return blocked.Restrict(allowlist.MustNew("/**", "http://127.0.0.1:*", "myapp://**.example.com"))
}

// site is unguarded if policy is nil.
func (run *browserRun) site(policy urlclassifier.Classifier, targets []string, done chan<- struct{}) http.Handler {
	guarded := policy != nil
	g := guard.Redirector{Allow: policy, Fallback: "/refused"}
	href, wrap := guard.Links{Allow: policy, Context: urlvalue.Context{Base: urlvalue.Parse("/link/")}}.Href, g.Middleware
	patience := time.Minute
	if !guarded {
		patience = time.Second // the control has no count to get exactly right
		href, wrap = func(s string) template.URL { return template.URL(s) }, func(h http.Handler) http.Handler { return h }
	}
	link := template.Must(template.New("").Funcs(template.FuncMap{"href": href}).Parse(linkPage))
	var paths []string
	handlers := map[string]http.Handler{}
	for i, target := range targets {
		location := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Location", target)
			w.WriteHeader(http.StatusFound)
		})
		byWay := []http.Handler{location, wrap(location), wrap(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Refresh", "0; url="+target)
			io.WriteString(w, "<!doctype html>")
		})), http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { link.Execute(w, target) })}
		if guarded {
			byWay[0] = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { g.Redirect(w, r, target, http.StatusFound) })
		}
		for j, way := range ways {
			path := fmt.Sprintf("/%s/%d", way, i)
			paths, handlers[path] = append(paths, path), byWay[j]
		}
	}
	handlers["/"] = http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		template.Must(template.New("").Parse(framesPage)).Execute(w, map[string]any{"Paths": paths, "Patience": patience.Milliseconds()})
	})
	handlers["/done"] = http.HandlerFunc(func(http.ResponseWriter, *http.Request) { close(done) })
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		if h := handlers[r.RequestURI]; h != nil {
			h.ServeHTTP(w, r)
			return
		}
		run.mu.Lock()
		defer run.mu.Unlock()
		run.landed[r.RequestURI]++
	})
}

func visit(t *testing.T, chromium string, allow func(address string) urlclassifier.Classifier) (run *browserRun, tried int, allowed map[string]string) {
	run = &browserRun{landed: map[string]int{}}
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		run.mu.Lock()
		defer run.mu.Unlock()
		run.leaked++
	}))
	defer other.Close()
	site := httptest.NewUnstartedServer(nil)
	address, done := site.Listener.Addr().String(), make(chan struct{})
	targets, allowed := spellings(address, other.Listener.Addr().String()), allowedTargets(address)
	if allow(address) != nil { // unguarded, these would have the browser look for an app
		targets = append(targets, "myapp://"+other.Listener.Addr().String()+"/landed", "myapp:/landed", "myapp://a;b.c.example.com/landed")
	}
	tried = len(targets)
	site.Config.Handler = run.site(allow(address), append(targets, slices.Collect(maps.Keys(allowed))...), done)
	site.Start()
	defer site.Close()

	profile, err := os.MkdirTemp("", "chromium")
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(profile) // not t.TempDir, which fails the test if a child process still writes
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--no-proxy-server", "--disable-dev-shm-usage", "--disable-ipc-flooding-protection", "--disable-background-timer-throttling",
		"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--user-data-dir=" + profile, "--remote-debugging-port=0",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root with it
	}
	ctx, stop := context.WithTimeout(t.Context(), 4*time.Minute)
	defer stop()
	var output bytes.Buffer
	cmd := exec.CommandContext(ctx, chromium, append(args, site.URL)...)
	cmd.Stderr, cmd.WaitDelay = &output, 10*time.Second
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	exited := make(chan error, 1)
	go func() { exited <- cmd.Run() }()
	select {
	case <-done:
		stop()
		t.Logf("Chromium was stopped: %v", <-exited)
	case err := <-exited:
		t.Fatalf("Chromium ended before the page did: %v\n%s", err, &output)
	}
	return run, tried, allowed
}

func TestInChromium(t *testing.T) {
	if testing.Short() {
		t.Skip("a browser takes a while")
	}
	chromium := testkit.Tool(t, "chromium")
	t.Run("policy", func(t *testing.T) { visitGuarded(t, chromium, byPolicy) })
	t.Run("list", func(t *testing.T) { visitGuarded(t, chromium, byList) })
	t.Run("block list", func(t *testing.T) { visitGuarded(t, chromium, byBlockList) })
	control, tried, _ := visit(t, chromium, func(string) urlclassifier.Classifier { return nil })
	if t.Logf("unguarded, %d spellings in %d ways sent %d requests to the other origin", tried, len(ways), control.leaked); control.leaked < tried {
		t.Error("the spellings are too tame to prove anything")
	}
}

func visitGuarded(t *testing.T, chromium string, allow func(string) urlclassifier.Classifier) {
	run, tried, allowed := visit(t, chromium, allow)
	if tried < 100 || run.leaked != 0 {
		t.Errorf("guarded, %d spellings sent %d requests to the other origin", tried, run.leaked)
	}
	// A refused link goes to about:invalid, and the other ways to the fallback.
	if want := tried * (len(ways) - 1); run.landed["/refused"] != want {
		t.Errorf("%d requests reached the fallback, want %d", run.landed["/refused"], want)
	}
	for target, page := range allowed {
		if run.landed[page] != len(ways) {
			t.Errorf("%q landed on %s in %d ways of %d", target, page, run.landed[page], len(ways))
		}
	}
}
