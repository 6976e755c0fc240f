package rulefile

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A Column is one that a CSV file of rules has.
type Column struct {
	Names    []string // in a header, in lower case; the first is the documented one
	Fallback string   // a name that counts only if no column has one of the others
	Optional bool
}

// A Layout describes a CSV file of rules. Without a header, the columns stand in
// this order.
type Layout struct {
	Columns []Column
	// IsRule reports whether a first cell looks like the start of a rule. It keeps
	// a rule from being taken for a title, and tells which separator is in use.
	IsRule func(firstCell string) bool
}

// ReadCSV hands each rule of r to rule, as trimmed cells in the order of the
// layout. It reuses the slice. If any rule is bad, the error is a *BadRules.
func ReadCSV(r io.Reader, format string, layout Layout, quota *Quota, rule func(number int, cells []string) error) error {
	c := &csvReader{layout: layout, rule: rule, bad: &BadRules{Format: format}}
	return readLines(r, c.bad, quota, c.take, c.finish)
}

type csvReader struct {
	layout Layout
	rule   func(int, []string) error
	bad    *BadRules

	sample     []Line
	sampled    int      // how many lines of the sample are no comments
	separator  byte     // 0 while the sample is being taken
	headerLine int      // 0 if there is no header
	header     []string // the cells of that line
	places     []int    // for each column its cell in a row, or -1
	width      int      // how many cells a row may fill

	open         Line // a row whose quoted cell goes on in the next line
	cells, picks []string
}

func (c *csvReader) take(line Line) {
	if c.separator != 0 {
		c.read(line)
	} else if Trim(line.Text) != "" {
		if c.sample = append(c.sample, line); !isComment(line.Text, nil) {
			c.sampled++
		}
		if c.sampled == sampleSize {
			c.detectDialect()
		}
	}
}

func (c *csvReader) finish() {
	if c.separator == 0 {
		c.detectDialect()
	}
	if c.open.Number != 0 {
		c.bad.Add("line", c.open.Number, errUnclosed)
	}
}

func (c *csvReader) isRule(cells []string) bool { return len(cells) > 1 && c.layout.IsRule(cells[0]) }

// inRulePlace is isRule for the cell to which the header gives the layout's first column.
func (c *csvReader) inRulePlace(cells []string) bool {
	return len(cells) > max(1, c.places[0]) && c.layout.IsRule(cells[c.places[0]])
}

// isComment reports whether a row starts with "#", in quotes or not. A first cell
// of "#" alone before others heads a column of row numbers instead.
func isComment(text string, cells []string) bool {
	if len(cells) > 1 && cells[0] == "#" && cells[1] != "" {
		return false
	}
	text = strings.TrimPrefix(Trim(text), `"`)
	return strings.HasPrefix(text, "#") && !startsWithCellError(text)
}

// startsWithCellError reports whether text starts with what a spreadsheet writes for a failed
// formula, such as "#N/A" or "#REF!". That is a damaged rule, and no comment.
func startsWithCellError(text string) bool {
	if end := strings.IndexAny(text, "\",;\t"); end >= 0 {
		text = text[:end]
	}
	name := strings.TrimRight(text[len("#"):], "!?")
	marked := name == "N/A" || name == "NV" || len(name) == len(text)-len("#!")
	return marked && name != "" && name == strings.ToUpper(name) && !strings.Contains(name, " ")
}

func (c *csvReader) read(line Line) {
	if c.open.Number != 0 {
		line = Line{Number: c.open.Number, Text: c.open.Text + "\n" + line.Text}
		c.open = Line{}
	} else if line.Number != c.headerLine && isComment(line.Text, nil) {
		c.bad.Add("line", line.Number, c.checkComment(line))
		return
	}
	var err error
	c.cells, err = splitRow(c.cells[:0], line.Text, c.separator)
	switch {
	case line.Number < c.headerLine:
		if c.isRule(c.cells) || c.inRulePlace(c.cells) {
			c.bad.Add("line", line.Number, fmt.Errorf("this rule is above the header in line %d; move it below", c.headerLine))
		}
	case errors.Is(err, errUnclosed) && len(line.Text) <= maxRuleLine && strings.Count(line.Text, "\n") < maxCellLines:
		c.open = line
	case err != nil:
		c.bad.Add("line", line.Number, err)
	default:
		c.bad.Add("line", line.Number, c.row(line.Number, c.cells))
	}
}

// checkComment refuses a comment that may as well be a rule whose note starts with "#".
func (c *csvReader) checkComment(line Line) error {
	if line.Number < c.headerLine || slices.Contains(c.places, 0) {
		return nil
	}
	if cells, _ := splitRow(nil, line.Text, c.separator); c.inRulePlace(cells) {
		return errors.New(`this is a comment, or a rule whose first cell starts with "#"; remove the line or the "#"`)
	}
	return nil
}

func (c *csvReader) row(number int, cells []string) error {
	if number == c.headerLine {
		return c.layout.checkHeader(cells, c.places)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) == 0 {
		return nil
	}
	if len(cells) > c.width {
		return fmt.Errorf("the row has %d cells, not %d; put quotes around a cell that holds %q, or name every column in a header like %q",
			len(cells), c.width, c.separator, c.layout.example())
	}
	if c.headerLine == 0 && len(cells) > 1 && !c.isRule(cells) && c.layout.IsRule(cells[1]) {
		return fmt.Errorf("the columns seem to be in another order; write a row as %q, or name them in a header", c.layout.example())
	}
	c.picks = c.picks[:0]
	for i, place := range c.places {
		cell := ""
		if place >= 0 && place < len(cells) {
			cell = cells[place]
		}
		switch column := c.layout.Columns[i]; {
		case cell == "" && !column.Optional:
			return fmt.Errorf("the %s is missing; write a row as %q", column.Names[0], c.layout.example())
		case strings.IndexByte(cell, '\n') >= 0:
			return fmt.Errorf("the %s runs over several lines; close its quote", column.Names[0])
		}
		c.picks = append(c.picks, cell)
	}
	first, second := c.layout.Columns[0], c.layout.Columns[1]
	namesSecond := second.is(c.picks[1]) || second.isFallback(c.picks[1])
	if c.headerLine != 0 && first.is(c.picks[0]) && namesSecond {
		return nil // the header again, where two exports were joined
	}
	return c.rule(number, c.picks)
}
