package guard

import (
	"context"
	"errors"
	"net"
	"net/netip"
)

// lookUp returns the addresses of a name, or the address that stands in its place.
func (g *gate) lookUp(ctx context.Context, host string) ([]netip.Addr, error) {
	addr, err := netip.ParseAddr(host)
	if err == nil { // the resolver would drop its zone
		return []netip.Addr{addr}, nil
	}
	ctx, cancel := context.WithTimeout(ctx, g.opts.Timeout)
	defer cancel()
	addrs, err := g.opts.Resolver.LookupNetIP(ctx, "ip", host)
	// Cannot happen: the resolver reports that itself. But with no address, none would be refused.
	if err == nil && len(addrs) == 0 {
		err = &net.DNSError{Err: "no such host", Name: host, IsNotFound: true}
	}
	return addrs, err
}

// A lookupError is a failed lookup, and what it kept us from. It is a net.Error, since
// *url.Error asks only the error right inside it whether it is a time-out.
type lookupError struct {
	effect string
	err    error
}

func (e *lookupError) Error() string { return "guard: " + e.effect + ": " + e.err.Error() }

func (e *lookupError) Unwrap() error { return e.err }

func (e *lookupError) Timeout() bool {
	cause, ok := errors.AsType[net.Error](e.err)
	return ok && cause.Timeout()
}

func (e *lookupError) Temporary() bool {
	cause, ok := errors.AsType[*net.DNSError](e.err)
	return ok && cause.Temporary()
}
