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
	i := len(name)
	for i > 0 && name[i-1] != '.' {
		i--
		if c := name[i]; c > 'f' && c != 'x' {
			return false
		}
	}
	if digits, hex := strings.CutPrefix(name[i:], "0x"); hex {
		return strings.Trim(digits, "0123456789abcdef") == ""
	}
	digits := strings.TrimPrefix(name[i:], "-")
	return digits != "" && digits[0] <= '9' && strings.Trim(digits, "0123456789") == ""
}

// parseIPv4 reads an address as browsers do, and returns it in dotted decimal.
// A part may be hex or octal, and the last part fills all the bytes that are left.
func parseIPv4(name string) (string, bool) {
	var address uint64
	rest, left := strings.TrimSuffix(name, "."), 32
	for more := true; more; {
		var part string
		part, rest, more = strings.Cut(rest, ".")
		width := left
		if more {
			width = 8
		}
		n, ok := parseNumber(part)
		if !ok || left == 0 || n>>width != 0 {
			return "", false
		}
		address = address<<width | n
		left -= width
	}
	octets := [4]byte{byte(address >> 24), byte(address >> 16), byte(address >> 8), byte(address)}
	var buffer [len("255.255.255.255")]byte
	return reuse(name, netip.AddrFrom4(octets).AppendTo(buffer[:0])), true
}

func parseNumber(s string) (uint64, bool) {
	base := 10
	switch {
	case s == "0x":
		return 0, true
	case strings.HasPrefix(s, "0x"):
		s, base = s[2:], 16
	case strings.HasPrefix(s, "0"):
		base = 8
	}
	n, err := strconv.ParseUint(s, base, 32)
	return n, err == nil
}

// parseIPv6 reads a host that starts with a bracket.
func parseIPv6(text string) (Host, fault.Fault) {
	inner, closed := strings.CutSuffix(text[1:], "]")
	if closed && strings.HasPrefix(strings.ToLower(inner), "v") {
		return Host{}, fault.IPvFuture
	}
	inner, zone, zoned := strings.Cut(inner, "%25")
	addr, err := netip.ParseAddr(inner)
	if !closed || err != nil || !addr.Is6() || addr.Zone() != "" {
		return Host{}, fault.BadIPv6
	}
	host := Host{Address: true}
	var buffer [48]byte
	b := append(buffer[:0], '[')
	if o := addr.As16(); addr.Is4In6() {
		// Browsers write the last 32 bits in hex, where netip writes them dotted.
		b = append(b, fmt.Sprintf("::ffff:%x:%x", int(o[12])<<8|int(o[13]), int(o[14])<<8|int(o[15]))...)
	} else {
		b = addr.AppendTo(b)
	}
	if zoned {
		zone = percent.Decode(zone)
		if zone == "" || len(zone) > maxZone || strings.Trim(zone, percent.Unreserved) != "" {
			return Host{}, fault.BadIPv6
		}
		host.Corners = fault.ZoneID.Corner()
		b = append(append(b, "%25"...), zone...)
	}
	host.Text = reuse(text, append(b, ']'))
	return host, fault.None
}

// reuse returns b as a string, without allocating if old already spells it.
func reuse(old string, b []byte) string {
	if old == string(b) {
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
