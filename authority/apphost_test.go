package authority_test

import (
	"slices"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

var myapp = builder.Must(scheme.App("myapp"))

// To an app, "10.0.0.1" and "[::ffff:10.0.0.1]" are two hosts. On the web they are one.
func TestAnAppsHostIsAllowedOnlyAsWritten(t *testing.T) {
	const ipv4, mapped, nat64, ipv6 = "10.0.0.1", "[::ffff:10.0.0.1]", "[64:ff9b::10.0.0.1]", "[fd00::1]"
	own := authority.NewBuilder
	inPolicy := func() *urlclassifier.Builder { return urlclassifier.NewBuilder().Schemes(myapp, scheme.HTTPS) }
	bothForms := []string{ipv4, mapped}
	for _, row := range []struct {
		name     string
		c        verdict.Classifier
		app, web []string // the hosts that it allows
	}{
		{"Hosts with IPv4", own().Hosts(ipv4).MustBuild(), []string{ipv4}, bothForms},
		{"Hosts with IPv4-mapped", own().Hosts("::ffff:10.0.0.1").MustBuild(), []string{mapped}, bothForms},
		{"Hosts with both", own().Hosts(ipv4, mapped).MustBuild(), bothForms, bothForms},
		{"Hosts with IPv6", own().Hosts(ipv6).MustBuild(), []string{ipv6}, []string{ipv6}},
		{"HostGlobs with IPv4", own().HostGlobs(ipv4).MustBuild(), []string{ipv4}, bothForms},
		{"HostGlobs with IPv4-mapped", own().HostGlobs(mapped).MustBuild(), []string{mapped}, bothForms},
		{"HostGlobs with octets", own().HostGlobs("10.0.*").MustBuild(), nil, bothForms},
		{"Prefixes with IPv4", own().Prefixes(prefixes("10.0.0.0/8")...).MustBuild(), nil, bothForms},
		{"Prefixes with IPv4-mapped", own().Prefixes(prefixes("::ffff:10.1.2.3/104")...).MustBuild(), []string{mapped}, bothForms},
		{"Prefixes with all of IPv6", own().Prefixes(prefixes("::/0")...).MustBuild(), []string{nat64, ipv6}, []string{nat64, ipv6}},
		{"a policy's Hosts with IPv4", inPolicy().Hosts(ipv4).MustBuild(), []string{ipv4}, bothForms},
		{"a policy's Hosts with IPv4-mapped", inPolicy().Hosts(mapped).MustBuild(), []string{mapped}, bothForms},
		{"a policy's HostGlobs with octets", inPolicy().HostGlobs("10.0.0.*").MustBuild(), nil, bothForms},
	} {
		t.Run(row.name, func(t *testing.T) {
			cases := testkit.Cases{}
			for start, allowed := range map[string][]string{"myapp://": row.app, "https://": row.web} {
				for _, host := range []string{ipv4, mapped, nat64, ipv6} {
					want := notAMatch
					if slices.Contains(allowed, host) {
						want = match
					}
					cases[want] = append(cases[want], start+host+"/")
				}
			}
			testkit.ExpectIn(t, urlvalue.Context{Schemes: []*scheme.Scheme{myapp}}, row.c, cases)
		})
	}
}

func TestAGlobTakesAnAppsHostOnlyIfThatIsAName(t *testing.T) {
	c := authority.NewBuilder().HostGlobs("*.example.com", "k.example").MustBuild()
	testkit.ExpectIn(t, urlvalue.Context{Schemes: []*scheme.Scheme{myapp}}, c, testkit.Cases{
		match:     {"myapp://A.example.com/", "myapp://K.example/"},
		notAMatch: {"myapp://a;b.example.com/", "myapp://a.example.com./", "myapp:/a", "myapp://\u212a.example/"},
	})
}
