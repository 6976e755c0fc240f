package guard

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"time"

	"github.com/urlclassifier/urlclassifier/verdict"
)

// ClientOptions are the settings of [NewClient] and [Preflight]. With the zero value, only public
// addresses are reachable, no proxy is used, and requests time out after 30 seconds. If options
// contradict each other, every request fails with an error that says so.
type ClientOptions struct {
	// AllowAddrs are reachable in addition to the public addresses. A range opens every port, and
	// any cloud metadata address inside it: 100.64.0.0/10 holds Alibaba Cloud's. To open one
	// service, use Internal.
	AllowAddrs []netip.Prefix

	// Transport is cloned, for its TLS settings and limits. If it leaves them at zero, MaxIdleConns
	// is 100, IdleConnTimeout is 90 s and MaxResponseHeaderBytes is 1 MiB. If it has a proxy, a
	// dialer or protocols of its own, as http.DefaultTransport has, every request fails: they
	// would bypass the address check.
	Transport *http.Transport

	// Timeout becomes the Timeout of the client, which bounds a request with its redirects and
	// its body. Zero or less means 30 s.
	//
	// It also bounds the dialling and the handshakes of each connection. If you use the client's
	// Transport by itself, Timeout still bounds the wait for the response headers, unless the request
	// has a deadline or ResponseHeaderTimeout is set. That wait starts at the end of the request body.
	Timeout time.Duration

	// Internal says which URLs may lead to private or loopback addresses. With a list of
	// "http://jira.internal:8080", that service is reachable wherever its name resolves. The client's
	// own classifier must allow the URL too. Link-local and cloud metadata addresses stay closed. A
	// connection that was opened for an internal URL is never reused for a URL that is not internal.
	//
	// A rule on "minio.storage" also covers "minio.storage.", which skips the DNS search path and so
	// may be a stranger's host. Use names that nobody can register, such as "minio.internal".
	Internal verdict.Classifier

	// DenyAddrs are never reachable as a target, whatever the other options say.
	DenyAddrs []netip.Prefix

	// AddrFunc, if set, replaces [authority.IsPublic] as the test for an address. It is called only if
	// DenyAddrs, AllowAddrs and Internal have not decided, and never for a cloud metadata address. It
	// gets ::ffff:10.0.0.1 as 10.0.0.1, and no IPv6 zone.
	//
	// Some addresses lead to another address: 0.0.0.0 leads to 127.0.0.1, and a NAT64 or ISATAP address
	// leads to the IPv4 address inside it. AddrFunc must then allow both. It must be safe for
	// concurrent use. It cannot be combined with TrustProxy.
	AddrFunc func(netip.AddrPort) bool

	// Proxy returns the http, https or socks5 proxy for a request, as [http.ProxyFromEnvironment] does.
	// It is called only for URLs that the classifier allows. If it returns nil, the request is sent
	// directly.
	//
	// The client looks up the target's name first, and refuses the request if any of the addresses is
	// not allowed. The proxy then does its own lookup, and the client cannot check that answer.
	Proxy func(*http.Request) (*url.URL, error)

	// TrustProxy says that the proxy checks addresses itself, so the client looks up no names. An IP
	// address in the URL is still checked. A name that is not public, such as "db.internal", is still
	// refused unless Internal matches the URL.
	TrustProxy bool

	// Resolver looks names up. Nil means net.DefaultResolver.
	Resolver *net.Resolver

	// Credentials allows "user:password@" in a URL. The client sends the credentials as Basic
	// authentication. No classifier sees them. They follow a redirect only to the same scheme, host and
	// port.
	//
	// The errors of this package never show credentials. But [http.Client] wraps each error in a
	// [*url.Error], which shows the user name. If the user name may be a token, log only the wrapped
	// error.
	Credentials bool

	// MaxBodyBytes limits the body of a response, after the transport has decompressed it.
	// Reading past it fails with [ErrBodyTooLarge]. Zero means no limit. A WebSocket is exempt.
	// After an upgrade to any other protocol, the limit holds for what is read from the connection.
	MaxBodyBytes int64
}

