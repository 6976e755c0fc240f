package guard

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// defaultPorts has the schemes of targets and of proxies.
var defaultPorts = map[string]string{"http": "80", "https": "443", "socks5": "1080", "socks5h": "1080"}

func portOf(u *url.URL) string {
	return strings.TrimLeft(cmp.Or(u.Port(), defaultPorts[u.Scheme]), "0")
}

// chooseProxy asks once for the proxy of a request that has been classified. The proxy dials
// the target, so the address check that the dialer would do is done here.
func (g *gate) chooseProxy(r *http.Request, route *route) (err error) {
	if g.opts.Proxy == nil {
		return nil
	}
	route.proxy, err = g.opts.Proxy(r)
	switch {
	case err != nil:
		return &proxyError{err}
	case route.proxy == nil:
		return nil
	case defaultPorts[route.proxy.Scheme] == "" || route.proxy.Hostname() == "":
		return errors.New(`guard: ClientOptions.Proxy returned a URL that is not an http, https or socks5 proxy; give one like "http://proxy.example:3128"`)
	}
	addrs, err := g.addressesBehindProxy(r, route)
	if err != nil {
		return err
	}
	// The proxy may pick any of the addresses, so each must be allowed.
	addresses := g.addresses(route)
	for _, addr := range addrs {
		if err := addresses.check(addr); err != nil {
			return err
		}
	}
	return g.refuseProxyAsTarget(r, route.proxy, addrs)
}

// A proxyError is one from the caller's Proxy function.
type proxyError struct{ err error }

// Error leaves out a message that may quote a URL. In a URL that cannot be parsed nobody can tell
// where the credentials end, and url.Parse repeats pieces of them after the URL.
func (e *proxyError) Error() string {
	message := e.err.Error()
	mayQuoteURL := strings.ContainsAny(message, "/@?")
	if mayQuoteURL {
		message = "the function failed, perhaps because the proxy's URL cannot be parsed; its message is hidden, because it may show credentials"
	}
	return "guard: ClientOptions.Proxy: " + message
}

func (e *proxyError) Unwrap() error { return e.err }

// addressesBehindProxy returns the addresses of the target, or none if the proxy is trusted with them.
func (g *gate) addressesBehindProxy(r *http.Request, route *route) ([]netip.Addr, error) {
	host := r.URL.Hostname()
	if g.opts.TrustProxy && !hostname.IsAddress(host) {
		if !route.internal && !hostname.IsPublicName(hostname.Bare(host)) {
			return nil, fmt.Errorf("%w: %s is not a public name; Internal would allow it for this URL alone", ErrAddrNotAllowed, host)
		}
		return nil, nil
	}
	addrs, err := g.lookUp(r.Context(), host)
	if err != nil {
		return nil, &lookupError{"the host cannot be looked up, so its addresses cannot be checked", err}
	}
	return addrs, nil
}

// refuseProxyAsTarget keeps a request from the proxy's own pages, such as its statistics.
func (g *gate) refuseProxyAsTarget(r *http.Request, proxy *url.URL, targets []netip.Addr) error {
	if portOf(r.URL) != portOf(proxy) {
		return nil
	}
	refusal := fmt.Errorf("%w: %s is the proxy itself, which no option allows as a target", ErrAddrNotAllowed, r.URL.Host)
	if strings.EqualFold(hostname.Bare(r.URL.Hostname()), hostname.Bare(proxy.Hostname())) {
		return refusal
	}
	if len(targets) == 0 { // the proxy is trusted with the name
		return nil
	}
	own, err := g.lookUp(r.Context(), proxy.Hostname())
	if err != nil {
		return &lookupError{"the proxy cannot be looked up", err}
	}
	for _, target := range targets {
		if slices.ContainsFunc(own, func(addr netip.Addr) bool { return sameMachine(addr, target) }) {
			return refusal
		}
	}
	return nil
}

func sameMachine(a, b netip.Addr) bool {
	a, b = arrival(a), arrival(b)
	bothLoopback := a.IsLoopback() && b.IsLoopback()
	return a == b || bothLoopback
}
