package blocklist

import (
	"io"
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
)

// A List is the rules of some files. It is immutable and safe for concurrent use. On a nil or zero
// List, Restrict returns a classifier that answers INVALID for every URL.
type List struct {
	built bool
	files []file

	names names        // the rules on hosts alone
	paths *index.Index // those on paths and on addresses, as deny entries

	count int
	skipped
	findings lint.Capped // on the rules that are used
	slowness []Finding   // the finding on the list as a whole, which no cap may hide
}

// skipped holds the lines that are not used. List embeds it, so that the command can count them.
type skipped = lint.Capped

// A file is one of those that a List was read from.
type file struct {
	name    string
	firstID index.ID // in List.paths
}

// A Finding is a line that is not used, or that may mislead. It has the fields Line and Message,
// and prints as "line N: the file, the text, and why".
type Finding = lint.Finding

// Parse reads files into one list. The order of the files never matters, and an exception in one file
// applies to all files. Wrap a file in a [Source] to say that its names are exact, or that it holds
// exceptions.
//
// In findings, a file is called by its Name method if it has one, and otherwise by its place among the
// arguments.
//
// A line that cannot be used is skipped, and [List.Skipped] returns it. If most rules of a file are
// skipped, Parse returns no List, and an error that says what the file seems to be.
func Parse(files ...io.Reader) (*List, error) {
	var b listBuilder
	for i, r := range files {
		if err := b.addFile(sourceOf(r, i)); err != nil {
			return nil, err
		}
	}
	return b.build(), nil
}

// Len returns the number of rules that were read, exceptions included. Each name on a line is a rule.
func (l *List) Len() int {
	if l == nil {
		return 0
	}
	return l.count
}

// Skipped returns each line that is not used, with why, in a new slice. After the first 1,000, one more
// finding says how many were left out. A hosts file's lines for the machine itself, such as
// "127.0.0.1 localhost", are no rules and are not reported.
func (l *List) Skipped() []Finding {
	if l == nil {
		return nil
	}
	return lint.ListCapped(&l.skipped)
}

// Lint returns the rules that were loaded, but may not do what their writer meant, in a new slice.
// After the first 1,000, one more finding says how many were left out. The lines that were not
// loaded are in [List.Skipped].
func (l *List) Lint() []Finding {
	if l == nil {
		return nil
	}
	return slices.Concat(l.slowness, lint.ListCapped(&l.findings))
}
