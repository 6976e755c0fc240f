package example

import (
	"net/netip"
	pathpkg "path"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// This file makes the values at the edge of a deny rule: what it denies, other spellings of that, and the
// neighbours that a wider rule would deny too.

// nearHosts returns hosts that a glob denies, and then the spellings and the neighbours of the first.
func nearHosts(g hostglob.Glob) []string {
	hosts := Hosts(g)
	if isAnyHost(g) { // these hosts only stand in, and their neighbours belong to strangers
		return hosts
	}
	host := hosts[0]
	if !hostname.IsAddress(host) {
		hosts = append(hosts, "www."+host, strings.ToUpper(host), host+".")
		for _, c := range hostChanges {
			hosts = append(hosts, c.to(host))
		}
		return distinct(hosts)
	}
	last := host
	if g.Range.IsValid() {
		last = addressText(iprange.Last(g.Range))
	}
	before, after := nextAddress(host, netip.Addr.Prev), nextAddress(last, netip.Addr.Next)
	return distinct(append(hosts, before, after, asMapped(host), behindNAT64(host), asOneNumber(host)))
}

// nearPaths returns denied paths, and then the spellings and the neighbours of the first.
func nearPaths(paths []string) []string {
	path := paths[0]
	stem := strings.TrimSuffix(path, "/")
	parent := path[:strings.LastIndexByte(path, '/')]
	ending := pathpkg.Ext(path)
	neighbours := []string{stem, parent, stem + "/", stem + "/a/b", stem + "x", "/a" + path, parent + "/a" + ending}
	spellings := []string{strings.ToUpper(path), stem + ";v=1", stem + "%2Fa", "/" + path, escapeLastLetter(path)}
	near := interleave([][]string{neighbours, spellings})
	// The rule may name one value where it should have a star. A digit keeps a number a number.
	for _, folder := range endGaps(path)[1:] {
		start := strings.TrimSuffix(folder.before, "/")
		near = append(near, start+"1"+path[len(start):])
	}
	return distinct(append(paths, slices.DeleteFunc(near, func(path string) bool { return path == "" })...))
}
