package guard_test

import (
	"context"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/urlclassifier/urlclassifier/guard"
)

type notifying struct {
	http.ResponseWriter
	closed chan bool
}

func (w notifying) CloseNotify() <-chan bool { return w.closed }

type unwrapping struct{ http.ResponseWriter }

func (w unwrapping) Unwrap() http.ResponseWriter { return w.ResponseWriter }

// closeNotifyBehindMiddleware returns the channel that a handler gets.
func closeNotifyBehindMiddleware(ctx context.Context, below http.ResponseWriter) (closed <-chan bool) {
	guard.Redirector{}.Middleware(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		closed = w.(interface{ CloseNotify() <-chan bool }).CloseNotify()
	})).ServeHTTP(below, httptest.NewRequestWithContext(ctx, http.MethodGet, "/", nil))
	return closed
}

func TestCloseNotifyIsThatOfTheWriterBelow(t *testing.T) {
	server := notifying{httptest.NewRecorder(), make(chan bool)}
	for _, below := range []http.ResponseWriter{server, unwrapping{server}} {
		if closeNotifyBehindMiddleware(t.Context(), below) != server.closed {
			t.Errorf("%T: got another channel", below)
		}
	}
}

// assuming takes for granted that the writer below has CloseNotify, as gin's writer does.
type assuming struct{ http.ResponseWriter }

func (w assuming) CloseNotify() <-chan bool { return w.ResponseWriter.(notifying).CloseNotify() }

func TestCloseNotifyFallsBackOnTheContext(t *testing.T) {
	for _, below := range []http.ResponseWriter{unwrapping{httptest.NewRecorder()}, assuming{httptest.NewRecorder()}} {
		ctx, cancel := context.WithCancel(t.Context())
		closed := closeNotifyBehindMiddleware(ctx, below)
		if len(closed) > 0 {
			t.Errorf("%T: got a notice while the request was running", below)
		}
		cancel()
		select {
		case <-closed:
		case <-time.After(10 * time.Second):
			t.Errorf("%T: got no notice after the request had ended", below)
		}
	}
}
