// Package spelling says which hosts a rule that denies must be held against, for one URL.
//
// The parser has already given a web URL's host one letter case and punycode, and its key has no
// trailing dot. What is left are the hosts that lead to another host:
//
//	https://A.example./              a.example
//	https://[64:ff9b::192.0.2.1]/    64:ff9b::c000:201, and 192.0.2.1, which NAT64 reaches
//	https://[fe80::1%25eth0]/        fe80::1%eth0, and fe80::1
//	myapp://0x7f.1/                  127.0.0.1, if the app hands its host on, and the name 0x7f.1
//
// Every format that can deny a host asks [Of], and has a column in the table of deny_test.go.
// A rule that allows must not take the other spellings.
package spelling

import (
	"net/netip"

	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
)

// A Host is one spelling of the host of a URL.
type Host struct {
	key string // "" for an address that is reached, so that a search of ranges formats nothing

	Addr    netip.Addr // zero for a name; IPv4-mapped if the URL has it so
	Derived bool       // the URL leads to Addr, but does not have it as its address
}

// Key returns the host as a host index holds it.
func (h *Host) Key() string {
	if h.key == "" && h.IsAddress() {
		return h.Addr.String()
	}
	return h.key
}

// IsAddress reports whether the host is an address rather than a name.
func (h *Host) IsAddress() bool { return h.Addr.IsValid() }

// IsPlainName reports whether the only spelling of the host of u is the name u.HostKey(). It is
// for the fast paths that do without [Of].
func IsPlainName(u *parsed.URL) bool { return !u.Is(parsed.App | parsed.Address) }

// Of returns the spellings of the host of u. The first is the host as the internet reads it, and
// most URLs have no other. A URL with no host has the name "".
func Of(u *parsed.URL) []Host {
	// Of is small enough to be inlined, which keeps the slice on the caller's stack.
	return appendSpellings(make([]Host, 0, 2), u)
}

func appendSpellings(hosts []Host, u *parsed.URL) []Host {
	switch {
	case IsPlainName(u): // fast path: a web URL's name is already as the internet reads it
		return append(hosts, Host{key: u.HostKey()})
	case u.Is(parsed.Address):
		return appendAddress(hosts, u)
	}
	return appendAppHost(hosts, u)
}

// appendAddress adds the address, and the one at which a connection to it arrives.
func appendAddress(hosts []Host, u *parsed.URL) []Host {
	written := u.WrittenAddr()
	hosts = append(hosts, Host{key: u.HostKey(), Addr: written})
	reached := iprange.Reached(written)
	if reached != written {
		hosts = append(hosts, Host{Addr: reached, Derived: true})
	}
	return hosts
}

// appendAppHost adds both readings of a host that the parser has left as it was written. An app
// may hand that host on to the internet, or take it as a name of its own.
func appendAppHost(hosts []Host, u *parsed.URL) []Host {
	key, isAddress := u.InternetHost()
	internet := Host{key: key}
	if isAddress {
		internet.Addr, _ = netip.ParseAddr(key) // the key is canonical
		internet.Derived = true
	}
	hosts = append(hosts, internet)
	written := Host{key: u.HostKey()}
	if written != internet {
		hosts = append(hosts, written)
	}
	return hosts
}
