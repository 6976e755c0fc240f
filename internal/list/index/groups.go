package index

import (
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/match/spelling"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
)

// This file finds the keys that fit a URL. Each function calls found until it returns true,
// and those for a host report whether it did.

// A group is the rules under one key that fits a URL.
type group struct {
	table      *ruletable.Table
	key, rules string
	depth      hostindex.Scope // of the host below the key; 0 if the key is no host
	denyOnly   bool            // the key fits only a reading of the URL that no allow entry may take
}

// eachGroup finds the groups of the host of u, the most specific first, and then those of its places.
func (x *Index) eachGroup(u *parsed.URL, found func(group) bool) {
	if x.eachHostGroup(u, found) {
		return
	}
	x.eachPlaceGroup(u, found)
}

func (x *Index) eachPlaceGroup(u *parsed.URL, found func(group) bool) {
	for i := range x.places {
		p := &x.places[i]
		if p.place.Holds(u) && found(group{table: &x.others, key: p.key, rules: p.rules}) {
			return
		}
	}
}

func (x *Index) eachHostGroup(u *parsed.URL, found func(group) bool) bool {
	if !u.HasHost() {
		return false
	}
	written := u.HostKey()
	// Fast path: most hosts have one spelling.
	if spelling.IsPlainName(u) {
		return x.eachNameGroup(written, false, false, found)
	}
	// An allow entry takes the host only as it is written, and a deny entry in every spelling.
	hosts := spelling.Of(u)
	isAddress := hosts[0].IsAddress() // then no star takes it, however an app's URL writes it
	if x.eachNameGroup(written, isAddress, !entry.MayAllowByName(u), found) {
		return true
	}
	for _, host := range hosts {
		stopped := false
		switch {
		case host.IsAddress():
			stopped = x.eachRangeGroup(&host, found)
		case host.Key() != written:
			stopped = x.eachNameGroup(host.Key(), false, true, found)
		}
		if stopped {
			return true
		}
	}
	return false
}

func (x *Index) eachNameGroup(host string, isAddress, denyOnly bool, found func(group) bool) bool {
	stopped := x.names.FindHost(host, isAddress, func(key, rules string, depth hostindex.Scope) bool {
		anyHost := key == "" // "**" allows a host however it is spelt
		return found(group{&x.names, key, rules, depth, denyOnly && !anyHost})
	})
	if stopped || isAddress { // no star in a name takes an address
		return stopped
	}
	// Fast path: most lists have no glob with inner stars.
	if x.patterns.Empty() {
		return false
	}
	return x.patterns.Find(host, func(k keyedRules) bool {
		return found(group{&x.others, k.key, k.rules, 0, denyOnly})
	})
}

func (x *Index) eachRangeGroup(host *spelling.Host, found func(group) bool) bool {
	denyOnly := !entry.MayAllowByRange(host)
	for key := range x.ranges.Holding(host.Addr) {
		if found(group{&x.others, key, x.others.RulesOf(key), 0, denyOnly}) {
			return true
		}
	}
	return false
}
