package guard

import (
	"errors"
	"fmt"
	"io"
	"net/http"
)

// ErrBodyTooLarge is the error, for errors.Is, of reading a response past ClientOptions.MaxBodyBytes.
var ErrBodyTooLarge = errors.New("guard: the body is too large")

// A limitedBody gives the bytes up to its limit, and then an error if there are more.
type limitedBody struct{ io.ReadCloser }

func limitBody(body io.ReadCloser, limit int64) io.ReadCloser {
	limited := limitedBody{http.MaxBytesReader(nil, body, limit)}
	if w, ok := body.(io.Writer); ok { // after "101 Switching Protocols"
		return struct {
			io.ReadCloser
			io.Writer
		}{limited, w}
	}
	return limited
}

func (b limitedBody) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		err = fmt.Errorf("%w: it is over the %d bytes of ClientOptions.MaxBodyBytes", ErrBodyTooLarge, tooLarge.Limit)
	}
	return n, err
}
