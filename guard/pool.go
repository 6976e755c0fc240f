package guard

import (
	"cmp"
	"context"
	"crypto/tls"
	"net"
	"net/http"
	"net/url"
	"runtime"
	"slices"
	"sync"
	"time"
	"weak"
)

// A poolKey says which requests may share connections. An address is checked only as it is
// dialled, so a connection must not pass to a request for which that check would have been stricter.
// And HTTP/2 finds a connection by its host alone, so it must not see the tunnels of another proxy.
type poolKey struct {
	internal bool
	proxy    string // its URL, with any credentials; "" for none
}

// pools has one http.Transport for each poolKey. A Proxy function may give each request a URL of
// its own, so the pointers are weak: only its requests and its connections keep a pool alive.
type pools struct {
	gate     *gate
	template *http.Transport // of each pool; it sends nothing itself

	mu     sync.Mutex
	byKey  map[poolKey]weak.Pointer[http.Transport]
	recent []poolKey // the pools that have answered over HTTP/1, the latest last
}

func newPools(g *gate) *pools {
	template := &http.Transport{ForceAttemptHTTP2: true, ExpectContinueTimeout: time.Second}
	if g.opts.Transport != nil {
		template = g.opts.Transport.Clone()
	}
	// At zero, net/http would let servers hold any number of connections for good, or 10 MB of headers.
	template.MaxIdleConns = cmp.Or(template.MaxIdleConns, 100)
	template.IdleConnTimeout = cmp.Or(template.IdleConnTimeout, 90*time.Second)
	template.MaxResponseHeaderBytes = cmp.Or(template.MaxResponseHeaderBytes, 1<<20)
	return &pools{gate: g, template: template, byKey: map[poolKey]weak.Pointer[http.Transport]{}}
}

// send sends a request that has passed the gate, on a connection of its route.
func (p *pools) send(r *http.Request, route *route) (*http.Response, error) {
	key := poolKey{internal: route.internal}
	if route.proxy != nil {
		key.proxy = route.proxy.String()
	}
	response, err := sendWithin(p.gate.opts.Timeout, p.get(key, route.proxy), r)
	if err == nil && response.ProtoMajor == 1 {
		p.limitIdle(key)
	}
	return response, err
}

func (p *pools) get(key poolKey, proxy *url.URL) *http.Transport {
	p.mu.Lock()
	defer p.mu.Unlock()
	pool := p.byKey[key].Value()
	if pool == nil {
		pool = p.newPool(proxy)
		p.byKey[key] = weak.Make(pool)
		runtime.AddCleanup(pool, p.forget, key)
	}
	return pool
}

// forget drops the key of a pool that was collected, unless a new pool has the key by now.
func (p *pools) forget(key poolKey) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.byKey[key].Value() == nil {
		delete(p.byKey, key)
	}
}

// limitIdle lets at most MaxIdleConns pools keep idle HTTP/1 connections. Each pool counts only
// its own, so a program with a new proxy URL for each request would run out of sockets.
func (p *pools) limitIdle(used poolKey) {
	p.mu.Lock()
	p.recent = slices.DeleteFunc(p.recent, func(key poolKey) bool { return key == used })
	p.recent = append(p.recent, used)
	var oldest *http.Transport
	if len(p.recent) > p.template.MaxIdleConns {
		oldest = p.byKey[p.recent[0]].Value()
		p.recent = p.recent[1:]
	}
	p.mu.Unlock()
	if oldest != nil {
		oldest.CloseIdleConnections()
	}
}

func (p *pools) closeIdleConnections() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, pointer := range p.byKey {
		pool := pointer.Value()
		if pool != nil {
			pool.CloseIdleConnections()
		}
	}
}

func (p *pools) newPool(proxy *url.URL) *http.Transport {
	pool := p.template.Clone()
	pool.DialContext = p.dial
	// A dialer turns HTTP/2 off, though the TLS settings may still offer it.
	if pool.TLSClientConfig != nil && slices.Contains(pool.TLSClientConfig.NextProtos, "h2") {
		pool.ForceAttemptHTTP2 = true
	}
	if proxy == nil {
		return pool
	}
	// Each request in this pool has the proxy, so nothing else is ever dialled.
	fixed := *proxy
	pool.Proxy = http.ProxyURL(&fixed)
	if fixed.Scheme == "https" {
		pool.DialTLSContext = func(ctx context.Context, network, address string) (net.Conn, error) {
			conn, err := p.dial(ctx, network, address)
			if err != nil {
				return nil, err
			}
			return secureProxy(ctx, conn, fixed.Hostname(), pool)
		}
	}
	return pool
}

// dial connects for the request whose context is ctx, and starts the clock for the handshakes.
func (p *pools) dial(ctx context.Context, network, address string) (conn net.Conn, err error) {
	route := routeOf(ctx)
	dialer := net.Dialer{Resolver: p.gate.opts.Resolver, Deadline: time.Now().Add(p.gate.opts.Timeout)}
	if route.proxy != nil { // the gate has checked the target, and the proxy is the caller's own
		conn, err = dialer.DialContext(ctx, network, address)
	} else {
		conn, err = p.gate.addresses(route).dial(ctx, dialer, network, address)
	}
	if err != nil {
		return nil, err
	}
	route.dials.add(conn, dialer.Deadline)
	return conn, nil
}

// secureProxy does the handshake with an https proxy. net/http would offer it HTTP/2 as it does a
// target, and then speak HTTP/1 to it all the same.
func secureProxy(ctx context.Context, conn net.Conn, host string, pool *http.Transport) (net.Conn, error) {
	config := cmp.Or(pool.TLSClientConfig, &tls.Config{MinVersion: tls.VersionTLS12}).Clone()
	config.ServerName = cmp.Or(config.ServerName, host)
	config.NextProtos = []string{"http/1.1"}
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(pool.TLSHandshakeTimeout, never))
	defer cancel()
	secured := tls.Client(conn, config)
	if err := secured.HandshakeContext(ctx); err != nil {
		_ = conn.Close() // the handshake's error is the one to report
		return nil, err
	}
	return secured, nil
}
