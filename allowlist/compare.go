package allowlist

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/list/proof"
)

// A Diff is how two lists differ in the URLs that they allow.
type Diff struct {
	// Gained has URLs that only the later list allows, and Lost has URLs that only the earlier list
	// allows. Each has one example for every entry that makes such a difference, with no URL twice. The
	// examples for allow entries come first, in the order of the list, and then those for deny entries.
	Gained, Lost []string

	// Undecided means that the lists may differ in more than the examples show. Either a difference
	// could be neither shown nor ruled out, or it shows only in one of three uses: a check with a base
	// URL, [List.AllowOrigin], or a relative link.
	Undecided bool

	// Doubts says why Undecided is true. Each sentence starts with the entry that it is about.
	Doubts []string
}

// Compare finds the URLs that only one of two lists allows. It assumes that the lists are not wrapped
// in [urlclassifier.Tolerate].
//
// Compare does not try sample URLs. If Gained is empty and Undecided is false, it has proved that after
// allows nothing that before refuses. The proof covers [List.Check], [List.AllowOrigin], every base
// URL, and relative links.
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
