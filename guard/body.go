package guard

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"golang.org/x/net/http/httpguts"
)

// ErrBodyTooLarge means that a response body is longer than ClientOptions.MaxBodyBytes. Test for it
// with [errors.Is].
var ErrBodyTooLarge = errors.New("guard: the body is too large")

// A connection is the body that net/http gives after "101 Switching Protocols".
type connection interface {
	io.ReadWriteCloser
	CloseWrite() error
}

// limitBody applies ClientOptions.MaxBodyBytes to a response. A limit of 0 is none.
func limitBody(response *http.Response, limit int64) (*http.Response, error) {
	switched := response.StatusCode == http.StatusSwitchingProtocols
	if switched && response.Request.Header.Get("Upgrade") == "" {
		_ = response.Body.Close() // the server's fault is the error to report
		return nil, errors.New("guard: the server switched protocols, though the request did not ask for that")
	}
	opensWebSocket := switched && asksForWebSocket(response.Request) && namesWebSocket(response.Header)
	if limit == 0 || opensWebSocket || response.Body == http.NoBody { // callers compare with NoBody
		return response, nil
	}
	limited := limitedBody{http.MaxBytesReader(nil, response.Body, limit)}
	if conn, ok := response.Body.(connection); ok {
		response.Body = limitedConnection{conn, limited}
	} else {
		response.Body = limited
	}
	return response, nil
}

// asksForWebSocket goes by the request that the caller made. A server can turn a webhook's POST
// into a GET with the same headers, by a redirect.
func asksForWebSocket(r *http.Request) bool {
	for routeBefore(r.Response) != nil {
		r = r.Response.Request
	}
	isGet := r.Method == http.MethodGet || r.Method == ""
	return isGet && httpguts.HeaderValuesContainsToken(r.Header["Connection"], "Upgrade") && namesWebSocket(r.Header)
}

func namesWebSocket(h http.Header) bool { return strings.EqualFold(h.Get("Upgrade"), "websocket") }

// A limitedBody gives the bytes up to its limit, and then an error if there are more.
type limitedBody struct{ io.ReadCloser }

func (b limitedBody) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		err = fmt.Errorf("%w: it is over the %d bytes of ClientOptions.MaxBodyBytes", ErrBodyTooLarge, tooLarge.Limit)
	}
	return n, err
}

// A limitedConnection can still be written to.
type limitedConnection struct {
	connection
	limited limitedBody
}

func (c limitedConnection) Read(p []byte) (int, error) { return c.limited.Read(p) }
