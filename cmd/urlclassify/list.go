package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/list/review"
)

// besideList are the flags that may stand beside an allow list. All others describe a policy.
var besideList = []string{"allow", "allow-file", "base", "block-file", "exact-names", "except-file", "json", "mode", "quiet", "tolerate"}

func (f *policyFlags) usesList() bool { return f.allow != nil || f.allowFiles != nil }

// givenPolicyFlags returns the names of the flags that were given and describe a policy.
func (f *policyFlags) givenPolicyFlags() (names []string) {
	f.flags.Visit(func(given *flag.Flag) {
		if !slices.Contains(besideList, given.Name) {
			names = append(names, given.Name)
		}
	})
	return names
}

func indexOf(l allowlist.List) *index.Index { return index.Sealed(l).Open() }

// list returns one list of all the entries in --allow and --allow-file.
func (f *policyFlags) list(c console) (allowlist.List, error) {
	var errs []error
	for _, name := range f.givenPolicyFlags() {
		errs = append(errs, fmt.Errorf("--%s cannot be mixed with --allow or --allow-file; give the one kind of flag or the other", name))
	}
	var parts []listFile
	for _, name := range f.allowFiles {
		list, err := load(c, name, allowlist.Parse)
		parts = append(parts, listFile{list, name})
		errs = append(errs, err)
	}
	for _, text := range f.allow {
		part := listFile{name: "--allow"}
		errs = append(errs, part.Set(text))
		parts = append(parts, part)
	}
	if err := errors.Join(errs...); err != nil {
		return allowlist.List{}, err
	}
	whole, err := join(parts)
	if err == nil && !f.quiet {
		warnOfFindings(c.err, whole, parts)
	}
	return whole, err
}

func join(parts []listFile) (allowlist.List, error) {
	if len(parts) == 1 {
		return parts[0].List, nil // a single file keeps its line numbers
	}
	var entries []string
	for _, part := range parts {
		entries = append(entries, part.Entries()...)
	}
	return allowlist.New(entries...)
}

// warnOfFindings prints the findings that need no search, since few people run lint.
func warnOfFindings(w io.Writer, whole allowlist.List, parts []listFile) {
	count := 0
	for warning := range findingsIn(whole, parts) {
		count++
		if count > maxWarnings {
			warn(w, `and more; "urlclassify lint --format allowlist" lists them all`)
			return
		}
		warn(w, warning)
	}
}

// findingsIn yields the findings of a list, each with the place of its entry in one of the parts.
func findingsIn(whole allowlist.List, parts []listFile) iter.Seq[string] {
	return func(yield func(string) bool) {
		// A list that was joined knows nothing of how its parts were laid out.
		isJoined := len(parts) > 1
		if isJoined {
			for _, part := range parts {
				for _, remark := range indexOf(part.List).Remarks() {
					if !yield(part.describe(remark)) {
						return
					}
				}
			}
		}
		start := index.ID(0) // of parts[0] in the whole
		for remark := range review.Findings(indexOf(whole)) {
			for remark.ID-start >= index.ID(indexOf(parts[0].List).Len()) {
				start += index.ID(indexOf(parts[0].List).Len())
				parts = parts[1:]
			}
			remark.ID -= start
			wasYielded := isJoined && slices.Contains(indexOf(parts[0].List).Remarks(), remark)
			if !wasYielded && !yield(parts[0].describe(remark)) {
				return
			}
		}
	}
}

func (f listFile) describe(remark index.Remark) string {
	return fmt.Sprintf("%s: %s: %s", f.name, indexOf(f.List).Describe(remark.ID), remark.Message)
}
