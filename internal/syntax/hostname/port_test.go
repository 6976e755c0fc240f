package hostname_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

func TestCutPort(t *testing.T) {
	for _, c := range []struct {
		name, text, host string
		port             uint16
		fails            bool
	}{
		{"no port", "example.com", "example.com", 0, false},
		{"a colon alone", "example.com:", "example.com", 0, false},
		{"a port", "example.com:65535", "example.com", 65535, false},
		{"IPv6 with no port", "[::1]", "[::1]", 0, false},
		{"IPv6 with a port", "[::1]:80", "[::1]", 80, false},
		{"zero", "example.com:0", "", 0, true},
		{"too high", "example.com:65536", "", 0, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			host, port, err := hostname.CutPort(c.text)
			if host != c.host || port != c.port || (err != nil) != c.fails {
				t.Errorf("%q: got %q, %d, %v; want %+v", c.text, host, port, err, c)
			}
		})
	}
}
