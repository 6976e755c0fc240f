package hostname

import (
	"fmt"
	"net/netip"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

const maxZone = 64

// endsInNumber reports whether a browser takes a lower-case name for an IPv4
// address: its last label is decimal digits, or "0x" and hex digits. A minus sign
// counts too, because some libraries take "192.0.2.-1" for an address.
func endsInNumber(name string) bool {
	name = strings.TrimSuffix(name, ".")
	start := len(name)
	for start > 0 && name[start-1] != '.' {
		start--
		if isInNoNumber(name[start]) { // Fast path: most top-level domains have such a letter.
			return false
		}
	}
	label := name[start:]
	if digits, isHex := strings.CutPrefix(label, "0x"); isHex {
		return strings.Trim(digits, "0123456789abcdef") == ""
	}
	return isDecimal(strings.TrimPrefix(label, "-"))
}

// isInNoNumber reports whether c is a letter that neither a hex digit nor the "0x" before it can be.
func isInNoNumber(c byte) bool { return c > 'f' && c != 'x' }

func isDecimal(s string) bool {
	for _, c := range []byte(s) {
		if c < '0' || c > '9' {
			return false
		}
	}
	return s != ""
}

// parseIPv4 reads an address as browsers do, and returns it in dotted decimal.
// A part may be hex or octal, and the last part fills all the bytes that are left.
func parseIPv4(name string) (string, bool) {
	var address uint64
	rest := strings.TrimSuffix(name, ".")
	bitsLeft := 32
	for more := true; more; {
		if bitsLeft == 0 {
			return "", false // a fifth part
		}
		var part string
		part, rest, more = strings.Cut(rest, ".")
		width := bitsLeft
		if more {
			width = 8
		}
		n, ok := parseNumber(part)
		fits := n>>width == 0
		if !ok || !fits {
			return "", false
		}
		address = address<<width | n
		bitsLeft -= width
	}
	octets := [4]byte{byte(address >> 24), byte(address >> 16), byte(address >> 8), byte(address)}
	var buffer [len("255.255.255.255")]byte
	return reuse(name, netip.AddrFrom4(octets).AppendTo(buffer[:0])), true
}

// parseNumber reads one part of an IPv4 address: hex after "0x", octal after "0", and else decimal.
func parseNumber(s string) (uint64, bool) {
	base := 10
	switch {
	case s == "0x":
		return 0, true
	case strings.HasPrefix(s, "0x"):
		s, base = s[len("0x"):], 16
	case strings.HasPrefix(s, "0"):
		base = 8
	}
	n, err := strconv.ParseUint(s, base, 32)
	return n, err == nil
}

// parseIPv6 reads a host that starts with a bracket.
func parseIPv6(text string) (Host, fault.Fault) {
	inner, closed := strings.CutSuffix(text[len("["):], "]")
	if !closed {
		return Host{}, fault.BadIPv6
	}
	if strings.HasPrefix(strings.ToLower(inner), "v") {
		return Host{}, fault.IPvFuture
	}
	inner, zone, hasZone := strings.Cut(inner, "%25")
	addr, err := netip.ParseAddr(inner)
	hasUnescapedZone := addr.Zone() != "" // netip takes "fe80::1%eth0", and RFC 6874 wants "%25"
	if err != nil || addr.Is4() || hasUnescapedZone {
		return Host{}, fault.BadIPv6
	}

	host := Host{Address: true}
	var buffer [48]byte
	b := append(buffer[:0], '[')
	b = appendIPv6(b, addr)
	if hasZone {
		zone = percent.Decode(zone)
		if !isZone(zone) {
			return Host{}, fault.BadIPv6
		}
		host.Corners = fault.ZoneID.Corner()
		b = append(b, "%25"...)
		b = append(b, zone...)
	}
	b = append(b, ']')
	host.Text = reuse(text, b)
	return host, fault.None
}

// appendIPv6 writes an address as browsers do. They write the last 32 bits of an
// IPv4-mapped address in hex, where netip writes them dotted.
func appendIPv6(b []byte, addr netip.Addr) []byte {
	if !addr.Is4In6() {
		return addr.AppendTo(b)
	}
	o := addr.Unmap().As4()
	high, low := int(o[0])<<8|int(o[1]), int(o[2])<<8|int(o[3])
	return append(b, fmt.Sprintf("::ffff:%x:%x", high, low)...)
}

// isZone reports whether a decoded zone can stand in a URL with no escapes.
func isZone(zone string) bool {
	return zone != "" && len(zone) <= maxZone && strings.Trim(zone, percent.Unreserved) == ""
}

// reuse returns b as a string, without allocating if old already spells it.
func reuse(old string, b []byte) string {
	if old == string(b) { // Fast path: most addresses are written in canonical form.
		return old
	}
	return string(b)
}

// Key returns the form in which an index holds a canonical host: bare, and with
// an IPv4-mapped address as the IPv4 address that it reaches.
func Key(text string) string {
	if strings.HasPrefix(text, "[::ffff:") {
		if addr, err := netip.ParseAddr(Bare(text)); err == nil {
			return addr.Unmap().String()
		}
	}
	return Bare(text)
}

// Bracket returns a key as it is written in a URL.
func Bracket(key string) string {
	if strings.Contains(key, ":") {
		return "[" + strings.Replace(key, "%", "%25", 1) + "]"
	}
	return key
}

// IsAddress reports whether a key is an address rather than a name.
func IsAddress(key string) bool {
	return strings.Contains(key, ":") || endsInNumber(key)
}
