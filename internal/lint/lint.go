// Package lint holds the finding that the rule formats report. Released packages alias it,
// so its import path is part of their API.
package lint

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/invisible"
)

// A Finding is a rule that is valid but probably not what its writer meant.
type Finding struct {
	Line    int    // in the file, or the place in the list, from 1
	Message string // what is wrong, and the fix
}

func (f Finding) String() string { return fmt.Sprintf("line %d: %s", f.Line, f.Message) }

// New returns a finding whose message shows every invisible character as an escape.
func New(line int, message string) Finding { return Finding{line, invisible.Escape(message)} }

// Findings is a list of them.
type Findings []Finding

// Add appends a finding.
func (fs *Findings) Add(line uint32, format string, args ...any) {
	*fs = append(*fs, New(int(line), fmt.Sprintf(format, args...)))
}

// Sorted returns the findings in the order of their lines.
func (fs Findings) Sorted() []Finding {
	slices.SortStableFunc(fs, func(a, b Finding) int { return cmp.Compare(a.Line, b.Line) })
	return fs
}
