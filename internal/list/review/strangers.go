package review

import (
	_ "embed" // for suffixes.txt
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// This file finds the stars that take in names which anyone can register.

// suffixFile lists the public suffixes of two labels or more. Package publicsuffix answers for
// one name. It cannot be asked what lies below a domain, as s3.amazonaws.com does, and it is
// too slow to be asked about each entry of a large list.
//
//go:embed suffixes.txt
var suffixFile string

// suffixesUnder has each suffix under itself, and under each domain above it.
var suffixesUnder = sync.OnceValue(func() map[string][]string {
	under := map[string][]string{}
	for line := range strings.Lines(suffixFile) {
		if line[0] == '#' {
			continue
		}
		suffix := strings.TrimSpace(line)
		for domain := suffix; domain != ""; domain = hostindex.Parent(domain) {
			under[domain] = append(under[domain], suffix)
		}
	}
	return under
})

// mayBeOpenToStrangers is false of a domain with no public suffix at it or below it.
func mayBeOpenToStrangers(domain string) bool {
	parent := hostindex.Parent(domain)
	under := suffixesUnder()
	return parent == "" || under[domain] != nil || under["*."+parent] != nil
}

const stranger = "stranger"

// StrangersMessage takes the results of [StrangersHost].
const StrangersMessage = "anyone can register a name under %s, such as %s; write each host that you own"

func (s *subject) openToStrangers() string {
	if s.Deny || s.App || s.Place != entry.OnHost {
		return ""
	}
	suffix, example := StrangersHost(s.Host)
	if example == "" {
		return ""
	}
	return fmt.Sprintf(StrangersMessage, suffix, example)
}

// StrangersHost returns a name that a glob matches and that anyone can register, and its public suffix.
// It returns "" if it knows none, and for a glob that ends in a star.
func StrangersHost(g hostglob.Glob) (suffix, example string) {
	if g.Scope == hostindex.Self || g.Key == "" {
		return "", ""
	}
	// Fast path: the public suffix list is slow, and most domains have no suffix at or below them.
	if !mayBeOpenToStrangers(g.Key) {
		return "", ""
	}
	suffix, example = strangerAtDomain(g)
	if example == "" {
		suffix, example = strangerBelowDomain(g)
	}
	return suffix, example
}

// strangerAtDomain returns a stranger's host, if the glob ends in a public suffix.
func strangerAtDomain(g hostglob.Glob) (suffix, example string) {
	domain := g.Key
	if !hostname.OpenToStrangers(domain) {
		return "", ""
	}
	labels := slices.Clone(g.AsLabels())
	deep := slices.Index(labels, star.AnySegments)
	if deep >= 0 && !hostname.IsSuffix(domain) { // only the names below it are suffixes, as under "np"
		labels = slices.Insert(labels, deep, star.Any)
	}
	return domain, fill(labels, stranger)
}

// strangerBelowDomain returns a stranger's host, if the stars of the glob take in a public suffix.
func strangerBelowDomain(glob hostglob.Glob) (suffix, example string) {
	glob.Labels = glob.AsLabels()
	for _, suffix := range suffixesUnder()[glob.Key] {
		for n := 1; n < len(glob.Labels); n++ {
			example = fill(glob.Labels[:n], stranger) + "." + strings.Replace(suffix, "*", stranger, 1)
			// A label that the entry spells out may well be its writer's own.
			takenByStar := strings.Contains(glob.Labels[n-1], star.Any) || glob.Labels[n-1] == star.AnySegments
			if takenByStar && glob.Match(example) {
				return suffix, example
			}
		}
	}
	return "", ""
}
