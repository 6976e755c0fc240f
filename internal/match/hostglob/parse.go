package hostglob

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// ParseHost reads a host as the glob that matches it alone.
func ParseHost(text string) (Glob, error) {
	if strings.Contains(text, "*") && !strings.Contains(text, "/") {
		return Glob{}, errors.New("this is a glob, not a host; give it to HostGlobs")
	}
	key, err := hostname.ParseRule(text)
	return Glob{Key: key, Scope: hostindex.Self}, err
}

// ParseAllow reads the glob of a rule that allows hosts. It refuses a star with which
// a stranger could register a name that fits.
func ParseAllow(text string) (Glob, error) {
	g, err := parse(text)
	if err != nil {
		return g, err
	}
	for i, label := range g.Labels {
		if label == star.Any || !strings.Contains(label, star.Any) {
			continue
		}
		after := strings.Join(slices.DeleteFunc(slices.Clone(g.Labels[i+1:]), func(l string) bool { return l == star.AnySegments }), ".")
		switch {
		case after == "" || !g.AnySuffix && !strings.Contains(after, star.Any) && len(hostname.ICANNSuffix("x."+after)) >= len(after):
			return g, errors.New("strangers can register a name that fits this star; write each domain in full")
		case strings.HasPrefix(label, hostname.ACEPrefix):
			return g, errors.New("a star within a label never takes punycode; write each host in full")
		}
	}
	return g, nil
}

// ParseVeto reads the glob of a rule that denies hosts.
func ParseVeto(text string) (Glob, error) {
	g, err := parse(text)
	g.Veto = true
	return g, err
}

// scopes are the leading stars that the host index can hold.
var scopes = [...]struct {
	stars string
	scope hostindex.Scope
}{{"**.", hostindex.Subtree}, {"*.**.", hostindex.Child | hostindex.Deeper}, {"*.", hostindex.Child}, {"", hostindex.Self}}

func parse(text string) (Glob, error) {
	switch {
	case text == "**":
		return Glob{Scope: hostindex.Subtree}, nil
	case text == "*":
		return Glob{}, &hostname.Mistake{Problem: `a lone "*" is not a glob, and any host is "**"`, Fix: "**"}
	case len(text) > 1 && text[0] == '.':
		return Glob{}, &hostname.Mistake{Problem: "a leading dot does not mean subdomains", Fix: "*.**" + text}
	}
	for _, s := range scopes {
		if name, ok := strings.CutPrefix(text, s.stars); ok && strings.IndexByte(name, '*') < 0 {
			key, err := hostname.ParseRuleAfter(s.stars, name)
			return Glob{Key: key, Scope: s.scope}, err
		}
	}
	if strings.ContainsAny(text, ":/?#@ \t") {
		_, err := hostname.ParseRule(text) // which says what a URL or a port is doing here
		return Glob{}, err
	}
	labels := strings.Split(strings.TrimSuffix(text, "."), ".")
	if isOctet(labels[0]) && len(labels) > 2 && !slices.ContainsFunc(labels, func(l string) bool { return strings.Trim(l, "0123456789*") != "" }) {
		if g, isRange, err := parseRange(labels); isRange {
			return g, err
		}
	}
	return parseLabels(labels)
}

func isOctet(label string) bool {
	_, err := strconv.ParseUint(label, 10, 8)
	return err == nil
}

// parseRange reads labels of digits and stars, such as "192.168.*". They are a name only
// if they cannot be taken for an address, as "192.0.2.1.*" and "1.800.*" cannot.
func parseRange(labels []string) (g Glob, isRange bool, err error) {
	n := slices.IndexFunc(labels, func(l string) bool { return !isOctet(l) })
	if n > 3 || !strings.Contains(labels[n], "*") {
		return g, false, nil
	}
	octets := strings.Join(labels[:n], ".")
	g.Range, err = netip.ParsePrefix(fmt.Sprintf("%s%s/%d", octets, strings.Repeat(".0", 4-n), 8*n))
	switch {
	case err != nil || slices.ContainsFunc(labels[n:], func(l string) bool { return l != "*" }):
		err = errors.New(`a star takes only the last octets of an address in plain decimal; write each address, or a range of them`)
	case n == 1:
		err = errors.New(`a star needs two or three octets before it; write such a range as a prefix, with "/8"`)
	case len(labels) > n+1:
		err = &hostname.Mistake{Problem: "one final star takes all the other octets", Fix: octets + ".*"}
	}
	return g, true, err
}

func parseLabels(labels []string) (g Glob, err error) {
	if last := len(labels) - 1; last > 0 && labels[last] == "*" {
		g.AnySuffix, labels = true, labels[:last]
	}
	for _, label := range labels {
		switch {
		case label == "**" && slices.Contains(g.Labels, star.AnySegments):
			return g, errors.New(`"**" may stand only once; write one star for one label`)
		case label == "**":
			g.Labels, g.Key = append(g.Labels, star.AnySegments), ""
		case strings.Contains(label, "**"):
			return g, errors.New(`"**" must be a whole label; write one star within a label`)
		case strings.Contains(label, "*"):
			if label = star.Lower(label); !hostname.IsName(strings.ReplaceAll(label, "*", "x")) {
				return g, errors.New(`a star shares a label only with ASCII letters, digits, "-" and "_"; write each host in full`)
			}
			g.Labels, g.Key = append(g.Labels, strings.ReplaceAll(label, "*", star.Any)), ""
		default:
			// A label is checked as part of a name, lest "163" be taken for an address.
			ascii, err := hostname.ParseRule(label + ".x")
			if err != nil {
				return g, errors.New("a label is empty, or is no part of a name; write each in letters and digits")
			}
			ascii = strings.TrimSuffix(ascii, ".x")
			g.Labels, g.Key = append(g.Labels, strings.Split(ascii, ".")...), strings.TrimPrefix(g.Key+"."+ascii, ".")
		}
	}
	switch last := g.Labels[len(g.Labels)-1]; {
	case len(g.Key) > hostname.MaxName && !g.AnySuffix:
		return g, errors.New("the domain is over 253 bytes, so no host has it; write a shorter one")
	case g.AnySuffix:
		g.Key = ""
	case last == star.AnySegments || last == star.Any:
		return g, errors.New("the glob ends in a label of stars; write the last label in full")
	case hostname.IsAddress(last):
		return g, errors.New("these stars never match an address; write each address, or a range of them")
	}
	return g, nil
}
