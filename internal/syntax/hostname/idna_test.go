package hostname_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestIDNA(t *testing.T) {
	expectHosts(t, hostname.Parse, []hostRow{
		{"letter case is no mapping", "BÜCHER.example", "xn--bcher-kva.example", fault.None},
		{"punycode beside Unicode is no mapping", "xn--fsq.例", "xn--fsq.xn--fsq", fault.None},
		{"a mapped letter", "ⓔxample.com", "example.com", fault.MappedHost},
		{"a mapped dot before punycode", "a。b.xn--fsq", "a.b.xn--fsq", fault.MappedHost},
		{"sharp s", "faß.de", "xn--fa-hia.de", fault.IDNADeviation},
		{"capital sharp s", "FAẞ.de", "xn--fa-hia.de", fault.IDNADeviation},
		{"final sigma", "βόλος.com", "xn--nxasmm1c.com", fault.IDNADeviation},
		{"zero-width joiner", "ශ්\u200dරී", "xn--10cl1a0b660p", fault.IDNADeviation},
		{"zero-width non-joiner", "نامه\u200cای", "xn--mgba3gch31f060k", fault.IDNADeviation},
		{"not UTF-8", "%FF.com", "", fault.BadHostCharacter},
		{"a mark first", "\u0301a.com", "", fault.BadIDNA},
		{"bad punycode first", "xn--a.com", "", fault.BadIDNA},
		{"bad punycode later", "www.xn--a.com", "", fault.BadIDNA},
		{"punycode of plain ASCII", "xn--example-.com", "", fault.BadIDNA},
		{"punycode of punycode", "xn--xn--a--gua.com", "", fault.BadIDNA},
		{"punycode of punycode beside Unicode", "é.xn--xn--a--gua.com", "", fault.BadIDNA},
		{"Unicode after the prefix of punycode", "xn--é-.com", "", fault.BadIDNA},
		{"too long to be mapped", "a" + strings.Repeat("\u00ad", 2100), "", fault.HostTooLong},
		{"too long to be encoded", strings.Repeat("é", 2000), "", fault.HostTooLong},
	})
}

func TestUnicode(t *testing.T) {
	testkit.ExpectTexts(t, hostname.Unicode, []testkit.TextCase{
		{"punycode", "www.xn--bcher-kva.example", "www.bücher.example"},
		{"bad punycode, as an app's host may have", "xn--fsq.xn--!", "xn--fsq.xn--!"},
	})
}
