package blocklist

import (
	"sort"
	"strconv"

	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/match/spelling"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
)

// A rank says which of the rules that cover a host decides: the highest.
type rank uint8

const (
	noRule rank = iota
	block
	handBack // the exception of dnsmasq, which gives way to a more specific block
	exception
	importantBlock
	importantException
)

func (r rank) blocks() bool { return r == block || r == importantBlock }

// A match is the rule that decides.
type match struct {
	rank rank

	inPaths bool
	id      index.ID // if inPaths

	key  string // else
	rule ruletable.Rule
}

// blocks reports whether the list blocks u, and sets by to the rule that does. It does not ask
// whether u is valid: the classifier that allowed it may tolerate more than we would.
func (l *List) blocks(u *parsed.URL, by *match) bool {
	if !u.HasHost() {
		return false
	}
	// Fast path: most hosts have one spelling.
	if spelling.IsPlainName(u) {
		return l.blocksAs(u, u.HostKey(), false, by)
	}
	for _, host := range spelling.Of(u) {
		if l.blocksAs(u, host.Key(), host.IsAddress(), by) {
			return true
		}
	}
	return false
}

// blocksAs is blocks for one spelling of the host. An exception lifts only the blocks on that spelling.
func (l *List) blocksAs(u *parsed.URL, host string, isAddress bool, by *match) bool {
	*by = match{}
	l.names.find(host, isAddress, by)
	// A rule on the host ranks as high as one on a path or a range, or higher. But dnsmasq's
	// exception is about looking up names, so it lifts no rule on a path or a range.
	pathsMayDecide := by.rank == noRule || by.rank == handBack
	// Fast path: most lists have no path or range.
	if pathsMayDecide && l.paths.Len() > 0 {
		by.id, by.inPaths = l.deniedPath(u)
		return by.inPaths
	}
	return by.rank.blocks()
}

func (l *List) deniedPath(u *parsed.URL) (by index.ID, denied bool) {
	// Fast path: most URLs have one reading, which need not be copied.
	if !u.HasTwoReadings() {
		return l.paths.DeniedBy(u)
	}
	for _, reading := range u.Readings() { // the classifier that allowed it may have taken either
		by, denied = l.paths.DeniedBy(&reading)
		if denied {
			break
		}
	}
	return by, denied
}

// describe returns the file, the line and the text of a rule.
func (l *List) describe(m *match) string {
	if m.inPaths {
		after := sort.Search(len(l.files), func(i int) bool { return l.files[i].firstID > m.id })
		return l.files[after-1].name + ", " + l.paths.Describe(m.id)
	}
	f := l.names.forms[m.rule.Data]
	return l.files[f.file].name + ", line " + strconv.Itoa(int(m.rule.Number)) + ": " + f.text(m.key)
}