// check returns an error if the options contradict each other, or would bypass a check.
func (opts *ClientOptions) check() error {
	switch {
	case opts.TrustProxy && opts.Proxy == nil:
		return errors.New("guard: ClientOptions.TrustProxy is set, but there is no Proxy to trust; set Proxy, or leave TrustProxy out")
	case opts.TrustProxy && opts.AddrFunc != nil:
		return errors.New("guard: ClientOptions.AddrFunc would never see the addresses of a name, which TrustProxy leaves unchecked; set only one of them")
	case opts.MaxBodyBytes < 0:
		return errors.New("guard: ClientOptions.MaxBodyBytes is negative; give a number of bytes")
	case opts.Transport != nil:
		return cmp.Or(checkTransport(opts.Transport.Clone()), checkDenyAddrs(opts.DenyAddrs))
	}
	return checkDenyAddrs(opts.DenyAddrs)
}

func checkTransport(t *http.Transport) error {
	for _, field := range []struct {
		name    string
		set     bool
		instead string
	}{
		{"Proxy", t.Proxy != nil, ", and give the proxy as ClientOptions.Proxy"},
		{"DialContext", t.DialContext != nil, ""},
		{"DialTLSContext", t.DialTLSContext != nil, ""},
		{"Dial", t.Dial != nil, ""},       //nolint:staticcheck // deprecated, but still obeyed
		{"DialTLS", t.DialTLS != nil, ""}, //nolint:staticcheck // likewise
		{"TLSNextProto", len(t.TLSNextProto) > 0, ""},
	} {
		if field.set {
			return fmt.Errorf("guard: ClientOptions.Transport has its own %s, and a proxy or dialer would bypass the address check; set it to nil%s", field.name, field.instead)
		}
	}
	return nil
}

// NewClient returns an HTTP client for fetching untrusted URLs.
//
// The client checks the URL of the first request, and of each redirect, with allow. Test for a refused
// URL with [errors.Is] and [urlclassifier.ErrInvalid] or [urlclassifier.ErrNotAMatch]. If allow has
// refused the URL, [errors.As] also finds a [*urlclassifier.Error].
//
// The client sends the URL that it checked, in normalized form, with the Host header of that URL.
// Characters that a browser does not percent-encode, such as the brackets in "?ids[]=1", stay as they
// are.
//
// The client also checks each IP address just before it connects, after the DNS lookup. If a name leads
// only to private addresses, the request fails with [ErrAddrNotAllowed]. The client uses no proxy
// unless opts has one.
//
// Cookies, redirects, contexts and streaming work as in any [http.Client]. Keep one client for many
// requests. To reach a test server on a loopback address, pass allowlist.MustNew(server.URL) both as
// allow and as ClientOptions.Internal.
//
// [http.Client] wraps each error in a [*url.Error], which shows all of the URL but the password. If the
// URL may hold a token, log only the result of [errors.Unwrap]. If net/url cannot parse the URL, the
// error shows the password too. [Preflight] refuses such text without showing the password.
//
// The checks are in the client's Transport. You may wrap that transport. If you replace it, no check is
// left.
func NewClient(allow verdict.Classifier, opts ClientOptions) *http.Client {
	g := newGate(allow, opts)
	return &http.Client{Transport: &transport{g, newPools(g)}, Timeout: g.opts.Timeout}
}

// Preflight makes the checks of [NewClient], including the DNS lookup, but connects to no target and no
// proxy. Use it in the form that saves a webhook. It returns the URL that the client would send, with
// any credentials that opts allows. A fragment stays in it too. Store that URL.
//
// The name may resolve to another address by the time of the request, so always fetch with the client
// from NewClient.
//
// The error can name an internal address or your DNS server. Do not show it to a user. For a
// [*urlclassifier.Error], show its UserMessage(). For any other error, say only that the host
// cannot be reached.
func Preflight(ctx context.Context, allow verdict.Classifier, opts ClientOptions, text string) (string, error) {
	g := newGate(allow, opts)
	ctx, cancel := context.WithTimeout(ctx, g.opts.Timeout)
	defer cancel()
	r := (&http.Request{Method: http.MethodGet, Header: http.Header{}}).WithContext(ctx)
	_, route, err := g.admit(r, strings.Trim(text, asciiSpace))
	if err == nil && route.proxy == nil {
		err = g.rehearseDial(ctx, route)
	}
	if err != nil {
		return "", err
	}
	if route.user == nil {
		return route.text, nil
	}
	return strings.Replace(route.text, "://", "://"+route.user.String()+"@", 1), nil
}
