package guard

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"time"
)

// A transport sees every request of a client, the redirects too, whatever its CheckRedirect says.
type transport struct {
	*gate
	pools map[pool]*http.Transport
}

// A pool is the connections of one kind. An address is checked only as it is dialled, so a
// connection must not pass to a request for which that check would have been stricter.
type pool struct{ internal, proxied bool }

func newTransport(g *gate) *transport {
	t := &transport{g, map[pool]*http.Transport{}}
	for _, p := range [...]pool{{false, false}, {false, true}, {true, false}, {true, true}} {
		if p.internal && g.opts.Internal == nil || p.proxied && g.opts.Proxy == nil {
			continue
		}
		next, dialer := cloneTransport(g.opts.Transport), g.addresses(p.internal).dialer(g.opts.Resolver, 0)
		if p.proxied {
			// Each request in this pool has a proxy, so nothing else is ever dialled.
			next.Proxy = func(r *http.Request) (*url.URL, error) { return routeOf(r).proxy, nil }
			dialer.ControlContext = nil
		}
		next.DialContext = dialer.DialContext
		t.pools[p] = next
	}
	return t
}

func cloneTransport(given *http.Transport) *http.Transport {
	if given == nil {
		return &http.Transport{
			ForceAttemptHTTP2:      true,
			MaxIdleConns:           100,
			IdleConnTimeout:        90 * time.Second,
			TLSHandshakeTimeout:    10 * time.Second,
			ExpectContinueTimeout:  time.Second,
			MaxResponseHeaderBytes: 1 << 20,
		}
	}
	clone := given.Clone()
	// A dialer turns HTTP/2 off, though the clone's TLS settings may still offer it.
	if tls := clone.TLSClientConfig; tls != nil && slices.Contains(tls.NextProtos, "h2") {
		clone.ForceAttemptHTTP2 = true
	}
	return clone
}

func (t *transport) RoundTrip(r *http.Request) (*http.Response, error) {
	checked, route, err := t.admit(r, urlText(cmp.Or(r.URL, &url.URL{Scheme: "https"})))
	if err != nil {
		if r.Body != nil {
			_ = r.Body.Close() // a RoundTripper must, and the refusal is the error to report
		}
		return nil, err
	}
	response, err := t.pools[pool{route.internal, route.proxy != nil}].RoundTrip(checked)
	if err != nil {
		return nil, err
	}
	if locations := response.Header["Location"]; len(locations) > 0 && isRedirect(response.StatusCode) {
		locations[0] = escapeLocation(locations[0])
	}
	if t.opts.MaxBodyBytes > 0 {
		response.Body = limitBody(response.Body, t.opts.MaxBodyBytes)
	}
	return response, nil
}

// CloseIdleConnections serves the client's method of that name.
func (t *transport) CloseIdleConnections() {
	for _, next := range t.pools {
		next.CloseIdleConnections()
	}
}
