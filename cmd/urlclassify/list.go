package main

import (
	"errors"
	"flag"
	"fmt"
	"slices"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
)

// besideList are the flags that may stand beside an allow list. All others describe a policy.
var besideList = []string{"allow", "allow-file", "base", "json", "mode", "quiet"}

func (f *policyFlags) usesList() bool { return f.allow != nil || f.allowFiles != nil }

// list returns one list of all the entries in --allow and --allow-file.
func (f *policyFlags) list(c console) (list allowlist.List, err error) {
	var errs []error
	f.flags.Visit(func(given *flag.Flag) {
		if !slices.Contains(besideList, given.Name) {
			errs = append(errs, fmt.Errorf("--%s cannot be mixed with --allow or --allow-file; give the one kind of flag or the other", given.Name))
		}
	})
	var entries []string
	for _, name := range f.allowFiles {
		list, err = load(c, name, allowlist.Parse)
		entries, errs = append(entries, list.Entries()...), append(errs, err)
	}
	for _, text := range f.allow {
		var more allowlist.List
		errs = append(errs, more.Set(text))
		entries = append(entries, more.Entries()...)
	}
	if err = errors.Join(errs...); err != nil || f.allow == nil && len(f.allowFiles) == 1 {
		return list, err // a single file keeps its line numbers
	}
	return allowlist.New(entries...)
}

func indexOf(l allowlist.List) *index.Index { return index.Sealed(l).Open() }
