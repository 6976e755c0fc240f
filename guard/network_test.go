package guard_test

// This file has the parts of a small network on the loopback address: DNS, servers and a proxy.

import (
	"context"
	"crypto/tls"
	"encoding/base64"
	"errors"
	"io"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"golang.org/x/net/dns/dnsmessage"

	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

// A nameServer answers from its records. For the name "slow.test" it never answers.
type nameServer struct {
	mu       sync.Mutex
	records  map[string][]netip.Addr
	queries  atomic.Int32
	resolver *net.Resolver
}

func (s *nameServer) set(name string, addrs ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.records[name+"."] = nil
	for _, text := range addrs {
		addr := netip.MustParseAddr(text)
		if !addr.IsLoopback() {
			panic("a test must not lead off this machine")
		}
		s.records[name+"."] = append(s.records[name+"."], addr)
	}
}

func (s *nameServer) answer(query []byte) []byte {
	var m dnsmessage.Message
	if m.Unpack(query) != nil || len(m.Questions) != 1 || strings.HasPrefix(m.Questions[0].Name.String(), "slow.test.") {
		return nil
	}
	s.queries.Add(1)
	s.mu.Lock()
	defer s.mu.Unlock()
	q := m.Questions[0]
	addrs, known := s.records[q.Name.String()]
	if m.Response, m.RecursionAvailable, m.Additionals = true, true, nil; !known {
		m.RCode = dnsmessage.RCodeNameError
	}
	for _, addr := range addrs {
		header := dnsmessage.ResourceHeader{Name: q.Name, Class: q.Class}
		if addr.Is4() && q.Type == dnsmessage.TypeA {
			m.Answers = append(m.Answers, dnsmessage.Resource{Header: header, Body: &dnsmessage.AResource{A: addr.As4()}})
		} else if addr.Is6() && q.Type == dnsmessage.TypeAAAA {
			m.Answers = append(m.Answers, dnsmessage.Resource{Header: header, Body: &dnsmessage.AAAAResource{AAAA: addr.As16()}})
		}
	}
	packed, _ := m.Pack()
	return packed
}

func newNameServer(t *testing.T) *nameServer {
	conn, err := net.ListenPacket("udp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	s := &nameServer{records: map[string][]netip.Addr{}}
	s.resolver = &net.Resolver{PreferGo: true, Dial: func(ctx context.Context, _, _ string) (net.Conn, error) {
		return new(net.Dialer).DialContext(ctx, "udp", conn.LocalAddr().String())
	}}
	go func() {
		for buffer := make([]byte, 1500); ; {
			n, from, err := conn.ReadFrom(buffer)
			if err != nil {
				return
			}
			if answer := s.answer(buffer[:n]); answer != nil {
				_, _ = conn.WriteTo(answer, from)
			}
		}
	}()
	return s
}

// named returns the URL of a server under another host.
func (s *recorder) named(host string) string {
	return strings.Replace(s.URL, s.Listener.Addr().(*net.TCPAddr).IP.String(), host, 1)
}

func (s *recorder) port() string { return strconv.Itoa(s.Listener.Addr().(*net.TCPAddr).Port) }

// secure starts a server with HTTP/2. Its certificate is for *.example.com and 127.0.0.1.
func secure(t *testing.T) *recorder {
	s := newRecorder(t)
	s.EnableHTTP2 = true
	s.StartTLS()
	return s
}

// trusting returns a transport that trusts the servers of httptest.
func trusting(s *recorder, protocols ...string) *http.Transport {
	return &http.Transport{TLSClientConfig: &tls.Config{RootCAs: s.Client().Transport.(*http.Transport).TLSClientConfig.RootCAs, NextProtos: protocols}}
}

const proxyUser = "proxy:letmein"

var proxyAuthorization = "Basic " + base64.StdEncoding.EncodeToString([]byte(proxyUser))

// newProxy returns an unstarted proxy that asks for proxyUser. Whatever host a request names, it
// forwards only to the one of the targets that has the port.
func newProxy(t *testing.T, targets ...*recorder) *recorder {
	p := newRecorder(t)
	p.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		p.requests.Add(1)
		i := slices.IndexFunc(targets, func(s *recorder) bool { return s.port() == r.URL.Port() })
		if i < 0 || r.Header.Get("Proxy-Authorization") != proxyAuthorization {
			http.Error(w, "the proxy refuses", http.StatusProxyAuthRequired)
			return
		}
		target, err := net.Dial("tcp", targets[i].Listener.Addr().String())
		if err != nil {
			t.Error(err)
			return
		}
		defer target.Close()
		client, _, err := http.NewResponseController(w).Hijack()
		if err != nil {
			t.Error(err)
			return
		}
		defer client.Close()
		if r.Method == http.MethodConnect {
			io.WriteString(client, "HTTP/1.1 200 OK\r\n\r\n")
			go func() { _, _ = io.Copy(target, client); target.Close() }()
		} else if r.Close = true; r.Write(target) != nil {
			return
		}
		_, _ = io.Copy(client, target)
	})
	return p
}

func through(proxyURL string) func(*http.Request) (*url.URL, error) {
	u, _ := url.Parse(strings.Replace(proxyURL, "://", "://"+proxyUser+"@", 1))
	return http.ProxyURL(u)
}

// refuses checks that the client and Preflight both refuse a URL for one cause, and that no server hears of it.
func refuses(t *testing.T, opts guard.ClientOptions, text string, is error, cause string, unaware ...*recorder) {
	t.Helper()
	heard := func() (n int32) {
		for _, s := range unaware {
			n += s.connections.Load() + s.requests.Load()
		}
		return n
	}
	before := heard()
	_, early := guard.Preflight(t.Context(), anyHost, opts, text)
	_, late := get(guard.NewClient(anyHost, opts), text)
	for _, err := range []error{early, late} {
		if testkit.ErrorHas(t, err, cause); is != nil && !errors.Is(err, is) || heard() != before {
			t.Errorf("%s: got %v, and the servers heard %d times", text, err, heard()-before)
		}
	}
}

// fetches checks that the client and Preflight both allow a URL, and returns the body.
func fetches(t *testing.T, opts guard.ClientOptions, text string) string {
	t.Helper()
	safe, err := guard.Preflight(t.Context(), anyHost, opts, text)
	if err != nil {
		t.Errorf("Preflight(%s): %v", text, err)
	}
	body, err := get(guard.NewClient(anyHost, opts), safe)
	if err != nil {
		t.Errorf("%s: %v", text, err)
	}
	return body
}
