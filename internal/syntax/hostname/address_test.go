package hostname_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

func TestIPv4(t *testing.T) {
	expectHosts(t, hostname.Parse, []hostRow{
		{"dotted decimal", "192.0.2.1", "192.0.2.1", fault.None},
		{"hex with no digits is zero", "0x.0X.0.0xf", "0.0.0.15", fault.AmbiguousIPv4},
		{"a last part of 0x alone", "1.0x", "1.0.0.0", fault.AmbiguousIPv4},
		{"octal", "010.0.0.1", "8.0.0.1", fault.AmbiguousIPv4},
		{"an escaped digit", "%31.2.3.4", "1.2.3.4", fault.AmbiguousIPv4},
		{"a fifth part of zero", "1.2.3.4.0", "", fault.BadIPv4},
		{"a part above 255", "1.256.3.4", "", fault.BadIPv4},
		{"a part that is no number", "a.2.3.4", "", fault.BadIPv4},
		{"a negative number", "192.0.2.-1", "", fault.BadIPv4},
	})
}

func TestNamesThatOnlyLookLikeNumbers(t *testing.T) {
	expectHosts(t, hostname.Parse, []hostRow{
		{"hex digits with no 0x", "example.de", "example.de", fault.None},
		{"0x and no hex digit", "a.0x_", "a.0x_", fault.None},
		{"a hyphen between digits", "a.1-1", "a.1-1", fault.None},
		{"a hyphen alone", "a.-", "a.-", fault.None},
	})
}

func TestIPv6(t *testing.T) {
	expectHosts(t, hostname.Parse, []hostRow{
		{"the shortest form", "[2001:DB8:0:0::1]", "[2001:db8::1]", fault.None},
		{"IPv4-mapped, as browsers write it", "[::ffff:192.0.2.1]", "[::ffff:c000:201]", fault.None},
		{"no closing bracket", "[::1", "", fault.BadIPv6},
		{"no address", "[::g]", "", fault.BadIPv6},
		{"IPv4 in brackets", "[192.0.2.1]", "", fault.BadIPv6},
		{"IPvFuture", "[V1.a]", "", fault.IPvFuture},
		{"a zone", "[fe80::1%25%45n0]", "[fe80::1%25En0]", fault.ZoneID},
		{"an unescaped zone", "[fe80::1%en0]", "", fault.BadIPv6},
		{"an empty zone", "[fe80::1%25]", "", fault.BadIPv6},
		{"too long a zone", "[fe80::1%25" + strings.Repeat("a", 65) + "]", "", fault.BadIPv6},
		{"a zone that would end the host", "[fe80::1%25a%5D%2Fb]", "", fault.BadIPv6},
	})
}

func TestKeys(t *testing.T) {
	for _, c := range []struct {
		name, host, key, inURL string
		isAddress              bool
	}{
		{"a name", "example.com.", "example.com", "example.com", false},
		{"IPv4", "192.0.2.1", "192.0.2.1", "192.0.2.1", true},
		{"IPv4-mapped", "[::ffff:c000:201]", "192.0.2.1", "192.0.2.1", true},
		{"IPv6 with a zone", "[fe80::1%25en0]", "fe80::1%en0", "[fe80::1%25en0]", true},
	} {
		t.Run(c.name, func(t *testing.T) {
			key := hostname.Key(c.host)
			inURL, isAddress := hostname.Bracket(key), hostname.IsAddress(key)
			if key != c.key || inURL != c.inURL || isAddress != c.isAddress {
				t.Errorf("%q: got %q, %q, %v; want %q, %q, %v", c.host, key, inURL, isAddress, c.key, c.inURL, c.isAddress)
			}
		})
	}
}
