package parsed

import (
	"net/netip"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// HasHost reports whether a host is known.
func (u *URL) HasHost() bool { return u.HostEnd > u.HostStart }

// HostText returns the host with its brackets or trailing dot.
func (u *URL) HostText() string { return u.Text[u.HostStart:u.HostEnd] }

// HostKey returns the host as indexes hold it. That of an app URL is only put in lower case.
func (u *URL) HostKey() string {
	host := u.HostText()
	switch {
	case u.Is(Address):
		return hostname.Key(host)
	case u.Is(App):
		return strings.ToLower(host)
	case host != "" && host[len(host)-1] == '.':
		return host[:len(host)-1]
	}
	return host
}

// HasHostAsWritten reports whether u is an app URL whose host the parser has left alone.
func (u *URL) HasHostAsWritten() bool { return u.Is(App) && !u.Is(Address) }

// HasOpaqueHost reports whether u is an app URL whose host is no name and no address, such
// as "a;b.example.com". A rule that allows names must not take it for one.
func (u *URL) HasOpaqueHost() bool {
	return u.HasHostAsWritten() && !hostname.IsName(u.HostKey())
}

// InternetHost returns the key of the host as the internet reads it, and whether that is an
// address. It differs from HostKey only for an app URL, whose app may hand the host on.
func (u *URL) InternetHost() (key string, address bool) {
	if !u.HasHostAsWritten() { // Fast path: the parser has already read every other host in this way.
		return u.HostKey(), u.Is(Address)
	}
	if host, f := hostname.Parse(u.HostText()); f == fault.None {
		return hostname.Key(host.Text), host.Address
	}
	return strings.TrimRight(u.HostKey(), "."), false
}

// Addr returns the host if it is an address, unmapped.
func (u *URL) Addr() netip.Addr { return u.WrittenAddr().Unmap() }

// WrittenAddr returns the host if it is an address, in the family in which it was written.
func (u *URL) WrittenAddr() netip.Addr {
	if !u.Is(Address) {
		return netip.Addr{}
	}
	addr, _ := netip.ParseAddr(hostname.Bare(u.HostText())) // the parser has checked it
	return addr
}

// InternetAddr is WrittenAddr for the [URL.InternetHost].
func (u *URL) InternetAddr() (addr netip.Addr) {
	if !u.HasHostAsWritten() {
		return u.WrittenAddr()
	}
	if key, address := u.InternetHost(); address {
		addr, _ = netip.ParseAddr(key)
	}
	return addr
}
