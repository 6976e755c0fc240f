package guard_test

import (
	"cmp"
	"errors"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestAnOutageIsNotARefusal(t *testing.T) {
	s, dns := started(t), newNameServer(t)
	s.Close()
	dns.set("mixed.test", "127.0.0.2", "127.0.0.1", "127.0.0.3")
	_, clientErr := get(guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback, Resolver: dns.resolver}), s.named("mixed.test"))
	_, dialErr := guard.Dialer{AllowAddrs: loopback, Resolver: dns.resolver}.DialContext(t.Context(), "tcp", "mixed.test:"+s.port())
	for i, err := range []error{clientErr, dialErr} {
		t.Run([]string{"the client", "a Dialer"}[i], func(t *testing.T) {
			if errors.Is(err, guard.ErrAddrNotAllowed) || !errors.Is(err, syscall.ECONNREFUSED) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestALookupBehindAProxy(t *testing.T) {
	proxy, dns := started(t), newNameServer(t)
	opts := guard.ClientOptions{Proxy: through(proxy.URL), Resolver: dns.resolver, Timeout: 50 * time.Millisecond}
	_, early := guard.Preflight(t.Context(), anyHost, opts, "http://slow.test/")
	_, late := get(guard.NewClient(anyHost, opts), "http://slow.test/")
	if !isTimeout(early) || !isTimeout(late) {
		t.Errorf("got %v and %v", early, late)
	}
	opts.Timeout = 0
	_, err := get(guard.NewClient(anyHost, opts), "http://mistyped.test/")
	if lookup, ok := errors.AsType[*net.DNSError](err); !ok || !lookup.IsNotFound || isTimeout(err) || strings.Contains(err.Error(), "TrustProxy") {
		t.Errorf("got %v", err)
	}
}

func TestInternalIsNotAdvisedWhereItHasTheRange(t *testing.T) {
	s, dns := started(t), newNameServer(t)
	dns.set("db.test", "127.0.0.1")
	opts := guard.ClientOptions{Internal: allowlist.MustNew("127.0.0.0/8"), Resolver: dns.resolver}
	refuses(t, opts, s.named("db.test"), guard.ErrAddrNotAllowed, "Internal has this address, but it sees only the text", s)
	opts.Internal = allowlist.MustNew("10.0.0.0/8")
	refuses(t, opts, s.named("db.test"), guard.ErrAddrNotAllowed, "Internal would allow it", s)
}

func TestErrorsShowNoToken(t *testing.T) {
	only := allowlist.MustNew("a.example")
	for _, text := range []string{
		"https://b.example/?key=TOKEN", "https://b.example/#TOKEN", "https://a.example/%00?TOKEN", "https://a b/?a=TOKEN#TOKEN", "myapp://cb?code=TOKEN",
		"https:/TOKEN@a.example/", "https:TOKEN@a.example/", "https:///TOKEN@a.example/", `https:\\TOKEN@a.example/`, "https://TOKEN@a.example/%00", "//TOKEN@a.example:0/",
		"https:/TOKEN:pw@a.example/", "https://ann:TO?KEN@a.example/?TOKEN", "https://TOKEN@x@a.example", " https://TOKEN@a.example/",
		"http://a.example/services/T0/TOKEN", "https://a.example:0/TOKEN", "host=db password=TOKEN",
	} {
		t.Run(text, func(t *testing.T) {
			_, checkErr := only.Check(text)
			_, preflightErr := guard.Preflight(t.Context(), only, guard.ClientOptions{}, text)
			for _, err := range []error{checkErr, preflightErr, cmp.Or(urlvalue.Parse(text).Err(), checkErr)} {
				if err == nil || strings.Contains(err.Error(), "KEN") {
					t.Errorf("%s: got %v", text, err)
				}
			}
		})
	}
	_, err := only.Check("https://b.example/@ann/a?b#c")
	testkit.ErrorHas(t, err, `"https://b.example/…"`)
}

func TestAddrFunc(t *testing.T) {
	s, other := started(t), started(t)
	only := func(addr netip.AddrPort) bool { return addr.String() == s.Listener.Addr().String() }
	opts := guard.ClientOptions{AddrFunc: only}
	fetches(t, opts, s.URL)
	refuses(t, opts, other.URL, guard.ErrAddrNotAllowed, "refused by AddrFunc on port "+other.port(), other)
	proxy := newProxy(t, s, other)
	proxy.Start()
	opts.Proxy = through(proxy.URL)
	fetches(t, opts, s.URL)
	refuses(t, opts, other.URL, guard.ErrAddrNotAllowed, "refused by AddrFunc", other, proxy)
	opts.TrustProxy = true
	refuses(t, opts, s.URL, nil, "AddrFunc", s, proxy)
	if _, err := (guard.Dialer{AddrFunc: only}).DialContext(t.Context(), "tcp", other.Listener.Addr().String()); !errors.Is(err, guard.ErrAddrNotAllowed) {
		t.Errorf("got %v", err)
	}
}

func TestRangesCarryAListToTheAddresses(t *testing.T) {
	s, dns := started(t), newNameServer(t)
	dns.set("denied.test", "127.0.0.1")
	opts := guard.ClientOptions{Resolver: dns.resolver}
	opts.AllowAddrs, opts.DenyAddrs = allowlist.MustNew("http*://**:*", "127.0.0.0/8", "!127.0.0.1").Ranges()
	refuses(t, opts, s.named("denied.test"), guard.ErrAddrNotAllowed, "DenyAddrs", s)
}

func TestAnErrorShowsNoKeyOfTheQuery(t *testing.T) {
	for reason, rules := range map[verdict.Reason]*query.Builder{
		verdict.QueryKeyNotAllowed: query.NewBuilder().MayHaveKeys("page"),
		verdict.QueryKeyRepeated:   query.NewBuilder().MayNotRepeatKeysFunc(func(string) bool { return true }),
	} {
		t.Run(string(reason), func(t *testing.T) {
			policy := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Query(rules.MustBuild()).MustBuild()
			_, err := guard.Preflight(t.Context(), policy, guard.ClientOptions{}, "https://127.0.0.1/?TOKEN&TOKEN")
			refusal, ok := errors.AsType[*urlclassifier.Error](err)
			if !ok || refusal.Reason != reason || refusal.Rule != "TOKEN" || strings.Contains(err.Error(), "TOKEN") {
				t.Errorf("got %v; want the key in Rule, and not in the message", err)
			}
		})
	}
}

func TestAnErrorShowsNothingOfAProxyURL(t *testing.T) {
	target := started(t).URL + "/?TOKEN"
	failWith := func(cause error) error {
		opts := guard.ClientOptions{Proxy: func(*http.Request) (*url.URL, error) { return nil, cause }}
		_, err := guard.Preflight(t.Context(), anyHost, opts, target)
		return err
	}
	causes := []error{errors.New("no proxy for " + target), errors.New("no proxy for ?TOKEN"), errors.New("no proxy for a.example/TOKEN"), errors.New("bad proxy TOKEN@a.example")}
	for _, text := range []string{"http://TOKEN:pw@a b", "http://TOKEN@a b", "http://ann:TOKEN/x@a.example", "http://ann:TOKEN#x@a.example", "http://ann:a TOKEN@a.example"} {
		_, cause := url.Parse(text)
		causes = append(causes, cause, errors.New("reading the settings: "+cause.Error()))
	}
	for _, cause := range causes {
		t.Run(cause.Error(), func(t *testing.T) {
			if err := failWith(cause); !errors.Is(err, cause) || strings.Contains(err.Error(), "TOKEN") {
				t.Errorf("got %v", err)
			}
		})
	}
	testkit.ErrorHas(t, failWith(errors.New("the tenant has no proxy")), "ClientOptions.Proxy", "the tenant has no proxy")
}
