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
// The patterns of a key are searched at once, so only those whose start fits a host cost time.
// Nearly every host reaches those under the root or a top-level name, so they have a table of
// their own, behind a filter that most hosts do not pass.

// A nameRule is a rule on hosts alone.
type nameRule struct {
	key        string
	scope      hostindex.Scope
	patterns   []string // none if the key and the scope say all
	rank       rank
	precedence precedence
}

// A table has rules whose number is their line, and whose data is their form.
type table struct {
	ruletable.Table
	top rank // the highest of any rule
}

type names struct {
	keyed, filtered table
	filter          star.Filter // of the patterns in filtered
	forms           []*form
}

// find raises best to the rule of the highest rank that covers a host.
func (n *names) find(host string, isAddress bool, best *match) {
	n.search(&n.keyed, host, isAddress, best)
	// Fast path: skip the table if it has no higher rank, or if the filter rules the host out.
	if best.rank < n.filtered.top && n.filter.MayMatch(host) {
		n.search(&n.filtered, host, isAddress, best)
	}
	if best.rank == handBack {
		n.findAsDnsmasq(&n.keyed, host, isAddress, best)
		n.findAsDnsmasq(&n.filtered, host, isAddress, best)
	}
}

// findAsDnsmasq is for a host that only blocks and exceptions of dnsmasq cover. It sets best to the
// rule that dnsmasq would follow. The longer domain wins, so "server=/a.example/#" leaves
// "address=/ads.a.example/#" in force. On the same domain, the higher precedence wins.
func (n *names) findAsDnsmasq(t *table, host string, isAddress bool, best *match) {
	t.FindHost(host, isAddress, func(key, rules string, depth hostindex.Scope) bool {
		return t.FindRule(key, rules, host, func(rule ruletable.Rule) bool {
			f := n.forms[rule.Data]
			if !f.scope.Covers(depth) {
				return false
			}
			// dnsmasq has no patterns and looks up no addresses, so its exceptions lift neither.
			cannotBeLifted := f.rank == block && (rule.Pattern != "" || isAddress)
			winsTie := key == best.key && f.precedence > n.forms[best.rule.Data].precedence
			if cannotBeLifted || winsTie || len(key) > len(best.key) {
				*best = match{rank: f.rank, key: key, rule: rule}
			}
			return cannotBeLifted
		})
	})
}

func (n *names) search(t *table, host string, isAddress bool, best *match) {
	t.FindHost(host, isAddress, func(key, rules string, depth hostindex.Scope) bool {
		return t.FindRule(key, rules, host, func(rule ruletable.Rule) bool {
			f := n.forms[rule.Data]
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
	read                      formList // of all rules, also those that are not kept

	// The rules that $badfilter cancels.
	cancelled     map[adblockRule]bool
	cancelledKeys map[string]bool // so that no other rule need be read again
}

// add adds a rule with its place and text. Shared says that other rules have the same text.
func (b *namesBuilder) add(r nameRule, file, line int, text string, shared bool) {
	f := form{file: uint32(file), scope: r.scope, rank: r.rank, precedence: r.precedence, before: text}
	if !shared {
		f.setText(text, r.key)
	}
	rule := ruletable.Rule{Number: uint32(line), Data: b.read.placeOf(f)}
	if r.patterns == nil {
		b.keyedRules.Add(r.key, rule)
		b.keyed.top = max(b.keyed.top, r.rank)
	}
	isNearRoot := !strings.Contains(r.key, ".")
	for _, pattern := range r.patterns {
		rules, t := &b.keyedRules, &b.keyed
		// Fast path: both tables give the same answer, but few hosts reach the filtered one.
		if isNearRoot && b.filter.Add(pattern) {
			rules, t = &b.filteredRules, &b.filtered
		}
		rule.Pattern = pattern
		rules.Add(r.key, rule)
		t.top = max(t.top, r.rank)
	}
}

func (b *namesBuilder) cancel(r adblockRule) {
	if b.cancelled == nil {
		b.cancelled = map[adblockRule]bool{}
		b.cancelledKeys = map[string]bool{}
	}
	r.badfilter = false
	b.cancelled[r] = true
	key, isPlainException := r.plainException()
	if !isPlainException {
		key = r.nameRule().key
	}
	b.cancelledKeys[key] = true
}

// build leaves out the rules that decide nothing, and the forms that only those have. A $badfilter
// may stand before or after its rule, so only now is it known which rules are left.
func (b *namesBuilder) build() names {
	places := make([]uint32, len(b.read.forms)) // of each in b.forms, from 1; 0 if it is not there
	buildTable := func(rules *ruletable.Builder) ruletable.Table {
		var seen effects
		return rules.BuildRevised(func(key string, rule ruletable.Rule) (_ ruletable.Rule, keep bool) {
			f := b.read.forms[rule.Data]
			if b.isCancelled(key, f) || seen.repeats(key, effect{rule.Pattern, f.scope, f.rank, f.precedence}) {
				return rule, false
			}
			if places[rule.Data] == 0 {
				b.forms = append(b.forms, f)
				places[rule.Data] = uint32(len(b.forms))
			}
			rule.Data = places[rule.Data] - 1
			return rule, true
		})
	}
	b.keyed.Table = buildTable(&b.keyedRules)
	b.filtered.Table = buildTable(&b.filteredRules)
	return b.names
}

func (b *namesBuilder) isCancelled(key string, f *form) bool {
	// Fast path: most rules have no $badfilter on their key.
	if !b.cancelledKeys[key] {
		return false
	}
	text := f.text(key)
	if !f.rank.blocks() { // in a file of exceptions, the line need not have its "@@"
		text = "@@" + strings.TrimPrefix(text, "@@")
	}
	if shapeOf(text) != adblockLine {
		return false
	}
	r, _ := parseAdblock(text) // with an error it has no name, and so is not among the cancelled
	return b.cancelled[r]
}

// An effect is what a rule does under its key. Of the rules with the same effect, the first decides.
type effect struct {
	pattern    string
	scope      hostindex.Scope
	rank       rank
	precedence precedence
}

// effects holds those of the rules under one key.
type effects struct {
	key    string
	first  effect
	others map[effect]bool // nil for most keys, which have one rule
}

// repeats reports whether an earlier rule under the key had the effect. It must get the rules key by key.
func (s *effects) repeats(key string, e effect) bool {
	if key != s.key {
		*s = effects{key: key, first: e}
		return false
	}
	if e == s.first || s.others[e] {
		return true
	}
	if s.others == nil {
		s.others = map[effect]bool{}
	}
	s.others[e] = true
	return false
}
