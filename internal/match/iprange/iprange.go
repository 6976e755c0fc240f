// Package iprange finds the ranges that hold an address.
package iprange

import (
	"iter"
	"net/netip"
	"slices"
)

// A Set holds ranges, each with a label. A search costs one lookup for each length of
// prefix, however many ranges there are. The zero Set is empty.
//
// As for [netip.Prefix.Contains], an IPv4-mapped address is in no IPv4 range. Package spelling
// says which other addresses a rule that denies must try.
type Set struct {
	lengths []int
	labels  map[netip.Prefix]string
}

// Add adds a prefix that is valid and masked. If the set has it already, only its label changes.
func (s *Set) Add(label string, p netip.Prefix) {
	if s.labels == nil {
		s.labels = map[netip.Prefix]string{}
	}
	s.labels[p] = label
	if !slices.Contains(s.lengths, p.Bits()) {
		s.lengths = append(s.lengths, p.Bits())
	}
}

// Empty reports whether the set has no range.
func (s *Set) Empty() bool { return len(s.lengths) == 0 }

// Holding yields the label of each range that holds addr, in any zone.
func (s *Set) Holding(addr netip.Addr) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, length := range s.lengths {
			// Fast path: no range of this length is of the address's family.
			if length > addr.BitLen() {
				continue
			}
			label, holds := s.labels[netip.PrefixFrom(addr, length).Masked()]
			if holds && !yield(label) {
				return
			}
		}
	}
}

// Find returns the label of one range that holds addr, in any zone.
func (s *Set) Find(addr netip.Addr) (label string, ok bool) {
	for label := range s.Holding(addr) {
		return label, true
	}
	return "", false
}

// Last returns the last address of a prefix.
func Last(p netip.Prefix) netip.Addr {
	octets := p.Addr().AsSlice()
	for bit := p.Bits(); bit < len(octets)*8; bit++ {
		octets[bit/8] |= 0x80 >> (bit % 8)
	}
	last, _ := netip.AddrFromSlice(octets)
	return last
}

// Unmap returns a prefix masked, and as IPv4 if it lies among the IPv4-mapped addresses.
func Unmap(p netip.Prefix) netip.Prefix {
	p = p.Masked()
	if p.Addr().Is4In6() {
		return netip.PrefixFrom(p.Addr().Unmap(), p.Bits()-96)
	}
	return p
}

// The IPv6 ranges whose last 32 bits are an IPv4 address.
var (
	mapped = netip.MustParsePrefix("::ffff:0:0/96")
	nat64  = netip.MustParsePrefix("64:ff9b::/96")
)

// Reached returns the address at which a connection to addr arrives, without a zone.
func Reached(addr netip.Addr) netip.Addr {
	addr = addr.WithZone("")
	if mapped.Contains(addr) || nat64.Contains(addr) {
		octets := addr.As16()
		return netip.AddrFrom4([4]byte(octets[12:]))
	}
	return addr
}

// WithinISATAP returns the IPv4 address that an ISATAP address ends in (RFC 5214 section 6.1), and
// the zero Addr for any other. On a link with such a tunnel, a connection arrives there.
func WithinISATAP(addr netip.Addr) netip.Addr {
	const universalAndGroupBits = 0x03
	octets := addr.As16()
	identifier := [4]byte{octets[8] &^ universalAndGroupBits, octets[9], octets[10], octets[11]}
	if identifier != [4]byte{0, 0, 0x5e, 0xfe} {
		return netip.Addr{}
	}
	return netip.AddrFrom4([4]byte(octets[12:]))
}

// Forms returns a prefix, and for one of IPv4 also its IPv4-mapped and NAT64 forms: the ranges
// from which [Reached] leads into it.
func Forms(p netip.Prefix) []netip.Prefix {
	forms := []netip.Prefix{p}
	if p.Addr().Is4() {
		for _, outer := range [...]netip.Prefix{mapped, nat64} {
			octets := outer.Addr().As16()
			copy(octets[12:], p.Addr().AsSlice())
			forms = append(forms, netip.PrefixFrom(netip.AddrFrom16(octets), 96+p.Bits()))
		}
	}
	return forms
}
