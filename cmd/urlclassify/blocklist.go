package main

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// blockFlags are the flags that say which files make a block list, and how to read them.
type blockFlags struct {
	blockFiles, exceptFiles []string
	exactNames              bool
}

// declareReading declares all of them but --block-file, in whose place lint has its argument.
func (f *blockFlags) declareReading(flags *flag.FlagSet) {
	listFlag(flags, &f.exceptFiles, "except-file", "with a block list, unblock the hosts that `FILE` lists", verbatim)
	flags.BoolVar(&f.exactNames, "exact-names", false, "with a block list, read a plain name as that host alone, as Pi-hole and AdGuard Home do")
}

func (f *blockFlags) hasReadingFlags() bool { return f.exceptFiles != nil || f.exactNames }

// A loadedBlockList is a list whose errors and rules name their file.
type loadedBlockList struct {
	*blocklist.List
	isEmpty bool // as a failed download leaves it
}

// load reads the files into one list.
func (f *blockFlags) load(c console) (loadedBlockList, error) {
	meter := newMeter(c.err, true)
	defer meter.clear()
	var sources, exceptionsAgain []io.Reader
	for i, name := range slices.Concat(f.blockFiles, f.exceptFiles) {
		file, err := os.Open(name) //nolint:gosec // the user names the file
		if err != nil {
			return loadedBlockList{}, err
		}
		defer file.Close()
		source := blocklist.Source{Reader: &meteredFile{file: file, meter: meter}, Name: name, ExactNames: f.exactNames}
		if i >= len(f.blockFiles) {
			again := new(bytes.Buffer)
			source.Reader, source.Exceptions = rulefile.Tee(source.Reader, again), true
			exceptionsAgain = append(exceptionsAgain, blocklist.Source{Reader: again, Exceptions: true})
		}
		sources = append(sources, source)
	}
	list, err := blocklist.Parse(sources...)
	if err != nil {
		return loadedBlockList{}, err
	}
	// Len counts exceptions too. Read alone, they show whether the block files have added any rule.
	exceptions, _ := blocklist.Parse(exceptionsAgain...)
	return loadedBlockList{list, list.Len() == exceptions.Len()}, nil
}

// restrict takes what the files of --block-file block away from what a classifier allows.
func (f *policyFlags) restrict(c console, allow verdict.Classifier) (verdict.Classifier, error) {
	blocked, err := f.load(c)
	if err != nil {
		return nil, err
	}
	if !f.quiet {
		f.warnOf(c.err, blocked)
	}
	return blocked.Restrict(allow), nil
}

// warnOf prints the findings of a list and counts its skipped lines, since few people run lint.
func (f *blockFlags) warnOf(w io.Writer, blocked loadedBlockList) {
	warnOfEach(w, linesOf(blocked.Lint()), f.lintCommand())
	if skipped := lint.CountCapped(blocked.List); skipped > 0 {
		warnOfSkipped(w, skipped, "line of the block list was", "lines of the block list were", f.lintCommand())
	}
	if blocked.isEmpty {
		warn(w, "the block list has no rules, so it blocks nothing")
	}
}

// lintCommand returns the command that reads files as these flags do.
func (f *blockFlags) lintCommand() string {
	command := "urlclassify lint --format blocklist FILE"
	if f.exceptFiles != nil {
		command += " --except-file FILE"
	}
	if f.exactNames {
		command += " --exact-names"
	}
	return command
}

// warnOfSkipped says how many things were skipped, in the words for one or for several.
func warnOfSkipped(w io.Writer, count int, one, several, lintCommand string) {
	words := several
	if count == 1 {
		words = one
	}
	warn(w, fmt.Sprintf("%d %s skipped; %q lists them", count, words, lintCommand))
}

func lintBlockList(c console, name string, f blockFlags) ([]string, error) {
	f.blockFiles = []string{name}
	blocked, err := f.load(c)
	if err != nil {
		return nil, err
	}
	findings := linesOf(slices.Concat(blocked.Skipped(), blocked.Lint()))
	if blocked.isEmpty {
		findings = append(findings, "the list has no rules, so it blocks nothing")
	}
	return findings, nil
}
