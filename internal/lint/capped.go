package lint

import "fmt"

const (
	maxCapped = 1000
	andMore   = "and %d more lines, from this one on"
)

// Capped keeps the first 1,000 findings, and counts the rest. The zero Capped is empty.
type Capped struct {
	kept     []Finding
	more     int
	moreFrom int // the line of the first that was not kept
}

// Add adds a finding. It asks for the message only if it keeps that.
func (c *Capped) Add(line int, message func() string) {
	if len(c.kept) < maxCapped {
		c.kept = append(c.kept, Finding{line, message()})
		return
	}
	if c.more == 0 {
		c.moreFrom = line
	}
	c.more++
}

// Findings returns those that were kept, and then one that counts the rest, if there are more.
func (c *Capped) Findings() []Finding {
	if c.more == 0 {
		return c.kept
	}
	return append(c.kept, Finding{c.moreFrom, fmt.Sprintf(andMore, c.more)})
}

// CountCapped returns how many findings the result of [Capped.Findings] stands for.
func CountCapped(findings []Finding) int {
	if len(findings) <= maxCapped {
		return len(findings)
	}
	var more int
	_, _ = fmt.Sscanf(findings[maxCapped].Message, andMore, &more) // Findings wrote it
	return maxCapped + more
}
