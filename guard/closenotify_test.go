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

func TestCloseNotifyFallsBackOnTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	closed := closeNotifyBehindMiddleware(ctx, unwrapping{httptest.NewRecorder()})
	if len(closed) > 0 {
		t.Error("got a notice while the request was running")
	}
	cancel()
	select {
	case <-closed:
	case <-time.After(10 * time.Second):
		t.Error("got no notice after the request had ended")
	}
}
