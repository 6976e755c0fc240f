package testkit

import (
	"net/netip"
	"regexp"
	"strings"

	"golang.org/x/net/publicsuffix"

	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// This file holds plain, slow matchers, against which the indexed ones are tested.

// Regexp returns an expression for a text in which "*" is any text.
func Regexp(pattern string) *regexp.Regexp {
	return regexp.MustCompile("(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(pattern), `\*`, ".*") + "$")
}

// HostMatches reports whether a valid host glob, as a veto or not, matches the host of v.
func HostMatches(glob string, veto bool, v urlvalue.Value) bool {
	if glob == "**" {
		return true
	}
	if first := regexp.MustCompile(`^(0|10|127)\.\*\.?$`).FindStringSubmatch(glob); first != nil && veto && v.Addr().Is4() {
		return strings.HasPrefix(v.Addr().String(), first[1]+".")
	}
	if octets := regexp.MustCompile(`^((?:\d+\.){2,3})\*\.?$`).FindStringSubmatch(glob); octets != nil {
		if _, err := netip.ParseAddr(octets[1] + strings.Repeat("0.", 3-strings.Count(octets[1], ".")) + "0"); err == nil {
			return v.Addr().Is4() && strings.HasPrefix(v.Addr().String(), octets[1])
		}
	}
	if named := urlvalue.Parse("//" + glob); named.Addr().IsValid() || v.Addr().IsValid() {
		return named.Addr() == v.Addr()
	}
	return NameMatches(glob, veto, v.Host())
}

// NameMatches is [HostMatches] for a name in lower case.
func NameMatches(glob string, veto bool, name string) bool {
	var patterns []string
	for label := range strings.SplitSeq(strings.TrimSuffix(glob, "."), ".") {
		if !strings.Contains(label, "*") {
			label = strings.TrimSuffix(urlvalue.Parse("//"+label+".x").Host(), ".x")
		}
		patterns = append(patterns, strings.Split(strings.ToLower(label), ".")...)
	}
	if !strings.Contains(glob, "*") {
		patterns = strings.Split(urlvalue.Parse("//"+glob).Host(), ".")
	}
	labels := strings.Split(name, ".")
	return labelsMatch(patterns, labels, veto, len(labels))
}

func labelsMatch(patterns, labels []string, veto bool, total int) bool {
	switch {
	case len(patterns) == 0:
		return len(labels) == 0
	case len(labels) == 0:
		return false
	case patterns[0] == "**":
		return labelsMatch(patterns[1:], labels, veto, total) || labelsMatch(patterns, labels[1:], veto, total)
	case len(patterns) == 1 && patterns[0] == "*":
		name := strings.Join(labels, ".")
		suffix, icann := publicsuffix.PublicSuffix(name)
		return suffix == name && (icann || len(labels) > 1) && (veto || len(labels) < total)
	case !veto && patterns[0] != "*" && strings.Contains(patterns[0], "*") && strings.HasPrefix(labels[0], "xn--"):
		return false
	}
	return Regexp(patterns[0]).MatchString(labels[0]) && labelsMatch(patterns[1:], labels[1:], veto, total)
}
