package blocklist

import (
	"fmt"
	"net/netip"
	"strings"
)

// This file says which rules may not do what their writer meant. Each of them is loaded all the same.

// A search enters every star whose earlier pieces fit the text. With several stars to a rule, a
// long host fits the start of very many rules.
const (
	slowStars    = 3
	maxSlowRules = 1000
)

const (
	tooManySlowRules  = "the list has more than 1,000 rules with three stars or more, and each slows the lookup of a long URL; write them with fewer stars"
	publicSuffix      = "this is a public suffix, so the rule covers the sites of everyone below it; if the list is for Pi-hole or AdGuard Home, load it with ExactNames or --exact-names"
	mayBeAllowList    = "; if it lists hosts to allow, also set Exceptions or pass it as --except-file, because now those hosts are blocked"
	exceptionOnSuffix = "this is a public suffix, so the exception unblocks the sites of everyone below it; name the domains that you need"
	noteOnAddress     = `in a hosts file this is a rule on the name after the address, and not on the address; if the address is meant, write "#" before the name`
)

// findingOnSuffix returns the finding on a public suffix that is written as a plain name. Pi-hole's allow
// lists look like its block lists, and with ExactNames alone no finding would be left to show the mistake.
func findingOnSuffix(r rank) string {
	if r.blocks() {
		return publicSuffix + mayBeAllowList
	}
	return publicSuffix
}

// isNoteOnAddress reports whether a hosts line is like "192.0.2.7 scanner", as lists of addresses have them.
func isNoteOnAddress(addr netip.Addr, key string) bool {
	leadsNowhere := addr.IsUnspecified() || addr.IsLoopback()
	return !leadsNowhere && isWord(key)
}

// finding returns how an Adblock rule misleads, or "".
func (r *adblockRule) finding() string {
	switch {
	case r.matchesNoHost():
		return `the rule can match no host, since no name starts with a dot or ends in a number; write a whole name, like "||zip^" for a top-level domain`
	case r.exception && r.isOpenAtEnd():
		return `the exception is open at its end, so a blocked site can pass under a subdomain that starts like it; end it with a whole name and "^"`
	case r.exception && r.isOpenAtStart():
		return `the exception is open at its start, so it also unblocks longer names that end like it; start it with "||" and a whole label`
	case r.isStarredNameAlone():
		return fmt.Sprintf("with no Adblock mark this matches anywhere in a host, but in dnscrypt-proxy it must fit the whole name; for that meaning write %q", "|"+r.name+"^")
	}
	return ""
}

func (r *adblockRule) isOpenAtEnd() bool { return r.end == "" || strings.HasSuffix(r.name, "*") }

// isOpenAtStart reports whether any text may stand before the rule's first label, within that label.
func (r *adblockRule) isOpenAtStart() bool {
	afterStars := strings.TrimLeft(r.name, "*")
	if strings.HasPrefix(afterStars, ".") {
		return false
	}
	return r.start == "" || afterStars != r.name
}

// isStarredNameAlone reports whether a rule is like "ad.*". One like "*ads*" means the same in every tool.
func (r *adblockRule) isStarredNameAlone() bool {
	hasStarsAround := strings.HasPrefix(r.name, "*") && strings.HasSuffix(r.name, "*")
	return !r.hasMark() && !hasStarsAround
}

func (r *adblockRule) matchesNoHost() bool {
	if r.start == "" {
		return false
	}
	if strings.HasPrefix(r.name, ".") {
		return true
	}
	isPattern := r.end == "" || strings.Contains(r.name, "*")
	if isPattern || isWholeHost(r.name) {
		return false
	}
	// The name ends in a number and is no address. It may be the end of one, as "||2.1^" is of 192.0.2.1.
	missingOctets := max(0, 3-strings.Count(r.name, "."))
	endsAnAddress := r.start == "||" && isWholeHost(strings.Repeat("0.", missingOctets)+r.name)
	return !endsAnAddress
}

// finding returns how a rule differs from the match pattern that it looks like, or "". Match
// patterns are those of browser extensions, in which uBlacklist's lists are written.
func (r *plainRule) finding() string {
	isMatchPattern := r.scheme == "*://" || r.scheme != "" && strings.Contains(r.path, "*")
	if !isMatchPattern {
		return ""
	}
	var differences []string
	if !r.hasSubdomainMark() && !r.isAddress() {
		differences = append(differences, `to uBlacklist this is one host, but here it covers subdomains too; a rule on one whole host is like "|a.example^"`)
	}
	// A star at the end makes no difference, since a rule covers all below its path.
	inside := strings.ReplaceAll(strings.TrimRight(r.path, "*"), "/**/", "/")
	if strings.Contains(inside, "*") {
		differences = append(differences, `to uBlacklist a star in the path crosses slashes, but here it stays in one segment; "/**/" is any segments`)
	}
	return strings.Join(differences, "; also, ")
}
