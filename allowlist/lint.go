package allowlist

import (
	"cmp"
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/list/proof"
	"github.com/urlclassifier/urlclassifier/internal/list/review"
)

// A Finding is an entry that is valid but probably not what its writer meant.
type Finding struct {
	Line    int    // in the file, or else the entry's place in the list, from 1; 0 for the list as a whole
	Entry   string // as it was written; "" for the list as a whole
	Message string // what is wrong, and what to write
}

// Lint finds the entries that do not do what they seem to, such as "!/admin/{id}" and
// "*.github.io", and those that change nothing, such as duplicates and misspelt deny entries.
// Removing all the entries that it says to remove leaves a list that allows the same URLs,
// also with a base, as origins and as relative links.
func (l List) Lint() (findings []Finding) {
	x := l.index()
	remarks := slices.AppendSeq(proof.Lint(x), review.Findings(x))
	slices.SortStableFunc(remarks, func(a, b index.Remark) int { return cmp.Compare(a.ID, b.ID) })
	if !x.HasAllowEntry() {
		findings = append(findings, Finding{Message: "the list has no allow entry, so it allows nothing; add what it should allow"})
	}
	for _, remark := range remarks {
		findings = append(findings, Finding{x.Line(remark.ID), x.Text(remark.ID), remark.Message})
	}
	return findings
}
