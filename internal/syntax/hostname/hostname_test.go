package hostname_test

import (
	"cmp"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// A hostRow wants the canonical host and its first corner case, or only a fault.
type hostRow struct {
	name, text, want string
	wantFault        fault.Fault
}

func expectHosts(t *testing.T, parse func(string) (hostname.Host, fault.Fault), rows []hostRow) {
	t.Helper()
	for _, c := range rows {
		t.Run(c.name, func(t *testing.T) {
			host, f := parse(c.text)
			f = cmp.Or(f, host.Corners.First())
			if host.Text != c.want || f != c.wantFault {
				t.Errorf("%.80q: got %q, %q; want %q, %q", c.text, host.Text, f.Code(), c.want, c.wantFault.Code())
			}
		})
	}
}

func TestNames(t *testing.T) {
	expectHosts(t, hostname.Parse, []hostRow{
		{"capitals and escapes", "Ex%61mple.com.", "example.com.", fault.None},
		{"empty", "", "", fault.EmptyLabel},
		{"a dot first", ".com", "", fault.EmptyLabel},
		{"a foreign byte after a plain name", "example.com!", "", fault.BadHostCharacter},
		{"a foreign byte is reported before bad punycode", "xn--a.b c", "", fault.BadHostCharacter},
		{"the longest label", strings.Repeat("z", 63), strings.Repeat("z", 63), fault.None},
		{"too long a label", strings.Repeat("z", 64), "", fault.HostTooLong},
		{"too long a name", strings.Repeat("z.", 127) + "z", "", fault.HostTooLong},
	})
}

func TestParseOpaque(t *testing.T) {
	expectHosts(t, hostname.ParseOpaque, []hostRow{
		{"as it is written", "A..0x7f;b", "A..0x7f;b", fault.None},
		{"raw and escaped Unicode", "é%C3%A9", "%C3%A9%C3%A9", fault.None},
		{"an IPv6 address", "[0::1]", "[::1]", fault.None},
		{"an escaped letter", "%61dmin", "", fault.BadHostCharacter},
		{"a colon", "a:b", "", fault.BadHostCharacter},
		{"a space", "a b", "", fault.BadHostCharacter},
	})
}

func TestIsName(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       bool
	}{
		{"a name", "a_b.example.com", true},
		{"a trailing dot", "example.com.", false},
		{"a foreign byte", "a;b.example.com", false},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := hostname.IsName(c.text)
			if got != c.want {
				t.Errorf("%.80q: got %v, want %v", c.text, got, c.want)
			}
		})
	}
}
