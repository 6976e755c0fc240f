package authority

import (
	"net/netip"
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
)

// A prefixSet costs one lookup for each length of prefix, however many it has.
type prefixSet struct {
	lengths []int
	written map[netip.Prefix]string
}

func newPrefixSet(m *builder.Mistakes, method string, prefixes []netip.Prefix) prefixSet {
	s := prefixSet{written: make(map[netip.Prefix]string, len(prefixes))}
	for _, p := range prefixes {
		if !p.IsValid() {
			m.Add(`%s(%v): this is no range; write one like netip.MustParsePrefix("192.0.2.0/24")`, method, p)
			continue
		}
		text := p.String()
		if p = p.Masked(); p.Addr().Is4In6() {
			p = netip.PrefixFrom(p.Addr().Unmap(), p.Bits()-96)
		}
		s.written[p] = text
		if !slices.Contains(s.lengths, p.Bits()) {
			s.lengths = append(s.lengths, p.Bits())
		}
	}
	return s
}

// find returns a prefix that holds addr, as it was written.
func (s *prefixSet) find(addr netip.Addr) (string, bool) {
	for _, length := range s.lengths {
		if !addr.IsValid() || length > addr.BitLen() {
			continue
		}
		if text, ok := s.written[netip.PrefixFrom(addr, length).Masked()]; ok {
			return text, true
		}
	}
	return "", false
}

// findAnyForm is find that also tries the IPv4 address within a NAT64 one.
func (s *prefixSet) findAnyForm(addr netip.Addr) (string, bool) {
	text, ok := s.find(addr)
	if !ok && addr.Is6() {
		return s.find(reached(addr))
	}
	return text, ok
}
