package authority_test

import (
	"fmt"
	"net/netip"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestBuildListsEveryMistake(t *testing.T) {
	_, err := authority.NewBuilder().Ports(0, 65536).PortFunc(nil).UsernameFunc(nil).NotPrefixes(netip.Prefix{}).NotHostGlobs("a**").Build()
	testkit.ErrorHas(t, err, "no host is allowed", "Ports(0)", "Ports(65536)", "PortFunc(nil)", "UsernameFunc(nil)", "NotPrefixes(", `NotHostGlobs("a**")`)
}

func TestEachBadGlobGetsItsOwnAdvice(t *testing.T) {
	tooLong := "a.*." + strings.Repeat("abcdefghi.", 26) + "com"
	for want, globs := range map[string][]string{
		"; write":                      {"", "*.", "a..b", "a*.b.c:x"},
		`a lone "*"`:                   {"*"},
		"a leading dot":                {".a"},
		"a label is empty":             {"*.*..a"},
		"no subdomains":                {"**.192.0.2.1"},
		"this is a URL":                {"https://a*.example.com/"},
		"may appear only once":         {"**.a.**.b"},
		"must be a whole label":        {"***.a", "a**.b.c"},
		"ends in a label of stars":     {"a.**"},
		"over 253 bytes":               {tooLong},
		"only with ASCII letters":      {"é*.example.com"},
		"never matches punycode":       {"xn--*.example.com"},
		"strangers can register":       {"a*", "example.co*", "*example.com", "shop*.co.uk", "shop*.np", "shop*.com.np", "*example.**.com", "shop*.*"},
		"only the last octets":         {"10.*.0.1", "192.168.1*", "192.168.01.*"},
		"two or three octets":          {"10.*.*.*"},
		`write HostGlobs("192.168.*")`: {"192.168.*.*"},
		"never match an address":       {"*.*.0.1"},
	} {
		for _, glob := range globs {
			t.Run(fmt.Sprintf("%.30s", glob), func(t *testing.T) {
				_, err := authority.NewBuilder().HostGlobs(glob).Build()
				testkit.ErrorHas(t, err, `authority: HostGlobs("`+glob[:min(len(glob), 30)], want, "; write")
			})
		}
	}
}

func TestALoneDotIsNotTakenForSubdomains(t *testing.T) {
	_, err := authority.NewBuilder().HostGlobs(".").Build()
	if err == nil || strings.Contains(err.Error(), "*.**.") {
		t.Errorf(`".": got %v, want an error that advises no glob`, err)
	}
}

func TestHostsTellsAGlobFromAURL(t *testing.T) {
	for host, want := range map[string]string{
		"*.example.com":         "this is a glob",
		"https://example.com/*": "this is a URL",
	} {
		t.Run(host, func(t *testing.T) {
			_, err := authority.NewBuilder().Hosts(host).Build()
			testkit.ErrorHas(t, err, want)
		})
	}
}
