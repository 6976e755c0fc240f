package guard

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"slices"
	"time"
)

// A pool names the connections of one kind. An address is checked only as it is dialled, so a
// connection must not pass to a request for which that check would have been stricter. And
// HTTP/2 finds a connection by its host alone, so it must not see the tunnels of another proxy.
type pool struct {
	internal bool
	proxy    string // its URL, with any credentials; "" for none
}

// maxPools bounds the memory for a Proxy function that gives each request a URL of its own.
const maxPools = 64

// poolFor returns the transport that holds the connections of a route.
func (t *transport) poolFor(route *route) *http.Transport {
	key := pool{internal: route.internal}
	if route.proxy != nil {
		key.proxy = route.proxy.String()
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	next := t.pools[key]
	if next != nil {
		return next
	}
	if len(t.pools) >= maxPools {
		t.dropAProxy()
	}
	next = t.newPool(key, route.proxy)
	t.pools[key] = next
	return next
}

// dropAProxy forgets the pool of any one proxy. Its requests go on, and then their connections close.
func (t *transport) dropAProxy() {
	for key, next := range t.pools {
		if key.proxy != "" {
			next.CloseIdleConnections()
			delete(t.pools, key)
			return
		}
	}
}

func (t *transport) newPool(key pool, proxy *url.URL) *http.Transport {
	next := t.template.Clone()
	next.DialContext = func(ctx context.Context, network, address string) (net.Conn, error) {
		return t.dial(ctx, key, network, address)
	}
	if proxy == nil {
		return next
	}
	// Each request in this pool has the proxy, so nothing else is ever dialled.
	fixed := *proxy
	next.Proxy = http.ProxyURL(&fixed)
	if fixed.Scheme == "https" {
		next.DialTLSContext = func(ctx context.Context, network, address string) (net.Conn, error) {
			conn, err := t.dial(ctx, key, network, address)
			if err != nil {
				return nil, err
			}
			return t.secureProxy(ctx, conn, fixed.Hostname())
		}
	}
	return next
}

// dial connects, and sets a deadline for all the handshakes that follow: socks5, CONNECT and TLS.
// net/http lets those go on after their request has ended, and bounds only some of them.
// The first request that gets the connection lifts the deadline.
func (t *transport) dial(ctx context.Context, key pool, network, address string) (conn net.Conn, err error) {
	dialer := net.Dialer{Resolver: t.opts.Resolver, Deadline: time.Now().Add(t.opts.Timeout)}
	if key.proxy != "" { // the gate has checked the target, and the proxy is the caller's own
		conn, err = dialer.DialContext(ctx, network, address)
	} else {
		conn, err = t.addresses(key.internal, routeOf(ctx).url).dial(ctx, dialer, network, address)
	}
	if err != nil {
		return nil, err
	}
	if err := conn.SetDeadline(dialer.Deadline); err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	return conn, nil
}

// liftingDeadline returns a context whose request lifts the deadline of [transport.dial].
func liftingDeadline(ctx context.Context) context.Context {
	return httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GotConn: func(info httptrace.GotConnInfo) {
		_ = info.Conn.SetDeadline(time.Time{}) // if it is closed, the request will say so
	}})
}

// secureProxy does the handshake with an https proxy. net/http would offer it HTTP/2 as it does a
// target, and then speak HTTP/1 to it all the same.
func (t *transport) secureProxy(ctx context.Context, conn net.Conn, host string) (net.Conn, error) {
	config := cmp.Or(t.template.TLSClientConfig, &tls.Config{MinVersion: tls.VersionTLS12}).Clone()
	config.ServerName = cmp.Or(config.ServerName, host)
	config.NextProtos = []string{"http/1.1"}
	ctx, cancel := context.WithTimeout(ctx, t.template.TLSHandshakeTimeout)
	defer cancel()
	secured := tls.Client(conn, config)
	if err := secured.HandshakeContext(ctx); err != nil {
		_ = conn.Close() // the handshake's error is the one to report
		return nil, err
	}
	return secured, nil
}

// withDefaults returns a copy of the caller's transport in which no limit is left at zero, which
// to net/http means none.
func withDefaults(given *http.Transport) *http.Transport {
	t := &http.Transport{ForceAttemptHTTP2: true}
	if given != nil {
		t = given.Clone()
	}
	// A dialer turns HTTP/2 off, though the TLS settings may still offer it.
	if t.TLSClientConfig != nil && slices.Contains(t.TLSClientConfig.NextProtos, "h2") {
		t.ForceAttemptHTTP2 = true
	}
	t.MaxIdleConns = cmp.Or(t.MaxIdleConns, 100)
	t.IdleConnTimeout = cmp.Or(t.IdleConnTimeout, 90*time.Second)
	t.TLSHandshakeTimeout = cmp.Or(t.TLSHandshakeTimeout, 10*time.Second)
	t.ExpectContinueTimeout = cmp.Or(t.ExpectContinueTimeout, time.Second)
	t.MaxResponseHeaderBytes = cmp.Or(t.MaxResponseHeaderBytes, 1<<20)
	// Each pool is a clone of this one, with a dialer of its own. This stand-in keeps Clone from
	// turning HTTP/2 on, as it does in a transport that has no dialer.
	t.DialContext = func(context.Context, string, string) (net.Conn, error) { return nil, errors.ErrUnsupported }
	return t
}
