package allowlist

import "github.com/urlclassifier/urlclassifier/internal/list/proof"

// A Finding is an entry that is valid but probably not what its writer meant.
type Finding struct {
	Line    int    // in the file, or else the entry's place in the list, from 1; 0 for the list as a whole
	Entry   string // as it was written; "" for the list as a whole
	Message string // what is wrong, and what to write
}

// Lint finds duplicates, entries that the others make needless, allow entries that deny entries
// cancel whole, deny entries that deny nothing, a list with no allow entry, stars under a suffix
// where anyone can register, and entries that allow only the root of a host. Removing all the
// entries that it says to remove leaves a list that allows the same URLs, as [Compare] sees them.
func (l List) Lint() (findings []Finding) {
	for _, f := range proof.Lint(l.index()) {
		findings = append(findings, Finding(f))
	}
	return findings
}
