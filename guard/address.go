package guard

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"syscall"

	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
)

// ErrAddrNotAllowed means that a host led to an IP address that may not be reached. Test for it with
// [errors.Is]. The message of the whole error names the address, so show it only to operators.
var ErrAddrNotAllowed = errors.New("guard: the address is not allowed")

// An addressCheck says which addresses may be reached. The client, Preflight and Dialer share it.
type addressCheck struct {
	allow, deny []netip.Prefix
	addrFunc    func(netip.AddrPort) bool // nil for authority.IsPublic
	port        uint16                    // of the connection

	internal bool // the URL is one that ClientOptions.Internal has

	// internalHas reports whether Internal would have the URL with this address as its host.
	// It serves the advice in an error, and is nil for a Dialer, which has no Internal.
	internalHas func(netip.AddrPort) bool
}

func checkDenyAddrs(prefixes []netip.Prefix) error {
	i := slices.IndexFunc(prefixes, func(p netip.Prefix) bool { return !p.IsValid() })
	if i >= 0 {
		return fmt.Errorf("guard: DenyAddrs[%d] is not a valid prefix, and would deny nothing; give one from netip.ParsePrefix", i)
	}
	return nil
}

// metadata lists where cloud metadata services are.
var metadata = []netip.Prefix{
	netip.MustParsePrefix("169.254.169.0/24"),       // most clouds
	netip.MustParsePrefix("169.254.170.0/24"),       // AWS, for containers
	netip.MustParsePrefix("169.254.0.23/32"),        // Tencent Cloud
	netip.MustParsePrefix("169.254.10.10/32"),       // Tencent Cloud
	netip.MustParsePrefix("169.254.42.42/32"),       // Scaleway
	netip.MustParsePrefix("100.96.0.96/32"),         // Volcengine
	netip.MustParsePrefix("100.100.100.200/32"),     // Alibaba Cloud
	netip.MustParsePrefix("168.63.129.16/32"),       // Azure
	netip.MustParsePrefix("192.0.0.192/32"),         // Oracle Cloud
	netip.MustParsePrefix("fd00:42::42/128"),        // Scaleway
	netip.MustParsePrefix("fd00:c1::a9fe:a9fe/128"), // Oracle Cloud
	netip.MustParsePrefix("fd00:100::100:200/128"),  // Alibaba Cloud
	netip.MustParsePrefix("fd00:ec2::/32"),          // AWS
	netip.MustParsePrefix("fd00:a9fe:a9fe::1/128"),  // Akamai
	netip.MustParsePrefix("fd20:ce::254/128"),       // Google Cloud
	netip.MustParsePrefix("fe80::a9fe:a9fe/128"),    // OpenStack
}

func holds(prefixes []netip.Prefix, addr netip.Addr) bool {
	return slices.ContainsFunc(prefixes, func(p netip.Prefix) bool { return iprange.Unmap(p).Contains(addr) })
}

// arrival returns the address at which a connection to addr arrives. One to the unspecified
// address stays on this machine.
func arrival(addr netip.Addr) netip.Addr {
	addr = iprange.Reached(addr)
	switch addr {
	case netip.IPv4Unspecified():
		return netip.AddrFrom4([4]byte{127, 0, 0, 1})
	case netip.IPv6Unspecified():
		return netip.IPv6Loopback()
	}
	return addr
}

// holdsAnyForm is holds for a rule that refuses, which also goes by where a connection may arrive.
func holdsAnyForm(prefixes []netip.Prefix, addr netip.Addr) bool {
	return holds(prefixes, addr) || holds(prefixes, arrival(addr)) || holds(prefixes, iprange.WithinISATAP(addr))
}

// check applies the rules in their order.
func (c addressCheck) check(target netip.Addr) error {
	addr := target.WithZone("").Unmap()
	var problem string
	switch {
	case holdsAnyForm(c.deny, addr):
		problem = "is in DenyAddrs, which no option overrides"
	case holds(c.allow, addr):
		return nil
	case holdsAnyForm(metadata, addr):
		problem = "is a cloud metadata address, which only AllowAddrs can allow"
	case c.internal && internalOpens(addr):
		return nil
	case c.addrFunc != nil && c.addrFuncAllows(addr):
		return nil
	case c.addrFunc != nil:
		problem = fmt.Sprintf("is refused by AddrFunc on port %d", c.port)
	case authority.IsPublic(target):
		return nil
	default:
		problem = c.notPublic(addr)
	}
	return fmt.Errorf("%w: %v %s", ErrAddrNotAllowed, addr, problem)
}

// internalOpens reports whether an address is of a kind that ClientOptions.Internal may lead to.
func internalOpens(addr netip.Addr) bool {
	reached := iprange.Reached(addr)
	return reached.IsGlobalUnicast() || reached.IsLoopback()
}

// addrFuncAllows also asks about where the connection arrives, or "0.0.0.0" would pass a
// function that refuses loopback.
func (c addressCheck) addrFuncAllows(addr netip.Addr) bool {
	for _, form := range slices.Compact([]netip.Addr{addr, arrival(addr), iprange.WithinISATAP(addr)}) {
		if form.IsValid() && !c.addrFunc(netip.AddrPortFrom(form, c.port)) {
			return false
		}
	}
	return true
}

// notPublic says which option would allow an address that IsPublic refuses.
func (c addressCheck) notPublic(addr netip.Addr) string {
	const problem = "is not public, and not in AllowAddrs"
	switch {
	case iprange.Reached(addr).IsLinkLocalUnicast():
		return "is a link-local address, which only AllowAddrs or AddrFunc can allow"
	case c.internalHas == nil || !internalOpens(addr):
		return problem
	case c.internalHas(netip.AddrPortFrom(addr, c.port)):
		return problem + "; Internal has this address, but it sees only the text of a URL, so add the host name to Internal"
	}
	return problem + "; Internal would allow it for this URL alone"
}

// control runs for each address that a name resolves to, just before the connection
// to that very address, so no second lookup can change the answer.
func (c addressCheck) control(_ context.Context, _, address string, _ syscall.RawConn) error {
	target, err := netip.ParseAddrPort(address)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrAddrNotAllowed, err)
	}
	c.port = target.Port()
	return c.check(target.Addr())
}
