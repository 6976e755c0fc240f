package blocklist

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
)

// Rules on names go into rule tables. A rule's key is the domain in which all its hosts end,
// and a rule with stars or open ends also has a pattern for the whole host:
//
//	||ads.example^     under "ads.example", for it and all below
//	||ad*.example^     under "example", with "ad*.example" and "*.ad*.example"
//	||ads.             under the root, with "ads.*" and "*.ads.*"
//
// The patterns of a key are searched at once, so their number does not set the cost. But
// nearly every host reaches those under the root or a top-level name, so they have a table of
// their own, behind a filter that most hosts do not pass.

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

// A table has rules whose number is their line, and whose data is their form.
type table struct {
	ruletable.Table
	top rank // the highest of any rule
}

type names struct {
	keyed, filtered table
	filter          star.Filter // of the patterns in filtered
	forms           []form
}

// find raises best to the rule of the highest rank that covers a host.
func (n *names) find(host string, isAddress bool, best *match) {
	n.search(&n.keyed, host, isAddress, best)
	if best.rank < n.filtered.top && n.filter.MayMatch(host) {
		n.search(&n.filtered, host, isAddress, best)
	}
}

func (n *names) search(t *table, host string, isAddress bool, best *match) {
	t.FindHost(host, isAddress, func(key, rules string, depth hostindex.Scope) bool {
		return t.FindRule(key, rules, host, func(rule ruletable.Rule) bool {
			f := &n.forms[rule.Data]
			if f.rank > best.rank && f.scope.Covers(depth) {
				*best = match{rank: f.rank, key: key, rule: rule}
			}
			return best.rank >= t.top
		})
	})
}

type namesBuilder struct {
	names
	keyedRules, filteredRules ruletable.Builder
	places                    map[form]uint32 // of each of forms

	// The rules that $badfilter cancels.
	cancelled     map[adblockRule]bool
	cancelledKeys map[string]bool // so that no other rule need be read again
}

// add adds a rule with its place and text. Shared says that other rules have the same text.
func (b *namesBuilder) add(r nameRule, file, line int, text string, shared bool) {
	f := form{file: file, scope: r.scope, rank: r.rank, before: text}
	if !shared {
		f.before, f.after, f.aroundKey = strings.Cut(text, r.key)
	}
	rule := ruletable.Rule{Number: uint32(line), Data: b.placeOf(f)}
	if r.patterns == nil {
		b.keyedRules.Add(r.key, rule)
		b.keyed.top = max(b.keyed.top, r.rank)
	}
	isNearRoot := !strings.Contains(r.key, ".")
	for _, pattern := range r.patterns {
		rules, t := &b.keyedRules, &b.keyed
		if isNearRoot && b.filter.Add(pattern) {
			rules, t = &b.filteredRules, &b.filtered
		}
		rule.Pattern = pattern
		rules.Add(r.key, rule)
		t.top = max(t.top, r.rank)
	}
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
		b.cancelled = map[adblockRule]bool{}
		b.cancelledKeys = map[string]bool{}
	}
	r.badfilter = false
	b.cancelled[r] = true
	b.cancelledKeys[r.nameRule().key] = true
}

func (b *namesBuilder) build() names {
	b.keyed.Table = b.buildTable(&b.keyedRules)
	b.filtered.Table = b.buildTable(&b.filteredRules)
	return b.names
}

func (b *namesBuilder) buildTable(rules *ruletable.Builder) ruletable.Table {
	all := rules.Build(ruletable.SkipRepeats)
	if b.cancelled == nil {
		return all
	}
	// A $badfilter may stand before or after its rule, so only now is it known which are left.
	var kept ruletable.Builder
	for key, rule := range all.All() {
		if !b.isCancelled(key, rule) {
			kept.Add(key, rule)
		}
	}
	return kept.Build(ruletable.SkipRepeats)
}

func (b *namesBuilder) isCancelled(key string, rule ruletable.Rule) bool {
	if !b.cancelledKeys[key] {
		return false
	}
	text := b.forms[rule.Data].text(key)
	if shapeOf(text) != adblockLine {
		return false
	}
	r, _ := parseAdblock(text) // it has been read before
	return b.cancelled[r]
}
