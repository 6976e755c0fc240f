package authority_test

import (
	"net/netip"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

const (
	match     = verdict.Match
	notAMatch = verdict.NotAMatch
	invalid   = verdict.Invalid
)

func anyHost() *authority.Builder { return authority.NewBuilder().HostGlobs("**") }

func prefixes(texts ...string) (list []netip.Prefix) {
	for _, text := range texts {
		list = append(list, netip.MustParsePrefix(text))
	}
	return list
}

func TestHosts(t *testing.T) {
	c := authority.NewBuilder().Hosts("Example.com.", "bücher.example", "xn--fsq.com", "192.0.2.1", "2001:DB8::1", "[::1]", "::ffff:192.0.2.2")
	testkit.Expect(t, c.MustBuild(), testkit.Cases{
		match: {
			"//example.com", "ftp://EXAMPLE.com.:1/", "//xn--bcher-kva.example", "//例.com", "//192.0.2.1", "//[::ffff:192.0.2.1]",
			"//[2001:db8:0::1]", "//[::1]", "//192.0.2.2", "blob:https://example.com/a", "file://example.com/",
		},
		notAMatch: {"//www.example.com", "//xexample.com", "//example.co", "//127.0.0.1", "/a", "javascript:a", "file:///a", "other://example.com/"},
		invalid:   {"http://@example.com/", "//ann@example.com", "//ann:pw@example.com", "//0xc0.0.2.1"},
	})
	testkit.Expect(t, authority.NewBuilder().Hosts("localhost").MustBuild(), testkit.Cases{notAMatch: {"//127.0.0.1"}})
	testkit.Expect(t, authority.NewBuilder().Hosts().HostGlobs().Prefixes().MustBuild(), testkit.Cases{notAMatch: {"//a", "/a"}})
}

func TestHostGlobs(t *testing.T) {
	for glob, cases := range map[string]testkit.Cases{
		"**.example.com": {match: {"//example.com", "//a.example.com", "//a.b.example.com."}, notAMatch: {"//aexample.com", "//example.com.a", "//com", "/"}},
		"*.example.com":  {match: {"//foo.example.com"}, notAMatch: {"//example.com", "//foo.bar.example.com"}},
		"example.*": {
			match:     {"//example.com", "//example.org", "//example.co.uk", "//example.github.io"},
			notAMatch: {"//example", "//example.internal", "//example.other.com", "//www.example.com", "//example.com.other.com"},
		},
		"github.*":            {match: {"//github.io"}},
		"163.*":               {match: {"//163.com"}, notAMatch: {"//163.0.0.1"}},
		"*.bücher.*":          {match: {"//a.bücher.de"}, notAMatch: {"//bücher.de", "//a.b.bücher.de"}},
		"**.example.*":        {match: {"//example.de", "//a.b.example.co.uk"}, notAMatch: {"//example.a.de"}},
		"**":                  {match: {"//a", "//192.0.2.1", "//[::1]", "/a"}, notAMatch: {"mailto:a@b"}},
		"pr-*.example.com":    {match: {"//pr-1.example.com", "//PR-.example.com"}, notAMatch: {"//pr-1.a.example.com", "//a.pr-1.example.com", "//pr.example.com"}},
		"*--site.example.com": {match: {"//a--site.example.com"}, notAMatch: {"//a.b--site.example.com"}},
		"*-kva.example.com":   {match: {"//a-kva.example.com"}, notAMatch: {"//bücher.example.com"}},
		"*.*.example.com":     {match: {"//a.bücher.example.com"}, notAMatch: {"//a.example.com", "//a.b.c.example.com"}},
		"api.*.example.com":   {match: {"//api.eu.example.com"}, notAMatch: {"//api.example.com", "//api.a.b.example.com"}},
		"api.**.example.com":  {match: {"//api.example.com", "//api.a.b.example.com"}, notAMatch: {"//a.api.example.com"}},
		"*.**.example.com":    {match: {"//a.example.com", "//a.b.example.com"}, notAMatch: {"//example.com"}},
		"**.*":                {match: {"//a.com", "//a.b.co.uk"}, notAMatch: {"//com", "//db.internal", "//192.0.2.1", "/a"}},
		"*.*":                 {match: {"//a.com", "//a.co.uk"}, notAMatch: {"//a.b.com", "//com"}},
		"192.168.*":           {match: {"//192.168.200.1", "//[::ffff:192.168.0.1]"}, notAMatch: {"//192.168.com", "//192.169.0.1"}},
		"192.168.1.*":         {match: {"//192.168.1.5"}, notAMatch: {"//192.168.1.com", "//192.168.10.5"}},
		"192.0.2.1.*":         {match: {"//192.0.2.1.com"}, notAMatch: {"//192.0.2.1"}},
		"1.800.*":             {match: {"//1.800.com"}},
		"800.1.*":             {match: {"//800.1.com"}},
		"*.1.*":               {match: {"//a.1.com"}},
		"1.*.example.com":     {match: {"//1.a.example.com"}},
		"shop*.com.*":         {match: {"//shop1.com.net"}},
		"pr-*.*.np":           {match: {"//pr-1.com.np"}}, // only a suffix that is written in full makes this an error
		"example.com":         {match: {"//example.com"}, notAMatch: {"//a.example.com"}},
	} {
		t.Run(glob, func(t *testing.T) {
			testkit.Expect(t, authority.NewBuilder().HostGlobs(glob).MustBuild(), cases)
		})
	}
}

func TestPrefixesAndVetoes(t *testing.T) {
	c := authority.NewBuilder().HostGlobs("**.example.com").Prefixes(prefixes("10.1.2.3/8", "::ffff:192.0.2.0/120", "::/0")...).
		NotHostGlobs("**.Admin.example.com", "*.dev.example.com", "fe80::9").NotPrefixes(prefixes("10.9.0.0/16", "fe80::/126")...).MustBuild()
	testkit.Expect(t, c, testkit.Cases{
		match:     {"//10.0.0.1", "//[::ffff:10.0.0.1]", "//192.0.2.7", "//[2001:db8::1]", "//dev.example.com"},
		notAMatch: {"//11.0.0.1", "//10.9.0.1", "//[::ffff:10.9.0.1]", "//[64:ff9b::10.9.0.1]", "//a.dev.example.com."},
	})
	testkit.Explains(t, c, "//a.admin.example.com", verdict.HostDenied, "**.Admin.example.com")
	testkit.Explains(t, c, "//10.9.0.1", verdict.HostDenied, "10.9.0.0/16")
	for host, want := range map[string]verdict.Classification{"fe80::1": notAMatch, "fe80::9": notAMatch, "fe80::8": match} {
		t.Run(host+" in a zone", func(t *testing.T) {
			if got := c.Classify(urlvalue.Parse("//[" + host + "%25en0]").Tolerate(urlvalue.ZoneID)); got != want {
				t.Errorf("%s in a zone: got %v, want %v", host, got, want)
			}
		})
	}
}

func TestVetoGlobs(t *testing.T) {
	c := anyHost().NotHostGlobs("192.168.1.*", "*-kva.example.com", "*tracker.com", "intra*").MustBuild()
	testkit.Expect(t, c, testkit.Cases{
		match:     {"//192.168.2.5", "//192.168.1.com", "//a.intranet", "/a"},
		notAMatch: {"//192.168.1.5", "//[::ffff:192.168.1.5]", "//[64:ff9b::192.168.1.5]", "//bücher.example.com", "//adtracker.com.", "//intranet"},
	})
	testkit.Explains(t, c, "//192.168.1.5", verdict.HostDenied, "192.168.1.*")
	testkit.Explains(t, c, "//tracker.com", verdict.HostDenied, "*tracker.com")
}

func TestWhatEachVetoStops(t *testing.T) {
	for glob, cases := range map[string]testkit.Cases{
		"**":      {notAMatch: {"//a", "//192.0.2.1", "/a"}},
		"**.*":    {notAMatch: {"//com", "//a.com"}, match: {"//localhost", "/a"}},
		"*.*":     {notAMatch: {"//a.com"}, match: {"//com", "//s3.amazonaws.com"}},
		"**.s3.*": {notAMatch: {"//a.s3.com"}, match: {"//s3.amazonaws.com"}},
		"**.*1":   {notAMatch: {"//a.b1"}, match: {"//192.0.2.1"}},
		"**.0.*1": {match: {"//192.0.0.1"}},
	} {
		t.Run(glob, func(t *testing.T) {
			testkit.Expect(t, anyHost().NotHostGlobs(glob).MustBuild(), cases)
		})
	}
}

func TestTheFirstVetoThatCoversAHostIsNamed(t *testing.T) {
	c := anyHost().NotHostGlobs("*.a.example", "*.A.example", "**.a.example").MustBuild()
	testkit.Explains(t, c, "//b.a.example", verdict.HostDenied, "*.a.example")
	testkit.Explains(t, c, "//a.example", verdict.HostDenied, "**.a.example")
}

func TestAnUnbuiltClassifierDecidesNothing(t *testing.T) {
	for name, c := range map[string]*authority.Classifier{"nil": nil, "zero": {}} {
		t.Run(name, func(t *testing.T) {
			testkit.Explains(t, c, "https://a.example/", verdict.NoClassifier, "")
			testkit.Explains(t, c, "https://ann@a.example/", verdict.NoClassifier, "")
			testkit.Expect(t, urlclassifier.Or(c), testkit.Cases{invalid: {"https://a.example/"}})
		})
	}
}

func TestAnUnknownSchemeIsRefusedWhateverItsHost(t *testing.T) {
	testkit.Explains(t, anyHost().MustBuild(), "other://a.example/", verdict.SchemeNotAllowed, "")
}

func TestPublicOnly(t *testing.T) {
	testkit.Expect(t, anyHost().PublicOnly().MustBuild(), testkit.Cases{
		match: {"//example.com", "//a.example.co.uk.", "//s3.amazonaws.com", "//www.ck", "//8.8.8.8", "//[2606:4700::1]"},
		notAMatch: {"//localhost", "//a.localhost", "//db.internal", "//printer.local", "//com", "//co.uk", "/a", "//10.0.0.1", "//[::1]", "//169.254.169.254",
			"//router.home.arpa", "//1.0.0.127.in-addr.arpa", "//a.onion", "//168.63.129.16"},
	})
}

func TestPorts(t *testing.T) {
	// The proposal says that these ports refuse https://example.com/, against its own rule on default ports.
	testkit.Expect(t, anyHost().Ports(80, 443).MustBuild(), testkit.Cases{
		match:     {"http://example.com/", "https://example.com/", "https://example.com:80/"},
		notAMatch: {"https://example.com:10000/", "ftp://example.com/"},
	})
	testkit.Expect(t, anyHost().Ports(80).MustBuild(), testkit.Cases{notAMatch: {"https://example.com/"}})
	testkit.Expect(t, anyHost().DefaultPort().PortFunc(func(p int) bool { return p > 9000 }).MustBuild(), testkit.Cases{
		match:     {"http://a/", "https://a:443/", "blob:https://a/b", "//a:9001"},
		notAMatch: {"http://a:443/", "blob:https://a:80/b"},
	})
	testkit.Explains(t, anyHost().Ports().MustBuild(), "//a", verdict.PortNotAllowed, "")
}

func TestUsernames(t *testing.T) {
	testkit.Expect(t, anyHost().Usernames("a b").UsernameFunc(func(s string) bool { return s == "git" }).MustBuild(), testkit.Cases{
		match:     {"//a%20b@h", "//git@h", "//h"},
		notAMatch: {"//GIT@h", "//@h"},
		invalid:   {"//git:pw@h"},
	})
	testkit.Explains(t, anyHost().Usernames().MustBuild(), "//a@h", verdict.UsernameNotAllowed, "")
}

func TestAGlobOfOneLocalOctetAlsoDeniesItsRange(t *testing.T) {
	c := authority.NewBuilder().HostGlobs("**").NotHostGlobs("0.*", "10.*", "127.*.", "163.*").MustBuild()
	testkit.Expect(t, c, testkit.Cases{
		verdict.Match:     {"//163.0.0.1", "//11.0.0.1", "//100.0.0.1", "//110.com"},
		verdict.NotAMatch: {"//0.0.0.0", "//10.1.2.3", "//127.0.0.1", "//[::ffff:10.0.0.1]", "//[64:ff9b::127.0.0.1]", "//10.com", "//163.com"},
	})
	testkit.Explains(t, c, "//10.1.2.3", verdict.HostDenied, "10.*")
	testkit.Expect(t, authority.NewBuilder().HostGlobs("**").NotHostGlobs("10.a.*", "a.10.*").MustBuild(), testkit.Cases{verdict.Match: {"//10.0.0.1"}})
	testkit.Expect(t, authority.NewBuilder().HostGlobs("10.*").MustBuild(), testkit.Cases{
		verdict.Match: {"//10.com"}, verdict.NotAMatch: {"//10.0.0.1"},
	})
}
