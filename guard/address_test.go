package guard

import (
	"errors"
	"fmt"
	"net/netip"
	"strings"
	"testing"
)

// The check is called as a function: none of these addresses is dialled.
func TestReachable(t *testing.T) {
	allowed := addressCheck{allow: []netip.Prefix{netip.MustParsePrefix("10.1.0.0/16"), netip.MustParsePrefix("::ffff:10.2.0.0/112"), netip.MustParsePrefix("fe80::/126")}}
	for address, want := range map[string]bool{
		"8.8.8.8:80": true, "[2606:4700::1]:443": true, "10.1.0.1:80": true, "[::ffff:10.1.0.1]:80": true, "10.2.0.1:80": true, "[fe80::1%en0]:80": true,
		"10.3.0.1:80": false, "169.254.169.254:80": false, "0.0.0.0:80": false, "[::1]:80": false, "[::ffff:127.0.0.1]:80": false,
		"[64:ff9b::10.3.0.1]:80": false, "[fd00:ec2::254]:80": false, ":80": false, "example.com:80": false,
	} {
		t.Run(address, func(t *testing.T) {
			if err := allowed.control(t.Context(), "tcp", address, nil); (err == nil) != want || !want && !errors.Is(err, ErrAddrNotAllowed) {
				t.Errorf("%s: got %v; want allowed: %v", address, err, want)
			}
		})
	}
}

func TestWhatInternalAndDenyAddrsOpenAndClose(t *testing.T) {
	c := addressCheck{
		allow:    []netip.Prefix{netip.MustParsePrefix("169.254.1.1/32"), netip.MustParsePrefix("10.9.0.0/16"), netip.MustParsePrefix("0.0.0.0/32")},
		deny:     []netip.Prefix{netip.MustParsePrefix("10.9.9.0/24"), netip.MustParsePrefix("::ffff:8.8.8.0/120"), netip.MustParsePrefix("127.0.0.1/32")},
		internal: true, internalHas: func(netip.AddrPort) bool { return false },
	}
	for addresses, want := range map[string]string{
		"10.0.0.1 100.64.0.1 127.0.0.2 ::1 fd12::1 64:ff9b::10.0.0.1 1.1.1.1 169.254.1.1":                                                                "<nil>",
		"10.9.9.1 8.8.8.8 ::ffff:8.8.8.8 64:ff9b::8.8.8.8 0.0.0.0":                                                                                       "is in DenyAddrs",
		"169.254.169.254 ::ffff:169.254.170.2 64:ff9b::169.254.169.254 fe80::1%en0 100.100.100.200 168.63.129.16 192.0.0.192 fd00:ec2::254 fd20:ce::254": "only AllowAddrs",
		":: 224.0.0.1 255.255.255.255 ff02::1":                                                                                                           "not in AllowAddrs",
	} {
		t.Run(want, func(t *testing.T) {
			for address := range strings.FieldsSeq(addresses) {
				if err := c.check(netip.MustParseAddr(address)); !strings.Contains(fmt.Sprint(err), want) || err != nil && !errors.Is(err, ErrAddrNotAllowed) {
					t.Errorf("%s: got %v, want %s", address, err, want)
				}
			}
		})
	}
}

func TestTheOrderOfTheAddressRules(t *testing.T) {
	notLoopback := func(a netip.AddrPort) bool {
		return !a.Addr().IsLoopback() && a.Port() == 80 && a.Addr() != netip.MustParseAddr("8.8.8.8")
	}
	c := addressCheck{allow: []netip.Prefix{netip.MustParsePrefix("127.0.0.2/32")}, deny: []netip.Prefix{netip.MustParsePrefix("10.9.0.0/16")}, addrFunc: notLoopback}
	for addresses, want := range map[string][2]bool{ // for an ordinary URL, and for an internal one
		"10.0.0.1:80 [::ffff:10.0.0.1]:80 169.254.1.1:80 [fe80::1%en0]:80 127.0.0.2:1":                                          {true, true},
		"10.0.0.1:81 8.8.8.8:80 127.0.0.1:80 [::ffff:127.0.0.1]:80 [64:ff9b::127.0.0.1]:80":                                     {false, true},
		"10.9.0.1:80 [2606:4700::5efe:10.9.0.1]:80 0.0.0.0:80 [::]:80 169.254.1.1:81":                                           {false, false},
		"169.254.169.1:80 169.254.170.2:80 169.254.0.23:80 168.63.129.16:80 [fd00:ec2::254]:80 [fd12::5efe:169.254.169.254]:80": {false, false},
	} {
		t.Run(addresses, func(t *testing.T) {
			for address := range strings.FieldsSeq(addresses) {
				for i, internal := range []bool{false, true} {
					c.internal = internal
					if err := c.control(t.Context(), "tcp", address, nil); (err == nil) != want[i] {
						t.Errorf("%s, internal %v: got %v", address, internal, err)
					}
				}
			}
		})
	}
}

func TestTheMessageOfARefusedAddress(t *testing.T) {
	prefixes := func(text string) []netip.Prefix { return []netip.Prefix{netip.MustParsePrefix(text)} }
	anyAddress := func(netip.AddrPort) bool { return true }
	ofClient := addressCheck{internalHas: func(netip.AddrPort) bool { return false }}
	for _, c := range []struct {
		name          string
		check         addressCheck
		address, ends string
	}{
		{"a denied NAT64 range", addressCheck{deny: prefixes("64:ff9b::/96")}, "[64:ff9b::8.8.8.8]:80", "which no option overrides"},
		{"Internal would open it", ofClient, "10.0.0.1:80", "for this URL alone"},
		{"Internal would not open it", ofClient, "224.0.0.1:80", "not in AllowAddrs"},
		{"a Dialer has no Internal", addressCheck{}, "10.0.0.1:80", "not in AllowAddrs"},
		{"no address, whatever AddrFunc says", addressCheck{addrFunc: anyAddress}, ":80", "no IP"},
	} {
		t.Run(c.name, func(t *testing.T) {
			err := c.check.control(t.Context(), "tcp", c.address, nil)
			if !errors.Is(err, ErrAddrNotAllowed) || !strings.HasSuffix(err.Error(), c.ends) {
				t.Errorf("%s: got %v, want a refusal that ends in %q", c.address, err, c.ends)
			}
		})
	}
}

func TestOnlyAllowAddrsOpensAMetadataAddress(t *testing.T) {
	const addresses = "100.96.0.96 ::ffff:100.96.0.96 64:ff9b::100.96.0.96 fd00:100::100:200 169.254.42.42 169.254.10.10 fe80::a9fe:a9fe fe80::a9fe:a9fe%eth0"
	for address := range strings.FieldsSeq(addresses) {
		t.Run(address, func(t *testing.T) {
			addr := netip.MustParseAddr(address)
			c := addressCheck{internal: true, addrFunc: func(netip.AddrPort) bool { return true }}
			if err := c.check(addr); !errors.Is(err, ErrAddrNotAllowed) || !strings.Contains(err.Error(), "metadata") {
				t.Errorf("with Internal and AddrFunc: got %v, want a refusal as a metadata address", err)
			}
			c.allow = []netip.Prefix{netip.PrefixFrom(addr, addr.BitLen())}
			if err := c.check(addr); err != nil {
				t.Errorf("with AllowAddrs: got %v, want no error", err)
			}
		})
	}
}
