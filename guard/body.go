package guard

import (
	"errors"
	"fmt"
	"io"
	"net/http"
)

// ErrBodyTooLarge is the error, for errors.Is, of reading a response past ClientOptions.MaxBodyBytes.
var ErrBodyTooLarge = errors.New("guard: the body is too large")

// A guardedBody gives the bytes up to its limit, and then an error if there are more.
type guardedBody struct {
	io.ReadCloser
	release func() // frees the context of the request
}

// guardBody takes a limit of 0 for none.
func guardBody(body io.ReadCloser, limit int64, release func()) io.ReadCloser {
	if body == http.NoBody { // which callers compare with
		release()
		return body
	}
	if limit > 0 {
		body = http.MaxBytesReader(nil, body, limit)
	}
	return &guardedBody{body, release}
}

func (b *guardedBody) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	if errors.Is(err, io.EOF) {
		b.release()
	}
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		err = fmt.Errorf("%w: it is over the %d bytes of ClientOptions.MaxBodyBytes", ErrBodyTooLarge, tooLarge.Limit)
	}
	return n, err
}

func (b *guardedBody) Close() error {
	defer b.release()
	return b.ReadCloser.Close()
}
