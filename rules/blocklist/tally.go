package blocklist

import (
	"errors"
	"fmt"

	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// Published lists hold a few lines that we cannot use. A file that holds mostly such lines is
// something else, and to load the rest would leave its user unprotected without knowing it.

// A tally counts the lines of one file.
type tally struct {
	used, skipped int
	byFormat      [formats]int // how many of the skipped lines point to each
	first         string       // the first skipped line, with why
}

// count counts a line. One that is neither used nor skipped, such as "::1 localhost", is no rule.
func (t *tally) count(used bool, number int, text string, err error) {
	if used {
		t.used++
	}
	if used || err == nil {
		return
	}
	t.skipped++
	if t.first == "" {
		t.first = fmt.Sprintf("line %d: %s: %v", number, redact.Quote(text), err)
	}
	if line, ok := errors.AsType[*foreignLine](err); ok {
		t.byFormat[line.format]++
	}
}

// check returns an error if the skipped lines are most of the rules.
func (t *tally) check() error {
	if t.skipped <= t.used {
		return nil
	}
	return fmt.Errorf("%d of its %d rules cannot be used, and it seems to be %s; the first is in %s", t.skipped, t.skipped+t.used, seemsToBe[t.guess()], t.first)
}

func (t *tally) guess() format {
	isMost := func(n int) bool { return 2*n > t.skipped }
	for f := range formats {
		if isMost(t.byFormat[f]) {
			return f
		}
	}
	if isMost(t.byFormat[browserFilter] + t.byFormat[expressions]) { // a browser's list has both
		return browserFilter
	}
	// A page may be mostly scripts and styles, and a short zone or configuration mostly its header.
	for _, f := range [...]format{html, rpz, unbound} {
		if t.byFormat[f] > 0 {
			return f
		}
	}
	return unknown
}
