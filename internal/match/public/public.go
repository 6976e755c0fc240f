// Package public says which hosts are on the public internet.
package public

import (
	"net/netip"

	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
)

// ranges restates the IANA special-purpose address registries. The first range
// that holds an address decides, so exceptions stand before their blocks.
//
// The registries also make exceptions of the PCP, TURN and DNS-SD anycast addresses:
// 192.0.0.9, 192.0.0.10 and 2001:1::1 to 2001:1::3. We do not, because the nearest
// gateway answers them, and that is often inside the caller's own network.
var ranges = []struct {
	prefix netip.Prefix
	public bool
}{
	{netip.MustParsePrefix("0.0.0.0/8"), false},        // this network
	{netip.MustParsePrefix("10.0.0.0/8"), false},       // private
	{netip.MustParsePrefix("100.64.0.0/10"), false},    // carrier-grade NAT
	{netip.MustParsePrefix("127.0.0.0/8"), false},      // loopback
	{netip.MustParsePrefix("168.63.129.16/32"), false}, // Azure's platform address, which is in no registry
	{netip.MustParsePrefix("169.254.0.0/16"), false},   // link-local, and cloud metadata
	{netip.MustParsePrefix("172.16.0.0/12"), false},    // private
	{netip.MustParsePrefix("192.0.0.0/24"), false},     // protocol assignments
	{netip.MustParsePrefix("192.0.2.0/24"), false},     // documentation
	{netip.MustParsePrefix("192.88.99.0/24"), false},   // former 6to4 relays
	{netip.MustParsePrefix("192.168.0.0/16"), false},   // private
	{netip.MustParsePrefix("198.18.0.0/15"), false},    // benchmarking
	{netip.MustParsePrefix("198.51.100.0/24"), false},  // documentation
	{netip.MustParsePrefix("203.0.113.0/24"), false},   // documentation
	{netip.MustParsePrefix("224.0.0.0/3"), false},      // multicast, reserved and broadcast
	{netip.MustParsePrefix("0.0.0.0/0"), true},

	{netip.MustParsePrefix("2001:3::/32"), true},     // AMT
	{netip.MustParsePrefix("2001:4:112::/48"), true}, // AS112
	{netip.MustParsePrefix("2001:20::/28"), true},    // ORCHIDv2
	{netip.MustParsePrefix("2001:30::/28"), true},    // drone entity tags
	{netip.MustParsePrefix("2001::/23"), false},      // protocol assignments, Teredo among them
	{netip.MustParsePrefix("2001:db8::/32"), false},  // documentation
	{netip.MustParsePrefix("2002::/16"), false},      // 6to4
	{netip.MustParsePrefix("3fff::/20"), false},      // documentation
	{netip.MustParsePrefix("2000::/3"), true},        // all global unicast is in here
}

// Exceptions returns the listed ranges that are not public.
func Exceptions() (blocks []netip.Prefix) {
	for _, r := range ranges {
		if !r.public {
			blocks = append(blocks, r.prefix)
		}
	}
	return blocks
}

// Addr is authority.IsPublic.
func Addr(addr netip.Addr) bool {
	if addr.Zone() != "" {
		return false
	}
	inside := iprange.WithinISATAP(addr)
	if inside.IsValid() && !Addr(inside) {
		return false
	}
	addr = iprange.Reached(addr)
	for _, r := range ranges {
		if r.prefix.Contains(addr) {
			return r.public
		}
	}
	return false
}

// Host reports whether the host of u is a public name or address. A URL with no host has none.
func Host(u *parsed.URL) bool {
	name, isAddress := u.InternetHost()
	if isAddress {
		return Addr(u.InternetAddr())
	}
	return hostname.IsPublicName(name)
}
