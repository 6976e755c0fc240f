package allowlist

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/list/proof"
)

// A Diff is how two lists differ in the URLs that they allow.
type Diff struct {
	// Gained are URLs that pass only the later list's Check, and Lost those that pass only the
	// earlier one's. Each has an example for every entry that makes such a difference, and none
	// twice: first for the allow entries, then for the deny entries, in the order of their list.
	Gained, Lost []string

	// Undecided means that there may be more than the examples tell: a difference could be
	// neither shown nor ruled out, or it exists only with a base, as an origin or as a relative link.
	Undecided bool

	// Doubts say why it is Undecided: a sentence each, which starts with the entry.
	Doubts []string
}

// Compare decides whether two lists allow the same URLs, with nothing tolerated. It does not
// sample: an empty Gained with Undecided false is a proof that after allows nothing more than
// before, by Check, by AllowOrigin, under any base and as a relative link.
func Compare(before, after List) Diff {
	c := proof.Compare(before.index(), after.index())
	gains, losses := c.Gains(), c.Losses()
	d := Diff{Gained: gains.Examples, Lost: losses.Examples}
	for _, doubt := range slices.Concat(gains.Doubts, losses.Doubts) {
		d.Undecided = true
		d.Doubts = append(d.Doubts, doubt.Sentence)
	}
	return d
}
