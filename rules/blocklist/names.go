package blocklist

import (
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
)

// Rules on names go into one rule table. A rule's key is the domain in which all its hosts end,
// and a rule with stars or open ends also has a pattern for the whole host:
//
//	||ads.example^     under "ads.example", for it and all below
//	||ad*.example^     under "example", with "ad*.example" and "*.ad*.example"
//	||ads.             under the root, with "ads.*" and "*.ads.*"
//
// The patterns of a key are searched at once, so their number does not set the cost.

// A nameRule is a rule on hosts alone.
type nameRule struct {
	key      string
	scope    hostindex.Scope
	patterns []string // none if the key and the scope say all
	rank     rank
}

// A form is all of a rule but its key, its pattern and its line. Most lines of a file share one,
// so the text of a rule costs nothing beside its key.
type form struct {
	file          int
	scope         hostindex.Scope
	rank          rank
	aroundKey     bool
	before, after string // the text around the key, or else all of it in before
}

func (f *form) text(key string) string {
	if !f.aroundKey {
		return f.before
	}
	return f.before + key + f.after
}

type names struct {
	table ruletable.Table // a rule's number is its line, its data its form, and its path its pattern
	forms []form
	top   rank // the highest of any rule
}

// find raises best to the rule of the highest rank that covers a host.
func (n *names) find(host string, isAddress bool, best *match) {
	n.table.FindHost(host, isAddress, func(key, rules string, depth hostindex.Scope) bool {
		return n.table.FindRule(key, rules, host, func(rule ruletable.Rule) bool {
			f := &n.forms[rule.Data]
			if f.rank > best.rank && f.scope.Covers(depth) {
				*best = match{rank: f.rank, key: key, rule: rule}
			}
			return best.rank == n.top
		})
	})
}

type namesBuilder struct {
	names
	rules  ruletable.Builder
	places map[form]uint32 // of each of forms

	// The rules that $badfilter cancels, under their keys.
	cancelled map[string][]adblockRule
}

// add adds a rule with its place and text. Shared says that other rules have the same text.
func (b *namesBuilder) add(r nameRule, file, line int, text string, shared bool) {
	f := form{file: file, scope: r.scope, rank: r.rank, before: text}
	at := strings.LastIndex(text, r.key)
	if at >= 0 && !shared {
		f.aroundKey = true
		f.before, f.after = text[:at], text[at+len(r.key):]
	}
	rule := ruletable.Rule{Number: uint32(line), Data: b.placeOf(f)}
	if r.patterns == nil {
		b.rules.Add(r.key, rule)
	}
	for _, rule.Path = range r.patterns {
		b.rules.Add(r.key, rule)
	}
	b.top = max(b.top, r.rank)
}

// placeOf returns the place of a form, which it adds if it is new.
func (b *namesBuilder) placeOf(f form) uint32 {
	last := len(b.forms) - 1
	if last >= 0 && b.forms[last] == f {
		return uint32(last)
	}
	place, known := b.places[f]
	if known {
		return place
	}
	if b.places == nil {
		b.places = map[form]uint32{}
	}
	// The text is part of a block of the file, which must not be kept.
	f.before, f.after = strings.Clone(f.before), strings.Clone(f.after)
	place = uint32(len(b.forms))
	b.places[f] = place
	b.forms = append(b.forms, f)
	return place
}

func (b *namesBuilder) cancel(r adblockRule) {
	if b.cancelled == nil {
		b.cancelled = map[string][]adblockRule{}
	}
	key := r.nameRule().key
	r.badfilter = false
	b.cancelled[key] = append(b.cancelled[key], r)
}

func (b *namesBuilder) build() names {
	b.table = b.rules.Build(ruletable.SkipRepeats)
	if b.cancelled == nil {
		return b.names
	}
	// A $badfilter may stand before or after its rule, so only now is it known which are left.
	var kept ruletable.Builder
	for key, rule := range b.table.All() {
		if !b.isCancelled(key, rule) {
			kept.Add(key, rule)
		}
	}
	b.table = kept.Build(ruletable.SkipRepeats)
	return b.names
}

func (b *namesBuilder) isCancelled(key string, rule ruletable.Rule) bool {
	if b.cancelled[key] == nil {
		return false
	}
	text := b.forms[rule.Data].text(key)
	if shapeOf(text) != adblockLine {
		return false
	}
	r, _ := parseAdblock(text) // it has been read before
	return slices.Contains(b.cancelled[key], r)
}
