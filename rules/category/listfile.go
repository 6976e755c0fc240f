package category

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
)

// This file reads one list of a category's folder: "domains" or "urls". Such files are downloaded,
// and their users cannot edit them.

var packedExtensions = []string{".gz", ".tgz", ".bz2", ".xz", ".zst", ".zip", ".7z", ".tar"}

// readList reads the file with the name of a list, and the parts of that list. It reports other
// files that seem to belong to the list.
func (r *folderReader) readList(folder, list string) error {
	names, err := r.filesLike(folder, list)
	if err != nil {
		return err
	}
	err = r.readPatterns(folder, list)
	hasWhole := !errors.Is(err, fs.ErrNotExist)
	if hasWhole && err != nil {
		return err
	}
	// A file system that ignores letter case has opened "Domains" for "domains".
	ignoresCase := hasWhole && !slices.Contains(names, list)
	hasList := hasWhole || slices.ContainsFunc(names, func(name string) bool { return isPart(name, list) })
	for _, name := range names {
		isWhole := name == list || ignoresCase && strings.EqualFold(name, list)
		isPacked := slices.Contains(packedExtensions, path.Ext(star.Lower(name)))
		switch {
		case isWhole: // it has been read
		case isPart(name, list):
			if err := r.readPatterns(folder, name); err != nil {
				return err
			}
		case isPacked && !hasList:
			return fmt.Errorf("%s is compressed, and its patterns would be lost; unpack it", path.Join(folder, name))
		default:
			lint.CountUnlisted(&r.table.skipped) // as a remark, it cannot be hidden by 1,000 skipped lines
			r.remark(path.Join(folder, name), fmt.Sprintf("the file is not read; if it holds patterns, save them as text under the name %q, or as a part like %q", list, list+".1"))
		}
	}
	return nil
}

// filesLike returns the files of a folder whose names start with that of a list, in any letter case.
func (r *folderReader) filesLike(folder, list string) (names []string, err error) {
	entries, err := fs.ReadDir(r.fsys, folder)
	for _, e := range entries {
		if !strings.HasPrefix(star.Lower(e.Name()), list) {
			continue
		}
		// A folder is a category, and a link that leads nowhere gets a remark of its own.
		info, err := fs.Stat(r.fsys, path.Join(folder, e.Name()))
		if err == nil && !info.IsDir() {
			names = append(names, e.Name())
		}
	}
	return names, err
}

// isPart reports whether a file from filesLike is named like "domains.0".
func isPart(name, list string) bool {
	number := strings.TrimPrefix(name, list+".") // with no such prefix, it has letters
	return number != "" && strings.Trim(number, "0123456789") == ""
}

// readPatterns reads a file in the folder of a category.
func (r *folderReader) readPatterns(category, base string) error {
	name := path.Join(category, base)
	file, err := r.fsys.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	before := r.startFile(name)
	r.categoryNamed(category, before+1) // it exists even if the file is empty

	used, skipped := 0, 0
	unusable := rulefile.BadRules{Format: name}
	err = rulefile.ReadRaw(file, name, &r.quota, func(line rulefile.Line) {
		text := rulefile.Trim(line.Text)
		if rulefile.IsBlankOrComment(text) {
			return
		}
		r.lines = before + line.Number
		err := r.addLine(text, category)
		if err == nil {
			used++
			return
		}
		skipped++
		r.quota.Count(text, false)
		unusable.Add("line", line.Number, err)
		lint.AddCapped(&r.table.skipped, line.Number, func() string { return fmt.Sprintf("%s: the line is skipped: %v", name, err) })
	})
	r.count += used
	if skipped > used { // the file is something else, such as the page of a failed download
		r.bad.Include(&unusable)
	}
	if bad, ok := errors.AsType[*rulefile.BadRules](err); ok {
		r.bad.Include(bad)
		return nil
	}
	return err
}

func (r *folderReader) addLine(text, category string) error {
	if err := rulefile.CheckEncoding(text); err != nil {
		return err
	}
	// Squid writes ".a.example" for a domain with its subdomains, which every pattern covers.
	return r.add(r.lines, Entry{strings.TrimPrefix(text, "."), category})
}
