package proof

import (
	"cmp"
	"iter"
	"net/netip"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// This file lists the hosts that a query must try. Names come from the automaton, and addresses
// from the edges of the ranges. Only the public suffix list, which is no glob, leaves a doubt.

// hosts yields hosts, and whether each is a guess.
func (q *query) hosts() iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		wanted := q.wanted()
		for _, e := range wanted {
			if e.Scope == hostindex.Self {
				yield(e.Host.Key, false)
				return
			}
		}
		if slices.ContainsFunc(wanted, isRange) {
			for _, addr := range q.addresses() {
				if !yield(hostname.Bracket(addr.String()), false) {
					return
				}
			}
			return
		}
		// Any host includes the addresses, but what covers all names covers those too.
		anyHost := !slices.ContainsFunc(wanted, limitsNames)
		if anyHost && !yield("example.com", false) {
			return
		}
		for _, deny := range q.denyVariants() {
			for _, filled := range [...]bool{true, false} {
				for name := range q.names(deny, filled) {
					if !yield(name, deny != q.deny) {
						return
					}
				}
			}
		}
	}
}

func isRange(e *entry.Entry) bool { return e.Place == entry.OnRange }

// writtenRanges returns the addresses that a URL can have for an entry on a range to cover it.
// A deny entry also covers those that reach its range.
func writtenRanges(e *entry.Entry) []netip.Prefix {
	if e.Deny {
		return iprange.Forms(e.Host.Range)
	}
	return []netip.Prefix{e.Host.Range}
}

func limitsNames(e *entry.Entry) bool { return e != nil && e.Place == entry.OnHost && !e.IsAnyHost() }

// denyVariants returns the wanted deny entry, as globs that an automaton can follow. For any public
// suffix, those are the suffixes of the allow entry's domain, and a guess at one below that domain.
func (q *query) denyVariants() []*entry.Entry {
	if q.deny == nil || !q.deny.Host.AnySuffix {
		return []*entry.Entry{q.deny}
	}
	domain := q.allow.Host.Key
	below := []string{star.Any, star.AnySegments}
	if domain != "" {
		below = append(below, strings.Split(domain, ".")...)
	}
	return append(underSuffixesOf(q.deny, cmp.Or(domain, "com")), withSuffix(q.deny, below))
}

// withSuffix returns an entry for any public suffix, narrowed to the given labels.
func withSuffix(e *entry.Entry, labels []string) *entry.Entry {
	narrowed := *e
	narrowed.Host.Labels = slices.Concat(e.Host.Labels, labels)
	narrowed.Host.AnySuffix = false
	return &narrowed
}

// underSuffixesOf returns an entry for any public suffix, narrowed to each that name ends in.
func underSuffixesOf(e *entry.Entry, name string) (variants []*entry.Entry) {
	for ; name != ""; name = hostindex.Parent(name) {
		if hostname.IsSuffix(name) {
			variants = append(variants, withSuffix(e, strings.Split(name, ".")))
		}
	}
	return variants
}

// names yields a name for each set of obstacles that can cover one of the wanted names.
func (q *query) names(deny *entry.Entry, filled bool) iter.Seq[string] {
	a := automaton{grammar: hostName, budget: q.budget}
	follow := func(e *entry.Entry, wanted bool) {
		if limitsNames(e) {
			tokens := tokenize(e.Host.AsLabels(), filled && wanted, !e.Deny)
			a.tracks = append(a.tracks, track{tokens: tokens, wanted: wanted})
		}
	}
	follow(q.allow, true)
	follow(deny, true)
	for _, o := range q.obstacles {
		follow(o.Entry, false)
	}
	return func(yield func(string) bool) {
		for text := range a.texts() {
			if !yield(strings.ReplaceAll(string(text[1:]), "/", ".")) {
				return
			}
		}
	}
}

// addresses returns the first address of each wanted range, and each at which an obstacle has just
// ended. Those outside the wanted ranges fall away later.
func (q *query) addresses() (addrs []netip.Addr) {
	for _, e := range q.wanted() {
		if isRange(e) {
			for _, p := range writtenRanges(e) {
				addrs = append(addrs, p.Addr())
			}
		}
	}
	// Where one range follows another, the address between them would be tried in vain for each scheme and port.
	taken := make(map[netip.Addr]bool, len(q.obstacles))
	for _, o := range slices.Backward(q.obstacles) { // what follows the latest is the likeliest to be free
		if !isRange(o.Entry) {
			continue
		}
		for _, p := range writtenRanges(o.Entry) {
			next := iprange.Last(p).Next()
			if next.IsValid() {
				addrs = append(addrs, next)
			}
		}
		everyScheme := o.Schemes[0] == "" || o.Schemes == q.allow.Schemes
		if everyScheme && o.AnyPort && !o.HasPath() {
			taken[o.Host.Range.Addr()] = true
		}
	}
	q.budget.spend(len(q.obstacles))
	return slices.DeleteFunc(addrs, func(addr netip.Addr) bool { return taken[addr] })
}
