package allowlist

import "github.com/urlclassifier/urlclassifier/internal/list/proof"

// A Diff is how two lists differ in the URLs that they allow.
type Diff struct {
	// Gained are URLs that only the later list allows, and Lost those that only the earlier one
	// does. Each has an example for every entry that makes a difference, and none twice: first
	// for the allow entries, then for the deny entries, in the order of their list.
	Gained, Lost []string

	// Undecided means that a difference could be neither shown nor ruled out, so there may be
	// more than the examples tell.
	Undecided bool
}

// Compare decides whether two lists allow the same URLs, read with no base and with nothing
// tolerated. It does not sample: an empty Gained with Undecided false is a proof that after allows
// nothing more than before. Its work is bounded, and past the bound the answer is Undecided.
func Compare(before, after List) Diff {
	c := proof.Compare(before.index(), after.index())
	gained, gainsUnsure := c.Gains()
	lost, lossesUnsure := c.Losses()
	return Diff{gained, lost, gainsUnsure || lossesUnsure}
}
