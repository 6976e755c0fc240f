package guard

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"syscall"
	"time"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// ErrAddrNotAllowed is the error, for errors.Is, of a request whose host led to an
// address that is neither public nor in AllowAddrs.
var ErrAddrNotAllowed = errors.New("guard: the address is not allowed")

const defaultTimeout = 30 * time.Second

// ClientOptions are the settings of [NewClient]. The zero value is safe.
type ClientOptions struct {
	// AllowAddrs are reachable beside the public addresses.
	AllowAddrs []netip.Prefix

	// Transport is cloned, for its TLS settings and limits. If it has a proxy, a dialer
	// or protocols of its own, as http.DefaultTransport has, every request fails: they
	// would bypass the address check. Nil means defaults with time-outs and no proxy.
	Transport *http.Transport

	// Timeout bounds a request with its redirects and its body. Zero or less means 30 s.
	Timeout time.Duration
}

// NewClient returns a client for fetching URLs that others chose.
//
// It classifies the first request and each redirect, and sends the canonical URL, with
// the Host header that follows from it. A refusal is a *urlclassifier.Error. It checks
// each address as it dials, after name resolution, so a name that leads to a private
// address fails with [ErrAddrNotAllowed]. It ignores the proxy variables of the
// environment. The checks are in the client's Transport: do not replace that.
func NewClient(allow verdict.Classifier, opts ClientOptions) *http.Client {
	t := &transport{allow: allow}
	if opts.Transport != nil {
		t.next = opts.Transport.Clone()
		t.unusable = checkTransport(t.next)
		// A dialer turns HTTP/2 off, though the clone's TLS settings may still offer it.
		if tls := t.next.TLSClientConfig; tls != nil && slices.Contains(tls.NextProtos, "h2") {
			t.next.ForceAttemptHTTP2 = true
		}
	} else {
		t.next = &http.Transport{
			ForceAttemptHTTP2:      true,
			MaxIdleConns:           100,
			IdleConnTimeout:        90 * time.Second,
			TLSHandshakeTimeout:    10 * time.Second,
			ExpectContinueTimeout:  time.Second,
			MaxResponseHeaderBytes: 1 << 20,
		}
	}
	dialer := &net.Dialer{Timeout: defaultTimeout, ControlContext: reachable(slices.Clone(opts.AllowAddrs)).control}
	t.next.DialContext = dialer.DialContext
	if opts.Timeout <= 0 {
		opts.Timeout = defaultTimeout
	}
	return &http.Client{Transport: t, Timeout: opts.Timeout}
}

func checkTransport(t *http.Transport) error {
	for _, field := range []struct {
		name string
		set  bool
	}{
		{"Proxy", t.Proxy != nil},
		{"DialContext", t.DialContext != nil},
		{"DialTLSContext", t.DialTLSContext != nil},
		{"Dial", t.Dial != nil},       //nolint:staticcheck // deprecated, but still obeyed
		{"DialTLS", t.DialTLS != nil}, //nolint:staticcheck // likewise
		{"TLSNextProto", len(t.TLSNextProto) > 0},
	} {
		if field.set {
			return fmt.Errorf("guard: ClientOptions.Transport has its own %s, and a proxy or dialer would bypass the address check; set it to nil", field.name)
		}
	}
	return nil
}

// reachable is the addresses that may be dialled beside the public ones.
type reachable []netip.Prefix

// control runs for each address that a name resolves to, just before the connection
// to that very address, so no second lookup can change the answer.
func (r reachable) control(_ context.Context, _, address string, _ syscall.RawConn) error {
	target, err := netip.ParseAddrPort(address)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrAddrNotAllowed, err)
	}
	addr := target.Addr().WithZone("").Unmap()
	holds := func(p netip.Prefix) bool {
		return p.Contains(addr) || p.Addr().Is4In6() && p.Bits() >= 96 && p.Contains(netip.AddrFrom16(addr.As16()))
	}
	if !authority.IsPublic(target.Addr()) && !slices.ContainsFunc(r, holds) {
		return fmt.Errorf("%w: %v is not public, and not in AllowAddrs", ErrAddrNotAllowed, addr)
	}
	return nil
}

// transport sees every request of a client, the redirects too, whatever its
// CheckRedirect says.
type transport struct {
	allow    verdict.Classifier
	next     *http.Transport
	unusable error
}

func (t *transport) RoundTrip(r *http.Request) (*http.Response, error) {
	target, err := t.check(r.URL)
	if err != nil {
		if r.Body != nil {
			_ = r.Body.Close() // a RoundTripper must, and the refusal is the error to report
		}
		return nil, err
	}
	checked := r.WithContext(r.Context())
	checked.URL, checked.Host = target, ""
	response, err := t.next.RoundTrip(checked)
	if err == nil && isRedirect(response.StatusCode) && response.Header.Get("Location") != "" {
		response.Header["Location"][0] = escapeLocation(response.Header.Get("Location"))
	}
	return response, err
}

func (t *transport) check(u *url.URL) (*url.URL, error) {
	if t.unusable != nil {
		return nil, t.unusable
	}
	var v urlvalue.Value
	if u != nil {
		v = urlvalue.Parse(urlText(u))
	}
	safe, err := urlclassifier.Check(t.allow, v)
	if err != nil {
		return nil, err
	}
	if inspect.Open(&v).Is(parsed.Relative) || v.Scheme() != scheme.HTTPS && v.Scheme() != scheme.HTTP {
		return nil, fmt.Errorf("%w: the client fetches only absolute http and https URLs", urlclassifier.ErrNotAMatch)
	}
	return url.Parse(safe)
}

// CloseIdleConnections serves the client's method of that name.
func (t *transport) CloseIdleConnections() { t.next.CloseIdleConnections() }
