package allowlist

import (
	"cmp"
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/invisible"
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

// Lint finds two kinds of entry. The first kind does not do what it seems to, such as "!/admin/{id}" or
// "*.github.io". The second kind changes nothing, such as a duplicate or a misspelt deny entry.
//
// If you remove every entry that Lint says to remove, the list allows the same URLs as before. That
// also holds with any base URL, for [List.AllowOrigin], and for relative links.
func (l List) Lint() (findings []Finding) {
	x := l.index()
	remarks := slices.AppendSeq(proof.Lint(x), review.Findings(x))
	slices.SortStableFunc(remarks, func(a, b index.Remark) int { return cmp.Compare(a.ID, b.ID) })
	if !x.HasAllowEntry() {
		findings = append(findings, Finding{Message: "the list has no allow entry, so it allows nothing; add what it should allow"})
	}
	for _, remark := range remarks {
		findings = append(findings, Finding{x.Line(remark.ID), x.Text(remark.ID), invisible.Escape(remark.Message)})
	}
	return findings
}
