package guard

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"syscall"
	"time"

	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
)

// ErrAddrNotAllowed is the error, for errors.Is, of a request or a connection whose host led
// to an address that it may not reach. The whole error says why.
var ErrAddrNotAllowed = errors.New("guard: the address is not allowed")

// A Dialer is the address check of [NewClient] alone, for SMTP, gRPC, git or a transport of
// one's own. The zero Dialer dials public addresses only.
type Dialer struct {
	// AllowAddrs are reachable beside the public addresses. DenyAddrs are never reachable,
	// nor are their IPv4-mapped and NAT64 forms.
	AllowAddrs, DenyAddrs []netip.Prefix

	// Resolver looks names up. Nil means net.DefaultResolver.
	Resolver *net.Resolver

	// Timeout bounds the lookup and the connecting. Zero or less means 30 s.
	Timeout time.Duration
}

// DialContext is net.Dialer's for the tcp and udp networks. It passes over the addresses of a
// name that are not allowed, and fails with [ErrAddrNotAllowed] if all of them are such.
func (d Dialer) DialContext(ctx context.Context, network, address string) (net.Conn, error) {
	switch network {
	case "tcp", "tcp4", "tcp6", "udp", "udp4", "udp6":
	default:
		return nil, fmt.Errorf("%w: a Dialer dials only tcp and udp, not %q", ErrAddrNotAllowed, network)
	}
	if err := checkDenyAddrs(d.DenyAddrs); err != nil {
		return nil, err
	}
	return addressCheck{allow: d.AllowAddrs, deny: d.DenyAddrs}.dialer(d.Resolver, d.Timeout).DialContext(ctx, network, address)
}

func checkDenyAddrs(prefixes []netip.Prefix) error {
	if i := slices.IndexFunc(prefixes, func(p netip.Prefix) bool { return !p.IsValid() }); i >= 0 {
		return fmt.Errorf("guard: DenyAddrs[%d] is not a valid prefix, and would deny nothing; give one from netip.ParsePrefix", i)
	}
	return nil
}

// An addressCheck says which addresses may be reached. The client, Preflight and Dialer share it.
type addressCheck struct {
	allow, deny []netip.Prefix
	ofClient    bool // so that an error may name ClientOptions.Internal
	internal    bool // the URL is one that ClientOptions.Internal has
}

// metadata lists the cloud metadata services that are not link-local.
var metadata = []netip.Prefix{
	netip.MustParsePrefix("100.100.100.200/32"),     // Alibaba Cloud
	netip.MustParsePrefix("168.63.129.16/32"),       // Azure
	netip.MustParsePrefix("192.0.0.192/32"),         // Oracle Cloud
	netip.MustParsePrefix("fd00:42::42/128"),        // Scaleway
	netip.MustParsePrefix("fd00:c1::a9fe:a9fe/128"), // Oracle Cloud
	netip.MustParsePrefix("fd00:ec2::/32"),          // AWS
	netip.MustParsePrefix("fd00:a9fe:a9fe::1/128"),  // Akamai
	netip.MustParsePrefix("fd20:ce::254/128"),       // Google Cloud
}

func holds(prefixes []netip.Prefix, addr netip.Addr) bool {
	return slices.ContainsFunc(prefixes, func(p netip.Prefix) bool { return iprange.Unmap(p).Contains(addr) })
}

// arrival returns the address at which a connection to addr arrives. One to the unspecified
// address stays on this machine.
func arrival(addr netip.Addr) netip.Addr {
	switch addr = iprange.Reached(addr); addr {
	case netip.IPv4Unspecified():
		return netip.AddrFrom4([4]byte{127, 0, 0, 1})
	case netip.IPv6Unspecified():
		return netip.IPv6Loopback()
	}
	return addr
}

func (c addressCheck) check(target netip.Addr) error {
	addr, reached := target.WithZone("").Unmap(), iprange.Reached(target)
	var problem string
	switch {
	case holds(c.deny, addr) || holds(c.deny, arrival(addr)):
		problem = "is in DenyAddrs, which no option overrides"
	case authority.IsPublic(target) || holds(c.allow, addr):
		return nil
	case reached.IsLinkLocalUnicast() || holds(metadata, reached):
		problem = "is a link-local or cloud metadata address, which only AllowAddrs can allow"
	case !c.ofClient || !reached.IsGlobalUnicast() && !reached.IsLoopback():
		problem = "is not public, and not in AllowAddrs"
	case !c.internal:
		problem = "is not public, and not in AllowAddrs; Internal would allow it for this URL alone"
	default:
		return nil
	}
	return fmt.Errorf("%w: %v %s", ErrAddrNotAllowed, addr, problem)
}

// control runs for each address that a name resolves to, just before the connection
// to that very address, so no second lookup can change the answer.
func (c addressCheck) control(_ context.Context, _, address string, _ syscall.RawConn) error {
	target, err := netip.ParseAddrPort(address)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrAddrNotAllowed, err)
	}
	return c.check(target.Addr())
}

func (c addressCheck) dialer(resolver *net.Resolver, timeout time.Duration) *net.Dialer {
	return &net.Dialer{Timeout: orDefault(timeout), Resolver: resolver, ControlContext: c.control}
}

func orDefault(timeout time.Duration) time.Duration {
	if timeout <= 0 {
		return 30 * time.Second
	}
	return timeout
}
