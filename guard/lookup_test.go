package guard

import (
	"errors"
	"net"
	"testing"
)

func TestALookupErrorIsTheKindOfItsCause(t *testing.T) {
	for name, c := range map[string]struct {
		cause              error
		timeout, temporary bool
	}{
		"a time-out":       {&net.DNSError{IsTimeout: true}, true, true},
		"a failing server": {&net.DNSError{IsTemporary: true}, false, true},
		"no such host":     {&net.DNSError{IsNotFound: true}, false, false},
		"another error":    {errors.New("other"), false, false},
	} {
		t.Run(name, func(t *testing.T) {
			err := &lookupError{"effect", c.cause}
			if err.Timeout() != c.timeout || err.Temporary() != c.temporary {
				t.Errorf("got %v and %v, want %v and %v", err.Timeout(), err.Temporary(), c.timeout, c.temporary)
			}
		})
	}
}
