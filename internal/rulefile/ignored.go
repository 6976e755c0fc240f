package rulefile

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// A header may have more columns than a layout knows. But if category rules have no column "groups", one
// of the others may hold the groups under another name. Then "1,Social,allow,staff" allows everyone.

// wordsOfNotes make up the names of columns that describe a rule, and do not say for whom it holds.
var wordsOfNotes = []string{
	"comment", "note", "remark", "description", "desc", "reason", "justification", "name", "title", "label",
	"id", "#", "no", "nr", "number", "ticket", "author", "date", "created", "added", "modified", "updated",
	"policy", "category", "last", "by", "at", "optional", "unnamed", "0", // as in "Created by" and pandas' "Unnamed: 0"
}

// IgnoredColumns reads a file of [CategoryRules], and returns a finding on each column that may hold its groups.
func IgnoredColumns(r io.Reader) (findings lint.Findings, err error) {
	c := &csvReader{layout: CategoryRules, bad: &BadRules{Format: "category"}}
	reported := map[int]bool{}
	c.rule = func(line int, _ []string) error {
		for place, cell := range c.cells {
			if !reported[place] && c.mayHoldGroups(place, cell) {
				reported[place] = true
				findings.Add(uint32(c.headerLine), ignoredColumn, c.describeColumn(place), redact.Quote(cell), line)
			}
		}
		return nil
	}
	err = readLines(r, c.bad, new(Quota), c.take, c.finish)
	return findings, err
}

const ignoredColumn = `%s is ignored, so each rule holds for everyone; if its values, such as %s in line %d, are groups of users, name it "groups", and if they are notes, name it "note"`

// mayHoldGroups reports whether a cell of a rule may be groups that are ignored.
func (c *csvReader) mayHoldGroups(place int, cell string) bool {
	hasGroups := c.places[groupsColumn] >= 0 // as every file with no header has
	if hasGroups || cell == "" {
		return false
	}
	name := c.header[place]
	isKnown := slices.Contains(c.places, place) || categoryColumn.isFallback(name)
	_, isNumber := WholeNumber(cell)
	isRowNumber := place == 0 && name == "" && isNumber // as pandas and R write them
	return !isKnown && !isRowNumber && !isNameOfNotes(name)
}

// isNameOfNotes takes a name in any letter case, in the plural, and after the word "rule". Each of its
// words must be known, because "login name" may hold groups where "name" does not.
func isNameOfNotes(name string) bool {
	name = strings.TrimPrefix(strings.ToLower(name), "rule")
	words := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune(" _-.:()", r) })
	isUnknown := func(word string) bool { return !slices.Contains(wordsOfNotes, strings.TrimSuffix(word, "s")) }
	return len(words) > 0 && !slices.ContainsFunc(words, isUnknown)
}

func (c *csvReader) describeColumn(place int) string {
	if c.header[place] == "" {
		return fmt.Sprintf("column %d, which has no name,", place+1)
	}
	return "the column " + redact.Quote(c.header[place])
}
