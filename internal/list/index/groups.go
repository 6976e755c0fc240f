package index

import (
	"net/netip"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
)

// This file finds the keys that fit a URL. Each function calls found until it returns true,
// and those below eachGroup report whether it did.

// A group is the rules under one key that fits a URL.
type group struct {
	table      *ruletable.Table
	key, rules string
	depth      hostindex.Scope // of the host below the key; 0 if the key is no host
	denyOnly   bool            // the key fits only a reading of the URL that no allow entry may take
}

// eachGroup finds the groups of the host of u, the most specific first, and then those of its places.
func (x *Index) eachGroup(u *parsed.URL, found func(group) bool) {
	if u.HasHost() && x.eachHostGroup(u, found) {
		return
	}
	for i := range x.places {
		p := &x.places[i]
		if p.place.Holds(u) && found(group{table: &x.others, key: p.key, rules: p.rules}) {
			return
		}
	}
}

func (x *Index) eachHostGroup(u *parsed.URL, found func(group) bool) bool {
	written := u.HostKey()
	if !u.Is(parsed.App | parsed.Address) {
		return x.eachNameGroup(written, false, false, found)
	}
	// An allow entry takes an app's host as it is written, and a deny entry also as the internet reads it.
	internet, isAddress := u.InternetHost()
	if x.eachNameGroup(written, isAddress, u.HasOpaqueHost(), found) {
		return true
	}
	if internet != written && x.eachNameGroup(internet, isAddress, true, found) {
		return true
	}
	return isAddress && x.eachRangeGroup(u.InternetAddr(), !u.Is(parsed.Address), found)
}

func (x *Index) eachNameGroup(host string, isAddress, denyOnly bool, found func(group) bool) bool {
	stopped := x.names.FindHost(host, isAddress, func(key, rules string, depth hostindex.Scope) bool {
		anyHost := key == "" // "**" allows a host however it is spelt
		return found(group{&x.names, key, rules, depth, denyOnly && !anyHost})
	})
	if stopped || isAddress || x.patterns.Empty() {
		return stopped
	}
	return x.patterns.Find(host, func(k keyedRules) bool {
		return found(group{&x.others, k.key, k.rules, 0, denyOnly})
	})
}

func (x *Index) eachRangeGroup(addr netip.Addr, denyOnly bool, found func(group) bool) bool {
	if addr.Zone() != "" { // no entry can name a zone
		denyOnly = true
	}
	for _, length := range x.lengths {
		p, err := addr.Prefix(length)
		if err != nil {
			continue // the length is one of IPv6
		}
		var buffer [17]byte
		key := appendRangeKey(buffer[:0], p)
		rules := x.others.RulesOf(string(key))
		if rules != "" && found(group{&x.others, string(key), rules, 0, denyOnly}) {
			return true
		}
	}
	return false
}
