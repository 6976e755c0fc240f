package spelling_test

import (
	"fmt"
	"io"
	"net/netip"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
	"github.com/urlclassifier/urlclassifier/rules/camo"
	"github.com/urlclassifier/urlclassifier/rules/category"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// This file holds every way to deny a host against one table of spellings. A new spelling is a
// row in spellings. A new format is a column in waysToDeny.

const (
	stopped = true
	passes  = false
)

var spellings = []struct {
	name   string
	denied string // the host, as the rule has it
	url    string
	want   bool
}{
	{"name", "a.example", "https://a.example/x", stopped},
	{"capitals in the URL", "a.example", "https://A.EXAMPLE/x", stopped},
	{"capitals in the rule", "A.EXAMPLE", "https://a.example/x", stopped},
	{"trailing dot in the URL", "a.example", "https://a.example./x", stopped},
	{"trailing dot in the rule", "a.example.", "https://a.example/x", stopped},
	{"escaped letter", "a.example", "https://%61.example/x", stopped},
	{"full-width letter and dot", "a.example", "https://ａ。example/x", stopped},
	{"other scheme and port", "a.example", "http://a.example:8080/x", stopped},
	{"Unicode in the URL", "xn--bcher-kva.example", "https://BÜCHER.example/x", stopped},
	{"Unicode in the rule", "bücher.example", "https://xn--bcher-kva.example/x", stopped},
	{"longer label", "a.example", "https://ba.example/x", passes},
	{"name as a subdomain", "a.example", "https://a.example.net/x", passes},

	{"IPv4", "192.0.2.1", "https://192.0.2.1/x", stopped},
	{"IPv4 with a trailing dot", "192.0.2.1", "https://192.0.2.1./x", stopped},
	{"IPv4 in hex", "192.0.2.1", "https://0xc0.0.2.1/x", stopped},
	{"IPv4 as one number", "192.0.2.1", "https://3221225985/x", stopped},
	{"IPv4-mapped", "192.0.2.1", "https://[::ffff:192.0.2.1]/x", stopped},
	{"IPv4-mapped with a zone", "192.0.2.1", "https://[::ffff:192.0.2.1%25eth0]/x", stopped},
	{"IPv4-mapped in the rule", "[::ffff:192.0.2.1]", "https://192.0.2.1/x", stopped},
	{"NAT64", "192.0.2.1", "https://[64:ff9b::192.0.2.1]/x", stopped},
	{"NAT64 in hex", "192.0.2.1", "https://[64:FF9B:0::C000:201]/x", stopped},
	{"NAT64 with a zone", "192.0.2.1", "https://[64:ff9b::192.0.2.1%25eth0]/x", stopped},
	{"NAT64 with a path that has several readings", "192.0.2.1", "https://[64:ff9b::192.0.2.1]/x/a;b", stopped},
	{"NAT64 for an IPv4-mapped rule", "[::ffff:192.0.2.1]", "https://[64:ff9b::192.0.2.1]/x", stopped},
	{"NAT64 in both", "[64:ff9b::192.0.2.1]", "https://[64:ff9b::c000:201]/x", stopped},
	{"IPv4 does not go through NAT64", "[64:ff9b::192.0.2.1]", "https://192.0.2.1/x", passes},
	{"NAT64 of another address", "192.0.2.1", "https://[64:ff9b::192.0.3.1]/x", passes},
	{"IPv6 that only ends alike", "192.0.2.1", "https://[2001:db8::192.0.2.1]/x", passes},
	{"IPv6 in full", "[2001:db8::1]", "https://[2001:DB8:0:0:0:0:0:1]/x", stopped},
	{"IPv6 with a zone", "[fe80::1]", "https://[fe80::1%25eth0]/x", stopped},

	{"app", "a.example", "myapp://a.example/x", stopped},
	{"app with capitals and a trailing dot", "a.example", "myapp://A.Example./x", stopped},
	{"app with two trailing dots", "a.example", "myapp://a.example../x", stopped},
	{"app in Unicode", "bücher.example", "myapp://BÜCHER.example/x", stopped},
	{"app with IPv4", "192.0.2.1", "myapp://192.0.2.1/x", stopped},
	{"app with IPv4 in hex", "192.0.2.1", "myapp://0xc0.0.2.1/x", stopped},
	{"app with IPv4-mapped", "192.0.2.1", "myapp://[::ffff:192.0.2.1]/x", stopped},
	{"app with NAT64", "192.0.2.1", "myapp://[64:ff9b::192.0.2.1]/x", stopped},
	{"app with another host", "a.example", "myapp://b.example/x", passes},
}

// A decider says what some rules make of a URL.
type decider func(urlvalue.Value) verdict.Explanation

var waysToDeny = []struct {
	name    string
	webOnly bool                      // no app URL ever matches
	deny    func(host string) decider // allows all but the host; nil if this way cannot name the host
}{
	{name: "NotHostGlobs", deny: func(host string) decider {
		return anyHost().NotHostGlobs(host).MustBuild().Explain
	}},
	{name: "NotHostGlobs with octets", deny: asOctets(func(glob string) decider {
		return anyHost().NotHostGlobs(glob).MustBuild().Explain
	})},
	{name: "NotPrefixes", deny: asRange(func(prefix string) decider {
		return anyHost().NotPrefixes(netip.MustParsePrefix(prefix)).MustBuild().Explain
	})},

	{name: "allow list host", deny: inAllowList("!%s")},
	{name: "allow list path", deny: inAllowList("!%s/x")},
	{name: "allow list octets", deny: asOctets(inAllowList("!%s"))},
	{name: "allow list range", deny: asRange(inAllowList("!%s"))},

	{name: "block list host", deny: inBlockList("%s")},
	{name: "block list URL", deny: inBlockList("https://%s/x")},
	{name: "block list range", deny: asRange(inBlockList("%s"))},
	{name: "block list octets", deny: asOctets(inBlockList("%s"))},
	{name: "block list range with a comment", deny: asRange(inBlockList("%s ; why"))},
	{name: "block list exact name", deny: inBlockListSource(blocklist.Source{ExactNames: true}, "%s")},
	{name: "block list hosts line with a comment", deny: inBlockList("0.0.0.0 %s#why")},
	{name: "block list hosts line", deny: inBlockList("0.0.0.0 %s")},
	{name: "block list dnsmasq", deny: inBlockList("address=/%s/")},
	{name: "block list Adblock domain", deny: inBlockList("||%s^")},
	{name: "block list Adblock host", deny: inBlockList("|%s^")},

	{name: "go-camo host", webOnly: true, deny: inCamo("deny||%s||")},
	{name: "go-camo path", webOnly: true, deny: inCamo("deny|s|%s|i|/x*")},

	{name: "category host", deny: inCategory("%s")},
	{name: "category path", deny: inCategory("%s/x")},
	{name: "category folder host", deny: inFolder("domains", ".%s")},
	{name: "category folder path", deny: inFolder("urls.0", "%s/X")},
}

func TestEveryWayToDenyStopsEverySpelling(t *testing.T) {
	for _, way := range waysToDeny {
		for _, row := range spellings {
			decide := way.deny(row.denied)
			if decide == nil {
				continue
			}
			t.Run(way.name+"/"+row.name, func(t *testing.T) {
				got := decide(parse(row.url))
				// The reason shows that the deny rule stopped the URL, and no other check.
				isDenied := got.Reason == verdict.HostDenied || got.Reason == verdict.RuleDenied
				want, ok := "MATCH", got.Class == verdict.Match
				switch {
				case way.webOnly && strings.HasPrefix(row.url, "myapp:"):
					want, ok = "a refused scheme", got.Reason == verdict.SchemeNotAllowed
				case row.want == stopped:
					want, ok = "a denial that names its rule", isDenied && got.Rule != ""
				}
				if !ok {
					t.Errorf("denying %s, %s: got %+v, want %s", row.denied, row.url, got, want)
				}
			})
		}
	}
}

func TestNoWayToAllowTakesNAT64ForTheIPv4Address(t *testing.T) {
	table := builder.Must(category.New(category.Entry{Pattern: "192.0.2.1", Category: "Good"}))
	engine := builder.Must(category.NewEngine(table, category.Block, category.Rule{Category: "Good", Action: category.Allow}))
	for name, decide := range map[string]decider{
		"Hosts":                authority.NewBuilder().Hosts("192.0.2.1").MustBuild().Explain,
		"HostGlobs":            authority.NewBuilder().HostGlobs("192.0.2.*").MustBuild().Explain,
		"Prefixes":             authority.NewBuilder().Prefixes(netip.MustParsePrefix("192.0.2.0/24")).MustBuild().Explain,
		"allow list host":      allowlist.MustNew("192.0.2.1").Explain,
		"allow list range":     allowlist.MustNew("192.0.2.0/24").Explain,
		"block list exception": inBlockList("192.0.2.0/24\n@@||%s^")("192.0.2.1"),
		"plain exception":      inBlockList("192.0.2.0/24\n@@%s")("192.0.2.1"),
		"file of exceptions":   restrictedBy(strings.NewReader("192.0.2.0/24"), blocklist.Source{Reader: strings.NewReader("192.0.2.1"), Exceptions: true}),
		"go-camo":              inCamo("allow||%s||")("192.0.2.1"),
		"category":             func(v urlvalue.Value) verdict.Explanation { return engine.Decide(v) },
	} {
		t.Run(name, func(t *testing.T) {
			for url, want := range map[string]verdict.Classification{
				"https://192.0.2.1/":            verdict.Match,
				"https://[64:ff9b::192.0.2.1]/": verdict.NotAMatch,
			} {
				if got := decide(parse(url)); got.Class != want {
					t.Errorf("%s: got %+v, want %v", url, got, want)
				}
			}
		})
	}
}

// What a star or a range takes is each format's own, whatever the spellings are.
func TestFormatsKeepTheirOwnStarsAndRanges(t *testing.T) {
	veto := func(glob string) decider { return anyHost().NotHostGlobs(glob).MustBuild().Explain }
	allOfIPv6 := anyHost().NotPrefixes(netip.MustParsePrefix("::/0")).MustBuild().Explain
	for _, row := range []struct {
		name   string
		decide decider
		url    string
		want   verdict.Classification
	}{
		{"a veto's star is one label", veto("*.example.com"), "https://a.b.example.com/", verdict.Match},
		{"a deny entry's star is any depth", inAllowList("!%s")("*.example.com"), "https://a.b.example.com/", verdict.NotAMatch},
		{"a veto's star takes no address", veto("*1"), "https://[64:ff9b::192.0.2.1]/", verdict.Match},
		{"a veto's star takes an app's number", veto("0x*"), "myapp://0x7f000001/", verdict.NotAMatch},
		{"a veto's star takes an app's plain address", veto("**.*1"), "myapp://192.0.2.1/", verdict.NotAMatch},
		{"a deny entry's star takes no app's number", inAllowList("!%s")("0x*"), "myapp://0x7f000001/", verdict.Match},
		{"a deny entry takes an app's number", inAllowList("!%s")("myapp://12345"), "myapp://12345/", verdict.NotAMatch},
		{"Adblock's star takes an app's number", inBlockList("%s")("||0x7f*"), "myapp://0x7f.1/", verdict.NotAMatch},
		{"Adblock's star takes the address in NAT64", inBlockList("%s")("||192.0.*^"), "https://[64:ff9b::192.0.2.1]/", verdict.NotAMatch},
		{"to NotPrefixes, IPv4-mapped is IPv4", allOfIPv6, "https://[::ffff:192.0.2.1]/", verdict.Match},
		{"to a deny entry, IPv4-mapped is IPv6 too", inAllowList("!%s")("::/0"), "https://[::ffff:192.0.2.1]/", verdict.NotAMatch},
	} {
		t.Run(row.name, func(t *testing.T) {
			if got := row.decide(parse(row.url)); got.Class != row.want {
				t.Errorf("%s: got %+v, want %v", row.url, got, row.want)
			}
		})
	}
}

func TestDenyRulesDoNotAllocateForAPlainHost(t *testing.T) {
	for _, way := range waysToDeny {
		t.Run(way.name, func(t *testing.T) {
			decide := way.deny("192.0.2.1")
			for _, url := range []string{"https://b.example/", "https://198.51.100.1/", "https://[2001:db8::1]/"} {
				v := parse(url)
				if got := testing.AllocsPerRun(10, func() { decide(v) }); got != 0 {
					t.Errorf("%s: got %v allocations, want 0", url, got)
				}
			}
		})
	}
}

var myapp = builder.Must(scheme.App("myapp"))

// parse tolerates every corner case, so that only a rule can stop a URL.
func parse(text string) urlvalue.Value {
	return urlvalue.Context{Schemes: []*scheme.Scheme{myapp}}.Parse(text).Tolerate(testkit.AllCorners)
}

func anyHost() *authority.Builder { return authority.NewBuilder().HostGlobs("**") }

// asRange gives deny the range of one address.
func asRange(deny func(prefix string) decider) func(string) decider {
	return func(host string) decider {
		addr, err := netip.ParseAddr(strings.Trim(host, "[]"))
		if err != nil {
			return nil
		}
		return deny(netip.PrefixFrom(addr, addr.BitLen()).String())
	}
}

// asOctets gives deny an IPv4 address with a star for its last octet.
func asOctets(deny func(glob string) decider) func(string) decider {
	return func(host string) decider {
		if _, err := netip.ParseAddr(host); err != nil {
			return nil
		}
		return deny(host[:strings.LastIndexByte(host, '.')] + ".*")
	}
}

func inAllowList(format string) func(string) decider {
	return func(host string) decider {
		return allowlist.MustNew("http*://**:*", "myapp:", fmt.Sprintf(format, host)).Explain
	}
}

func inBlockList(format string) func(string) decider {
	return inBlockListSource(blocklist.Source{}, format)
}

func inBlockListSource(source blocklist.Source, format string) func(string) decider {
	return func(host string) decider {
		source.Reader = strings.NewReader(fmt.Sprintf(format, host) + "\n")
		return restrictedBy(source)
	}
}

func restrictedBy(files ...io.Reader) decider {
	restricted := builder.Must(blocklist.Parse(files...)).Restrict(anyHost().MustBuild())
	return func(v urlvalue.Value) verdict.Explanation { return urlclassifier.Explain(restricted, v) }
}

func inCamo(format string) func(string) decider {
	return func(host string) decider {
		return builder.Must(camo.Parse(strings.NewReader(fmt.Sprintf(format, host)))).Explain
	}
}

func inCategory(format string) func(string) decider {
	return func(host string) decider {
		return blockingBad(builder.Must(category.New(category.Entry{Pattern: fmt.Sprintf(format, host), Category: "Bad"})))
	}
}

func inFolder(file, format string) func(string) decider {
	return func(host string) decider {
		return blockingBad(builder.Must(category.ParseFS(fstest.MapFS{"Bad/" + file: {Data: fmt.Appendf(nil, format, host)}})))
	}
}

func blockingBad(table *category.Table) decider {
	engine := builder.Must(category.NewEngine(table, category.Allow, category.Rule{Category: "Bad", Action: category.Block}))
	return func(v urlvalue.Value) verdict.Explanation { return engine.Decide(v) }
}
