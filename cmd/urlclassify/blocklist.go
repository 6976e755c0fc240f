package main

import (
	"fmt"
	"io"
	"os"

	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// loadBlockLists reads files into one list. Its errors and rules name their file.
func loadBlockLists(c console, names []string) (*blocklist.List, error) {
	meter := newMeter(c.err, true)
	defer meter.clear()
	var files []io.Reader
	for _, name := range names {
		file, err := os.Open(name) //nolint:gosec // the user names the file
		if err != nil {
			return nil, err
		}
		defer file.Close()
		files = append(files, &meteredFile{file: file, meter: meter})
	}
	return blocklist.Parse(files...)
}

// restrict takes what the files of --block-file block away from what a classifier allows.
func (f *policyFlags) restrict(c console, allow verdict.Classifier) (verdict.Classifier, error) {
	blocked, err := loadBlockLists(c, f.blockFiles)
	if err != nil {
		return nil, err
	}
	skipped := lint.CountCapped(blocked)
	if skipped > 0 && !f.quiet {
		warn(c.err, fmt.Sprintf(`%s skipped; "urlclassify lint --format blocklist FILE" lists them`, linesWere(skipped)))
	}
	if blocked.Len() == 0 && !f.quiet { // as a failed download leaves it
		warn(c.err, "the block list has no rules, so it blocks nothing")
	}
	return blocked.Restrict(allow), nil
}

func linesWere(n int) string {
	if n == 1 {
		return "1 line of the block list was"
	}
	return fmt.Sprintf("%d lines of the block list were", n)
}

func lintBlockList(c console, name string) ([]string, error) {
	blocked, err := loadBlockLists(c, []string{name})
	if err != nil {
		return nil, err
	}
	findings := linesOf(blocked.Skipped())
	if blocked.Len() == 0 {
		findings = append(findings, "the list has no rules, so it blocks nothing")
	}
	return findings, nil
}
