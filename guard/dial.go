package guard

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"sync/atomic"
	"syscall"
	"time"
)

// A Dialer makes only the address check of [NewClient]. Use it for SMTP, gRPC, or a transport of your
// own. The zero Dialer connects only to public addresses.
type Dialer struct {
	// AllowAddrs are IP ranges that are reachable in addition to the public addresses. A range opens
	// every port, and any cloud metadata address inside the range. DenyAddrs are never reachable, and
	// neither are their IPv4-mapped and NAT64 forms.
	AllowAddrs, DenyAddrs []netip.Prefix

	// AddrFunc replaces [authority.IsPublic] as the test for an address, as in [ClientOptions].
	AddrFunc func(netip.AddrPort) bool

	// Resolver looks names up. Nil means net.DefaultResolver.
	Resolver *net.Resolver

	// Timeout bounds the lookup and the connecting. Zero or less means 30 s.
	Timeout time.Duration
}

// DialContext works like [net.Dialer.DialContext] for the tcp and udp networks. It skips the addresses
// of a name that are not allowed. If none of the addresses is allowed, it fails with
// [ErrAddrNotAllowed].
func (d Dialer) DialContext(ctx context.Context, network, address string) (net.Conn, error) {
	switch network {
	case "tcp", "tcp4", "tcp6", "udp", "udp4", "udp6":
	default:
		return nil, fmt.Errorf("%w: a Dialer dials only tcp and udp, not %q", ErrAddrNotAllowed, network)
	}
	if err := checkDenyAddrs(d.DenyAddrs); err != nil {
		return nil, err
	}
	check := addressCheck{allow: d.AllowAddrs, deny: d.DenyAddrs, addrFunc: d.AddrFunc}
	dialer := net.Dialer{Resolver: d.Resolver, Deadline: time.Now().Add(orDefault(d.Timeout))}
	return check.dial(ctx, dialer, network, address)
}

// dial connects to an address that the check allows.
func (c addressCheck) dial(ctx context.Context, dialer net.Dialer, network, address string) (net.Conn, error) {
	var allowed atomic.Pointer[string] // IPv4 and IPv6 are tried side by side
	dialer.ControlContext = func(ctx context.Context, network, address string, conn syscall.RawConn) error {
		err := c.control(ctx, network, address, conn)
		if err == nil {
			allowed.CompareAndSwap(nil, &address)
		}
		return err
	}
	conn, err := dialer.DialContext(ctx, network, address)
	if allowed.Load() == nil || !errors.Is(err, ErrAddrNotAllowed) {
		return conn, err
	}
	// net.Dialer keeps only the error of the first address. A caller takes a refusal for final,
	// so ask the allowed address again, for its own error.
	return dialer.DialContext(ctx, network, *allowed.Load())
}

func orDefault(timeout time.Duration) time.Duration {
	if timeout <= 0 {
		return 30 * time.Second
	}
	return timeout
}
