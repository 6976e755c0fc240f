package blocklist_test

import (
	"slices"
	"strings"
	"testing"
)

// dnsmasq 2.90 gives these answers. The one difference is that "/*.a.example/" blocks a.example itself here.
func TestLinesOnOneDomainHaveTheOrderOfDnsmasq(t *testing.T) {
	const (
		domain, subdomain, both = "a.example", "x.a.example", "a.example x.a.example"
		handBack, handBackBelow = "server=/a.example/#", "server=/*.a.example/#"
	)
	for _, row := range []struct {
		lines           []string
		stopped, passed string
	}{
		{[]string{handBack, "address=/a.example/"}, "", both},
		{[]string{handBack, "local=/a.example/"}, "", both},
		{[]string{handBack, "server=/a.example/"}, "", both},
		{[]string{handBack, "address=/example/#"}, "", both},
		{[]string{handBack, "address=/a.example/#"}, both, ""},
		{[]string{handBack, "address=/.a.example/#"}, both, ""},
		{[]string{handBack, "address=/a.example/0.0.0.0"}, both, ""},
		{[]string{handBack, "address=/a.example/127.0.0.1"}, both, ""},
		{[]string{handBack, "address=/a.example/", "address=/a.example/#"}, both, ""},
		{[]string{handBack, "0.0.0.0 a.example"}, domain, subdomain},
		{[]string{handBack, "local=/*.a.example/"}, both, ""},
		{[]string{handBack, "address=/*.a.example/#"}, both, ""},
		{[]string{handBackBelow, "address=/a.example/#"}, domain, subdomain},
		{[]string{handBackBelow, "local=/*.a.example/"}, domain, subdomain},
		{[]string{handBackBelow, "address=/*.a.example/#"}, both, ""},
		{[]string{handBack, handBackBelow, "address=/a.example/#"}, domain, subdomain},
	} {
		t.Run(strings.Join(row.lines, " "), func(t *testing.T) {
			expectHosts(t, parse(t, strings.Join(row.lines, "\n")), row.stopped, row.passed)
			slices.Reverse(row.lines)
			expectHosts(t, parse(t, strings.Join(row.lines, "\n")), row.stopped, row.passed)
		})
	}
}
