package guard

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httptrace"
	"testing"
	"time"
)

// A deadlineConn remembers its latest deadline, and does not enforce it.
type deadlineConn struct {
	net.Conn
	deadline time.Time
}

func (c *deadlineConn) SetDeadline(deadline time.Time) error {
	c.deadline = deadline
	return nil
}

func TestWhichHandshakeLiftsTheDeadline(t *testing.T) {
	for _, c := range []struct {
		name, protocol string
		dialled        int
		lifts          bool
	}{
		{"that of HTTP/2", "h2", 1, true},
		{"not that of an https proxy, which CONNECT follows", "http/1.1", 1, false},
		{"not one that may be of another connection", "h2", 2, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			var d dials
			first := &deadlineConn{}
			d.add(first, time.Now())
			for range c.dialled - 1 {
				d.add(&deadlineConn{}, time.Now())
			}
			d.handshakeDone(tls.ConnectionState{NegotiatedProtocol: c.protocol}, nil)
			if got := first.deadline.IsZero(); got != c.lifts {
				t.Errorf("lifted: %v, want %v", got, c.lifts)
			}
		})
	}
}

func TestWhichRequestLiftsTheDeadline(t *testing.T) {
	server := httptest.NewUnstartedServer(http.NotFoundHandler())
	server.EnableHTTP2, server.TLS = true, &tls.Config{NextProtos: []string{"h2", "http/1.1"}}
	server.StartTLS()
	defer server.Close()
	both := new(http.Protocols)
	both.SetHTTP1(true)
	both.SetHTTP2(true)
	for _, c := range []struct {
		name, protocol string
		reused, lifts  bool
	}{
		{"the first on a spare HTTP/1 connection, which net/http calls reused", "http/1.1", true, true},
		{"the first on an HTTP/2 connection", "h2", false, true},
		{"not a later one on an HTTP/2 connection", "h2", true, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			raw, err := net.Dial("tcp", server.Listener.Addr().String())
			if err != nil {
				t.Fatal(err)
			}
			defer raw.Close()
			conn := &deadlineConn{raw, time.Now()}
			secured := tls.Client(conn, &tls.Config{InsecureSkipVerify: true, NextProtos: []string{c.protocol}})
			if err := secured.Handshake(); err != nil {
				t.Fatal(err)
			}
			liftDeadline(httptrace.GotConnInfo{Conn: secured, Reused: c.reused}, &http.Transport{Protocols: both})
			if got := conn.deadline.IsZero(); got != c.lifts {
				t.Errorf("lifted: %v, want %v", got, c.lifts)
			}
		})
	}
}

// A lateTransport answers just as its request is cancelled.
type lateTransport struct{ body io.ReadCloser }

func (l lateTransport) RoundTrip(r *http.Request) (*http.Response, error) {
	httptrace.ContextClientTrace(r.Context()).WroteRequest(httptrace.WroteRequestInfo{})
	<-r.Context().Done()
	return &http.Response{Body: l.body}, nil
}

func TestAResponseThatComesWithTheTimeoutIsClosed(t *testing.T) {
	body, server := io.Pipe()
	_, err := awaitHeaders(lateTransport{body}, new(http.Request), time.Nanosecond) //nolint:bodyclose // there is no response
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("got %v, want a time-out", err)
	}
	if _, err := server.Write([]byte("x")); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v, want a closed body", err)
	}
}
