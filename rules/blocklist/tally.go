package blocklist

import (
	"errors"
	"fmt"

	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// Published lists hold a few lines that we cannot use. A file that holds mostly such lines is
// something else, and to load the rest would leave its user unprotected without knowing it.

var errEncoding = errors.New("the line is not text in UTF-8")

// A tally counts the lines of one file.
type tally struct {
	used, skipped int

	// How many of the skipped lines point to each kind of file.
	markup, binary, browser int

	first string // the first skipped line, with why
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
	_, isBrowserRule := errors.AsType[*browserRule](err)
	switch {
	case text[0] == '<':
		t.markup++
	case errors.Is(err, errEncoding):
		t.binary++
	case isBrowserRule:
		t.browser++
	}
}

// check returns an error if the skipped lines are most of the rules.
func (t *tally) check() error {
	if t.skipped <= t.used {
		return nil
	}
	return fmt.Errorf("%d of its %d rules cannot be used, and it seems to be %s; the first is in %s", t.skipped, t.skipped+t.used, t.guess(), t.first)
}

func (t *tally) guess() string {
	most := func(n int) bool { return 2*n > t.skipped }
	switch {
	case most(t.binary):
		return "compressed, or in another encoding than UTF-8"
	case most(t.browser):
		return "a browser's filter list, whose publisher may have a version for DNS"
	case t.markup > 0: // a page may be mostly scripts and styles
		return "an HTML page, as a failed download leaves"
	}
	return "in another format, or the message of a failed download"
}
