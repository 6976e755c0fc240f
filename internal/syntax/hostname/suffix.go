package hostname

import (
	"strings"

	"golang.org/x/net/publicsuffix"
)

// IsSuffix reports whether a bare name is on the public suffix list, as an ICANN
// or a private entry.
func IsSuffix(name string) bool {
	suffix, icann := publicsuffix.PublicSuffix(name)
	// An unlisted top-level name is reported as a suffix too. A private entry always has a dot.
	isListed := icann || strings.Contains(suffix, ".")
	return isListed && suffix == name
}

// OpenToStrangers reports whether a label before a bare name can belong to anyone: the name is
// a public suffix, or the list has a wildcard entry below it, as it has "*.np".
func OpenToStrangers(name string) bool { return IsSuffix(name) || IsSuffix("x."+name) }

// IsPublicName reports whether a bare name can be a host on the internet: it has a label
// before an ICANN suffix. The list also has .onion, which only Tor resolves, and .arpa, whose
// names serve DNS itself or a home network.
func IsPublicName(name string) bool {
	dot := strings.LastIndexByte(name, '.')
	switch name[dot+1:] {
	case "arpa", "onion":
		return false
	case "com", "net", "org", "edu", "gov": // registries that have no ICANN suffix below them, so the list need not be asked
		return dot > 0
	}
	suffix := ICANNSuffix(name)
	return suffix != "" && suffix != name
}

// ICANNSuffix returns the suffix of a bare name under the ICANN part of the list,
// or "" if its top-level name is not listed. Private entries do not count,
// because many of them, such as s3.amazonaws.com, are working hosts themselves.
func ICANNSuffix(name string) string {
	for {
		suffix, icann := publicsuffix.PublicSuffix(name)
		if icann {
			return suffix
		}
		_, parent, hasParent := strings.Cut(suffix, ".")
		if !hasParent {
			return listedTop(suffix)
		}
		name = parent
	}
}

// listedTop returns top if the list names it only through a wildcard, as in "*.ck".
func listedTop(top string) string {
	if _, icann := publicsuffix.PublicSuffix("x." + top); icann {
		return top
	}
	return ""
}

// Registrable returns the public suffix of a bare name and the label before it,
// or "" if it has no such label.
func Registrable(name string) string {
	domain, _ := publicsuffix.EffectiveTLDPlusOne(name) // with an error, the domain is ""
	return domain
}
