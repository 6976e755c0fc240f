package blocklist

import (
	"sort"
	"strconv"

	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
)

// A rank says which of the rules that cover a host decides: the highest.
type rank uint8

const (
	noRule rank = iota
	block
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
	written := u.HostKey()
	if !u.Is(parsed.App | parsed.Address) {
		return l.blocksAs(u, written, false, by)
	}
	// As for a veto, an app's host is also read as the internet reads it, and a NAT64 address
	// as the IPv4 address that it reaches.
	internet, isAddress := u.InternetHost()
	if l.blocksAs(u, internet, isAddress, by) {
		return true
	}
	if written != internet && l.blocksAs(u, written, false, by) {
		return true
	}
	addr := u.InternetAddr()
	return addr.Is6() && l.blocksAs(u, iprange.Reached(addr).String(), true, by)
}

// blocksAs is blocks for one reading of the host.
func (l *List) blocksAs(u *parsed.URL, host string, isAddress bool, by *match) bool {
	*by = match{}
	l.names.find(host, isAddress, by)
	if by.rank == noRule && l.paths.Len() > 0 { // any rule on the name ranks as high as these, or higher
		by.id, by.inPaths = l.deniedPath(u)
		return by.inPaths
	}
	return by.rank.blocks()
}

func (l *List) deniedPath(u *parsed.URL) (by index.ID, denied bool) {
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
	f := &l.names.forms[m.rule.Data]
	return l.files[f.file].name + ", line " + strconv.Itoa(int(m.rule.Number)) + ": " + f.text(m.key)
}
