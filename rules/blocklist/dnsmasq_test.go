package blocklist_test

import (
	"fmt"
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

func TestAnExceptionOfDnsmasqInAPlainSpellingUnblocks(t *testing.T) {
	for domain, host := range map[string]string{
		"A.Example":             "a.example",
		"a.example.":            "a.example",
		".a.example":            "a.example",
		"*.a.example.":          "x.a.example",
		"bücher.example":        "bücher.example",
		"xn--bcher-kva.example": "bücher.example",
		"faß.example":           "xn--fa-hia.example",
	} {
		t.Run(domain, func(t *testing.T) {
			l := parse(t, "address=/example/\nserver=/"+domain+"/#\n")
			expectHosts(t, l, "other.example", host)
			expectOne(t, l.Lint(), "")
		})
	}
}

// We read each of these domains as the host beside it. dnsmasq 2.90 does not unblock that host.
func TestAnExceptionOfDnsmasqInAnotherSpellingUnblocksNothing(t *testing.T) {
	for domain, host := range map[string]string{
		"**.a.example":      "a.example",
		"%61.example":       "a.example",
		"a.example\u3002":   "a.example",
		".a.example\uff0e":  "a.example",
		"*.a.example\uff61": "x.a.example",
		"a.example.\u00ad":  "a.example",
		"fa\u1e9e.example":  "xn--fa-hia.example",
	} {
		line := "server=/" + domain + "/#\n"
		t.Run(domain+" in a block list", func(t *testing.T) {
			l := parse(t, "address=/example/\n"+line)
			expectHosts(t, l, host, "")
			expectOne(t, l.Lint(), "blocks the domain")
			expectOne(t, l.Skipped(), "")
		})
		t.Run(domain+" in a file of exceptions", func(t *testing.T) {
			blocks := strings.NewReader("address=/example/\naddress=/ads." + host + "/#\n")
			l := parseSources(t, blocks, exceptions("server=/b.example/#\n"+line))
			expectHosts(t, l, host+" ads."+host, "b.example")
			expectOne(t, l.Lint(), "")
			expectOne(t, l.Skipped(), "unblocks nothing")
		})
	}
}

func TestOnlyAnExceptionOfDnsmasqNeedsAPlainSpelling(t *testing.T) {
	l := parseSources(t, strings.NewReader("address=/%61.example/\nb.example\n"), exceptions("address=/%62.example/\n"))
	expectHosts(t, l, "a.example", "b.example")
	expectOne(t, l.Lint(), "")
}

func TestTheAdviceOnASpellingNamesTheDomainAndKeepsItsStar(t *testing.T) {
	const why = "because dnsmasq may read this spelling as another domain; to unblock, write "
	for domain, plain := range map[string]string{"%61.example": "a.example", "*.%61.example": "*.a.example"} {
		t.Run(domain, func(t *testing.T) {
			line := "server=/" + domain + "/b.example/#\n"
			expectOne(t, parse(t, line).Lint(), fmt.Sprintf("%q blocks the domain, %s%q", domain, why, plain))
			expectOne(t, parseSources(t, exceptions(line)).Skipped(), fmt.Sprintf("%q unblocks nothing, %s%q", domain, why, plain))
		})
	}
}
