package rulefile

import (
	"slices"
	"strings"
)

// sampleSize is how many lines with rules or titles are read before the separator and the
// header are detected.
const sampleSize = 32

// detectDialect finds the separator and the header from the sample, and then reads it.
func (c *csvReader) detectDialect() {
	separators := []byte{',', ';', '\t'}
	if len(c.sample) > 0 {
		hint := strings.ToLower(strings.Trim(c.sample[0].Text, "\" \u00a0"))
		if rest, ok := strings.CutPrefix(hint, "sep="); ok && len(rest) == 1 {
			separators, c.sample = []byte(rest), c.sample[1:]
		}
	}
	c.width = len(c.layout.Columns)
	for i := range c.width {
		c.places = append(c.places, i)
	}
	if !c.findHeader(separators) {
		c.separator = slices.MaxFunc(separators, func(a, b byte) int { return c.score(a) - c.score(b) })
	}
	for _, line := range c.sample {
		c.read(line)
	}
	c.sample = nil
}

// score counts the lines of the sample that a separator makes rules of.
func (c *csvReader) score(separator byte) (n int) {
	for _, line := range c.sample {
		cells, _ := splitRow(nil, line.Text, separator)
		if c.isRule(cells) && !isComment(line.Text, nil) {
			n++
			if len(cells) <= c.width {
				n++
			}
		}
	}
	return n
}

func (c *csvReader) findHeader(separators []byte) bool {
	for _, line := range c.sample {
		for _, separator := range separators {
			cells, _ := splitRow(nil, line.Text, separator)
			if places, ok := c.layout.header(cells); ok && !isComment(line.Text, cells) {
				c.separator, c.headerLine, c.places, c.width = separator, line.Number, places, len(cells)
				c.header = cells
				return true
			}
		}
	}
	return false
}
