package parsed_test

import (
	"testing"
)

func TestViewsOfAHost(t *testing.T) {
	type views struct {
		key, internetHost, internetAddr string
		isOpaque                        bool
	}
	const none = "invalid IP"
	for _, c := range []struct {
		name, text string
		want       views
	}{
		{"no host", "/a", views{"", "", none, false}},
		{"a trailing dot", "https://example.com./", views{"example.com", "example.com", none, false}},
		{"an IPv4-mapped address", "https://[::ffff:192.0.2.1]/", views{"192.0.2.1", "192.0.2.1", "::ffff:192.0.2.1", false}},
		{"an app's name", "myapp://Example.COM", views{"example.com", "example.com", none, false}},
		{"an app's name in Unicode", "myapp://bücher.example", views{"b%c3%bccher.example", "xn--bcher-kva.example", none, true}},
		{"an app's number", "myapp://0x7f.1", views{"0x7f.1", "127.0.0.1", "127.0.0.1", false}},
		{"an app's IPv6 address", "myapp://[::1]", views{"::1", "::1", "::1", false}},
		{"an app's host that is no name", "myapp://A;b..", views{"a;b..", "a;b", none, true}},
	} {
		t.Run(c.name, func(t *testing.T) {
			u := parseText(c.text)
			internetHost, _ := u.InternetHost()
			got := views{u.HostKey(), internetHost, u.InternetAddr().String(), u.HasOpaqueHost()}
			if got != c.want {
				t.Errorf("%q: got %+v, want %+v", c.text, got, c.want)
			}
		})
	}
}
