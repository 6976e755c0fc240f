package authority

import (
	"net/netip"

	"github.com/urlclassifier/urlclassifier/internal/match/public"
)

// IsPublic reports whether addr is an address on the public internet. That is a unicast address which
// IANA's special-purpose registries do not exclude from global reach.
//
// Azure's platform address 168.63.129.16 is not public. Neither are the anycast addresses that lead to
// a nearby gateway, such as 192.0.0.9.
//
// An IPv4-mapped or NAT64 address is public if the IPv4 address inside it is. An ISATAP address is
// public if both it and the IPv4 address inside it are. The zero Addr is not public, and neither is an
// address with a zone.
func IsPublic(addr netip.Addr) bool { return public.Addr(addr) }
