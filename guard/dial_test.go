package guard

import (
	"errors"
	"net/netip"
	"testing"
)

// The check is called as a function: none of these addresses is dialled.
func TestReachable(t *testing.T) {
	allowed := reachable{netip.MustParsePrefix("10.1.0.0/16"), netip.MustParsePrefix("::ffff:10.2.0.0/112"), netip.MustParsePrefix("fe80::/126")}
	for address, want := range map[string]bool{
		"8.8.8.8:80": true, "[2606:4700::1]:443": true, "10.1.0.1:80": true, "[::ffff:10.1.0.1]:80": true, "10.2.0.1:80": true, "[fe80::1%en0]:80": true,
		"10.3.0.1:80": false, "169.254.169.254:80": false, "0.0.0.0:80": false, "[::1]:80": false, "[::ffff:127.0.0.1]:80": false,
		"[64:ff9b::10.3.0.1]:80": false, "[fd00:ec2::254]:80": false, ":80": false, "example.com:80": false,
	} {
		if err := allowed.control(t.Context(), "tcp", address, nil); (err == nil) != want || !want && !errors.Is(err, ErrAddrNotAllowed) {
			t.Errorf("%s: got %v", address, err)
		}
	}
}

func TestNoProxyIsTakenFromTheEnvironment(t *testing.T) {
	// net/http never proxies loopback requests, so no test with a server could show this.
	if NewClient(nil, ClientOptions{}).Transport.(*transport).next.Proxy != nil {
		t.Error("the transport has a proxy function")
	}
}
