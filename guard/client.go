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

// ClientOptions are the settings of [NewClient] and [Preflight]. The zero value is safe, and
// each option opens only what it names. With options that contradict each other, every request
// fails with an error that says so.
type ClientOptions struct {
	// AllowAddrs are reachable beside the public addresses. A range here opens every port, and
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
	// It also bounds the dialling and the handshakes of each connection. If a request has no
	// deadline and the Transport has no ResponseHeaderTimeout, it bounds the wait for the
	// response headers, counted from the end of the request body.
	Timeout time.Duration

	// Internal says which of the allowed URLs may lead to addresses that are not public, such
	// as "http://jira.corp:8080" wherever that name leads. It opens no link-local or cloud
	// metadata address. A connection made for an internal URL never serves one that is not.
	//
	// A rule on "minio.storage" also covers "minio.storage.", which skips the DNS search path
	// and so may be a stranger's host. Use names that nobody can register, such as "minio.internal".
	Internal verdict.Classifier

	// DenyAddrs are never reachable as a target, whatever else allows them.
	DenyAddrs []netip.Prefix

	// AddrFunc decides in the place of authority.IsPublic, after DenyAddrs, AllowAddrs and
	// Internal, and is never asked about a cloud metadata address. It sees an address unmapped
	// and with no zone. For 0.0.0.0, NAT64 and ISATAP it must also allow where the connection
	// arrives. It must be safe for concurrent use, and cannot stand beside TrustProxy.
	AddrFunc func(netip.AddrPort) bool

	// Proxy names the http, https or socks5 proxy for a request that has been classified, as
	// http.ProxyFromEnvironment does. Where it returns nil, the request is dialled directly.
	// A name is looked up here first, and refused if any of its addresses would be. The
	// proxy then looks it up again, and that answer is not checked.
	Proxy func(*http.Request) (*url.URL, error)

	// TrustProxy says that the proxy checks addresses, so names are not looked up here. An
	// address in the URL is still checked, and a name that is not public, such as
	// "db.internal", is still refused unless Internal has it.
	TrustProxy bool

	// Resolver looks names up. Nil means net.DefaultResolver.
	Resolver *net.Resolver

	// Credentials lets a URL have "user:password@". That is sent as Basic authentication, is
	// not classified, and follows a redirect only within its origin. The errors of this
	// package never show it. The *url.Error that http.Client puts around them hides the
	// password but not the user name, so where that is a token, log only what it wraps.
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

// NewClient returns a client for fetching URLs that others chose.
//
// It classifies the first request and each redirect, and sends the canonical URL, with the
// bytes raw that a browser leaves raw, and the Host header that follows from it. A refusal is
// a *urlclassifier.Error. It checks each address as it dials, after name resolution, so a name
// that leads to a private address fails with [ErrAddrNotAllowed]. It uses no proxy unless opts name one.
//
// Cookies, redirects, contexts and streaming work as in any http.Client.
//
// The checks are in the client's Transport. Wrap that as you like, but do not replace it.
func NewClient(allow verdict.Classifier, opts ClientOptions) *http.Client {
	g := newGate(allow, opts)
	return &http.Client{Transport: &transport{g, newPools(g)}, Timeout: g.opts.Timeout}
}

// Preflight does the checks of [NewClient], name lookup included, and connects to no target
// or proxy: it is for the form that saves a webhook. It returns the text that the client would
// send, with any credentials that opts allow.
//
// A name may lead elsewhere by the time of the request, so fetch with NewClient all the same.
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
