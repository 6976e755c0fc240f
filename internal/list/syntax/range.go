package syntax

import (
	"fmt"
	"net/netip"
	"strings"
)

const digits = "0123456789"

func isNumber(text string) bool { return text != "" && strings.Trim(text, digits) == "" }

// parseAddr reads an address, which may stand in one pair of brackets.
func parseAddr(text string) (netip.Addr, error) {
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		text = text[1 : len(text)-1]
	}
	return netip.ParseAddr(text)
}

// cutRange reads "10.0.0.0/8" as an address and a length, in brackets or not.
func cutRange(text string) (addr netip.Addr, length string, ok bool) {
	host, length, _ := strings.Cut(text, "/")
	if !isNumber(length) {
		return addr, "", false
	}
	addr, err := parseAddr(host)
	return addr, length, err == nil
}

// isValidRange reports whether text is an address and a length that fits it.
func isValidRange(text string) bool {
	addr, length, ok := cutRange(text)
	if !ok {
		return false
	}
	_, err := netip.ParsePrefix(addr.String() + "/" + length)
	return err == nil
}

func (p *parser) parseRange(body string) (isRange bool, err error) {
	addr, length, isRange := cutRange(body)
	if !isRange {
		return false, nil
	}
	prefix, err := netip.ParsePrefix(addr.String() + "/" + length)
	if err != nil {
		return true, fmt.Errorf("this is no range; write a length up to %d and no zone, or a scheme before an address with a path", addr.BitLen())
	}
	if prefix != prefix.Masked() {
		return true, fmt.Errorf(`this is one address, or the range around it; write "%s%v/%d" for the one, and start a range at its first address`, p.Mark(), addr, addr.BitLen())
	}
	p.AnyPort = true
	if !p.Deny {
		p.Schemes = [2]string{"https", "http"}
	}
	p.SetRange(prefix)
	return true, nil
}
