package proof

import (
	"cmp"
	"iter"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
)

// This file lists the URLs that a query must try: part by part, one value for each way in which
// the obstacles can tell values apart. If the obstacles cover all of them, they cover every URL
// of the wanted entries.

func (q *query) wanted() []*entry.Entry {
	if q.deny == nil {
		return []*entry.Entry{q.allow}
	}
	return []*entry.Entry{q.allow, q.deny}
}

// candidates yields URLs that the wanted entries cover and no obstacle does.
func (q *query) candidates() iter.Seq[string] {
	return func(yield func(string) bool) {
		for origin := range q.origins() {
			v := q.parse(origin.with("/a"))
			u := inspect.Open(&v)
			if q.budget.spend(len(q.obstacles) / 4); !u.Valid() { // such as a host that has grown too long
				q.unsure = true
				continue
			}
			if slices.ContainsFunc(q.wanted(), func(e *entry.Entry) bool {
				return !e.CoversOrigin(u) || u.Is(parsed.Opaque) && (e.Paths != nil || !e.CoversRest(u, ""))
			}) {
				q.unsure = q.unsure || origin.guessed
				continue
			}
			var obstacles []obstacle
			for _, o := range q.obstacles {
				if o.CoversOrigin(u) && (!u.Is(parsed.Opaque) || o.CoversRest(u, "")) {
					obstacles = append(obstacles, o)
				}
			}
			if slices.ContainsFunc(obstacles, func(o obstacle) bool { return o.Paths == nil }) {
				continue
			}
			for path := range q.paths(u, obstacles) {
				if !yield(origin.with(path)) {
					return
				}
			}
		}
	}
}

// An origin is what stands before the path of a URL.
type origin struct {
	text     string
	rootless bool // the path follows without its slash, as in "sms:1"
	guessed  bool // it stands for other origins too, which a wanted entry may cover though it does not cover this one
}

func (o origin) with(path string) string {
	if o.rootless {
		return o.text + path[len("/"):]
	}
	return o.text + path
}

func (q *query) origins() iter.Seq[origin] {
	return func(yield func(origin) bool) {
		name := q.allow.Schemes[0]
		switch q.allow.Place {
		case entry.OnSite:
			yield(origin{})
			return
		case entry.Hostless:
			yield(origin{text: name + ":"})
			return
		case entry.InData:
			yield(origin{text: "data:" + q.mediaType() + ",", rootless: true})
			return
		case entry.Anywhere:
			if !yield(origin{text: name + ":", rootless: true}) || !q.allow.App || !yield(origin{text: name + ":"}) {
				return
			}
		case entry.OnHost, entry.OnRange:
		}
		ports := q.ports()
		for host, guessed := range q.hosts() {
			for _, name := range q.allow.Schemes {
				for _, port := range ports {
					if name != "" && (q.deny == nil || q.deny.CoversScheme(name)) && !yield(origin{text: name + "://" + host + port, guessed: guessed}) {
						return
					}
				}
			}
		}
	}
}

// mediaType returns the least that the wanted entries demand of a type, so that an obstacle which
// covers it covers them all.
func (q *query) mediaType() string {
	t := mediatype.Type{Essence: q.allow.Media.Essence}
	for _, e := range q.wanted() {
		if strings.HasSuffix(t.Essence, "*") && e.Place == entry.InData && !strings.HasSuffix(e.Media.Essence, "*") {
			t.Essence = e.Media.Essence
		}
		t.Parameters = append(t.Parameters, e.Media.Parameters...)
	}
	if major, open := strings.CutSuffix(t.Essence, "*"); open {
		t.Essence = major + "a"
		for slices.ContainsFunc(q.obstacles, func(o obstacle) bool { return o.Media.Essence == t.Essence }) {
			t.Essence += "a"
		}
	}
	return t.String()
}

// ports returns the port that a wanted entry names, or else the default and one that no obstacle names.
func (q *query) ports() []string {
	for _, e := range q.wanted() {
		if !e.AnyPort && e.Port == 0 {
			return []string{""}
		} else if !e.AnyPort {
			return []string{":" + strconv.Itoa(int(e.Port))}
		}
	}
	other := uint16(8080)
	for slices.ContainsFunc(q.obstacles, func(o obstacle) bool { return o.Port == other }) {
		other++
	}
	return []string{"", ":" + strconv.Itoa(int(other))}
}

// hosts yields hosts, and whether each is a guess.
func (q *query) hosts() iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		wanted := q.wanted()
		if i := slices.IndexFunc(wanted, func(e *entry.Entry) bool { return e.Scope == hostindex.Self }); i >= 0 {
			yield(wanted[i].Host.Key, false)
			return
		}
		if slices.ContainsFunc(wanted, func(e *entry.Entry) bool { return e.Place == entry.OnRange }) {
			for _, addr := range q.addresses() {
				if !yield(hostname.Bracket(addr.String()), false) {
					return
				}
			}
			return
		}
		// Any host includes the addresses, but what covers all names covers those too.
		if !slices.ContainsFunc(wanted, func(e *entry.Entry) bool { return e.Place == entry.OnHost && !e.IsAnyHost() }) && !yield("example.com", false) {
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
	return append(underSuffixesOf(q.deny, cmp.Or(domain, "com")), withSuffix(q.deny, below...))
}

func (q *query) names(deny *entry.Entry, filled bool) iter.Seq[string] {
	a := automaton{grammar: hostName, budget: q.budget}
	follow := func(e *entry.Entry, wanted bool) {
		if e != nil && e.Place == entry.OnHost && !e.IsAnyHost() {
			a.tracks = append(a.tracks, track{tokens: tokenize(e.Host.AsLabels(), filled && wanted, !e.Deny), wanted: wanted})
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
		if e.Place == entry.OnRange {
			for _, p := range e.Ranges() {
				addrs = append(addrs, p.Addr())
			}
		}
	}
	for _, o := range slices.Backward(q.obstacles) { // what follows the latest is the likeliest to be free
		if o.Place == entry.OnRange {
			for _, p := range o.Ranges() {
				if next := iprange.Last(p).Next(); next.IsValid() {
					addrs = append(addrs, next)
				}
			}
		}
	}
	// Where one range follows another, the address between them would be tried in vain for each scheme and port.
	taken := make(map[netip.Addr]bool, len(q.obstacles))
	for _, o := range q.obstacles {
		if o.Place == entry.OnRange && o.AnyPort && o.Paths == nil && (o.Schemes[0] == "" || o.Schemes == q.allow.Schemes) {
			taken[o.Host.Range.Addr()] = true
		}
	}
	q.budget.spend(len(q.obstacles))
	return slices.DeleteFunc(addrs, func(addr netip.Addr) bool { return taken[addr] })
}
