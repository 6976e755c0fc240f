package peers

import (
	"net/netip"
	"slices"
	"testing"

	"code.dny.dev/ssrf"

	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

// The registries mark these globally reachable. ssrf denies every special-purpose block,
// reachable or not, so it refuses them and IsPublic does not.
var reachableBlocks = map[string]string{
	"192.31.196.0/24":   "AS112",
	"192.52.193.0/24":   "AMT",
	"192.175.48.0/24":   "AS112 delegation",
	"2001:3::/32":       "AMT",
	"2001:4:112::/48":   "AS112",
	"2001:20::/28":      "ORCHIDv2",
	"2001:30::/28":      "drone entity tags",
	"2620:4f:8000::/48": "AS112 delegation",
}

// Both are used as pure functions: nothing is dialled.
func TestIsPublicAgainstSSRF(t *testing.T) {
	var reachable []netip.Prefix
	for block := range reachableBlocks {
		reachable = append(reachable, netip.MustParsePrefix(block))
	}
	var addrs []netip.Addr
	for _, p := range slices.Concat(reachable, ssrf.IPv4DeniedPrefixes, ssrf.IPv6DeniedPrefixes, []netip.Prefix{ssrf.IPv6GlobalUnicast}) {
		end := iprange.Last(p)
		addrs = append(addrs, p.Addr().Prev(), p.Addr(), end, end.Next())
	}
	azure := netip.MustParseAddr("168.63.129.16") // the one address that only we refuse
	if authority.IsPublic(azure) || ssrf.New().SafeAddr(azure) != nil {
		t.Errorf("%v is listed as a difference, but is none", azure)
	}
	r := testkit.Seeded(9)
	for i := range 1 << 16 {
		high, low := byte(i>>8), byte(i)
		addrs = append(addrs, netip.AddrFrom4([4]byte{high, low, byte(r.Uint32()), 1}),
			netip.AddrFrom16([16]byte{high, low, byte(r.Uint32()), 15: 1}), netip.AddrFrom16([16]byte{0x20, 0x01, high, low, 15: 1}))
	}
	guardian := ssrf.New()
	for _, addr := range slices.DeleteFunc(addrs, func(a netip.Addr) bool { return !a.IsValid() }) {
		ours, theirs := authority.IsPublic(addr), guardian.SafeAddr(addr) == nil
		if slices.ContainsFunc(reachable, func(p netip.Prefix) bool { return p.Contains(addr) }) {
			if !ours || theirs {
				t.Errorf("%v is listed as a difference, but IsPublic is %v and ssrf says %v", addr, ours, theirs)
			}
		} else if ours != theirs {
			t.Errorf("%v: IsPublic is %v, and ssrf says %v", addr, ours, theirs)
		}
		if !addr.Is4() {
			continue
		}
		// The other difference: we judge the IPv4 address inside, where ssrf refuses all of both ranges.
		for _, prefix := range []string{"::ffff:", "64:ff9b::"} {
			outer := netip.MustParseAddr(prefix + addr.String())
			if authority.IsPublic(outer) != ours || guardian.SafeAddr(outer) == nil {
				t.Fatalf("%v: IsPublic is %v, and ssrf says %v", outer, authority.IsPublic(outer), guardian.SafeAddr(outer))
			}
		}
	}
}
