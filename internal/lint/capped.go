package lint

import (
	"fmt"
	"slices"
)

const maxCapped = 1000

// Capped keeps the first 1,000 findings, and counts the rest. The zero Capped is empty.
//
// It has functions where one would expect methods. A public type can then embed it, under an
// unexported alias, and so hand its count to the command without exporting anything.
type Capped struct {
	kept     []Finding
	more     int
	moreFrom int // the line of the first that was not kept
	unlisted int
}

// A Holder is a *Capped, or a pointer to a type that embeds a Capped.
type Holder interface{ capped() *Capped }

func (c *Capped) capped() *Capped { return c }

// AddCapped adds a finding. It asks for the message only if it keeps that.
func AddCapped(c *Capped, line int, message func() string) {
	if len(c.kept) < maxCapped {
		c.kept = append(c.kept, New(line, message()))
		return
	}
	if c.more == 0 {
		c.moreFrom = line
	}
	c.more++
}

// CountUnlisted adds a finding to the count alone. It is for one that the holder lists by itself.
func CountUnlisted(c *Capped) { c.unlisted++ }

// ListCapped returns, in a new slice, the findings that were kept, and then one that counts the
// rest, if there are more.
func ListCapped(c *Capped) []Finding {
	findings := slices.Clone(c.kept)
	if c.more == 0 {
		return findings
	}
	return append(findings, Finding{c.moreFrom, fmt.Sprintf("and %d more lines, from this one on", c.more)})
}

// CountCapped returns how many findings were added, whether they were kept or not.
func CountCapped(h Holder) int {
	c := h.capped()
	return len(c.kept) + c.more + c.unlisted
}
