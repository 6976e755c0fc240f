package category

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"sort"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
)

// ParseFS reads lists in squidGuard's layout, such as UT1's: a folder for each category, with a
// pattern on each line of the files "domains" and "urls". A folder within one is a category
// such as "recreation/sports", and a linked folder is another name for its category in a [Rule].
//
// The files "domains.0", "domains.1" and so on are parts of "domains", and likewise for "urls". Other
// files are ignored, but [Table.Lint] reports those that may hold patterns, such as "expressions".
//
// A line that cannot be used is skipped, and Lint names it. If such lines are most of a file, the
// error lists the first 20 and no Table is returned.
//
// As in squidGuard, a [Block] rule applies whenever a pattern of its category covers a URL, even if
// another category has a more specific pattern, and it ignores the letter case of paths.
func ParseFS(fsys fs.FS) (*Table, error) {
	if fsys == nil {
		return nil, errors.New("category: ParseFS: the file system is nil")
	}
	r := folderReader{fsys: fsys, tableBuilder: newTableBuilder(), bad: rulefile.BadRules{Format: "category"}}
	r.table.fromFolders = true
	if err := r.walk("."); err != nil {
		return nil, fmt.Errorf("category: %w", err)
	}
	for _, link := range r.links {
		if err := r.readLink(link); err != nil {
			return nil, fmt.Errorf("category: %w", err)
		}
	}
	if len(r.table.names) == 0 {
		return nil, errors.New(`category: no folder has a file "domains" or "urls"; give the folder that holds one folder for each category`)
	}
	return r.build(r.bad.Err())
}

type folderReader struct {
	*tableBuilder
	fsys  fs.FS
	bad   rulefile.BadRules
	links []string
	lines int // of all the files so far
	count int // of the patterns so far
}

// walk reads the categories below a folder, and notes the links for later.
func (r *folderReader) walk(folder string) error {
	entries, err := fs.ReadDir(r.fsys, folder)
	if err != nil {
		return err
	}
	for _, e := range entries {
		name := path.Join(folder, e.Name())
		switch {
		case strings.HasPrefix(e.Name(), "."): // such as ".git"
		case e.Type()&fs.ModeSymlink != 0:
			r.links = append(r.links, name)
		case e.IsDir():
			if err := cmp.Or(r.readCategory(name), r.walk(name)); err != nil {
				return err
			}
		}
	}
	return nil
}

// readLink makes a link another name for a category. One that leads elsewhere is a category of its own.
func (r *folderReader) readLink(link string) error {
	const maxHops = 8
	target := link
	for range maxHops {
		next, err := fs.ReadLink(r.fsys, target)
		if err != nil || path.IsAbs(next) {
			break
		}
		target = path.Join(path.Dir(target), next)
		if id, known := r.table.ids[target]; known {
			r.table.ids[link] = id
			return nil
		}
	}
	info, err := fs.Stat(r.fsys, link)
	switch {
	case err != nil: // as where only some categories were unpacked
		r.remark(link, "the link leads nowhere, so there is no such category; unpack what it leads to, or remove it")
	case info.IsDir():
		return r.readCategory(link)
	}
	return nil
}

func (r *folderReader) readCategory(folder string) error {
	before := r.count
	for _, list := range [...]string{"domains", "urls"} {
		if err := r.readList(folder, list); err != nil {
			return err
		}
	}
	if _, hasFiles := r.table.ids[folder]; hasFiles && r.count == before {
		r.remark(folder, "the category has no patterns, as after a failed download; fetch it again")
	}
	expressions := path.Join(folder, "expressions")
	text, err := fs.ReadFile(r.fsys, expressions)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case len(bytes.TrimSpace(text)) > 0:
		r.categoryNamed(folder, r.startFile(expressions)+1)
		r.remark(expressions, "regular expressions are not applied, so the URLs that only they name are not in the category; add patterns for those that matter")
	}
	return nil
}

// startFile numbers the lines of a file on from those before it, and returns how many those are.
func (r *folderReader) startFile(name string) (before int) {
	before = r.lines
	r.lines++ // so that even an empty file has a first line
	r.table.files = append(r.table.files, source{name, uint32(before)})
	return before
}

// remark adds a finding on a whole file.
func (r *folderReader) remark(name, message string) {
	r.table.remarks = append(r.table.remarks, lint.New(1, name+": "+message))
}

// A source is one of the files of a table that ParseFS has read.
type source struct {
	name   string
	before uint32 // the lines of the earlier files
}

// locate returns the file and the line that a pattern's number stands for. The file is "" unless ParseFS read it.
func (t *Table) locate(number uint32) (file string, line int) {
	after := sort.Search(len(t.files), func(i int) bool { return t.files[i].before >= number })
	if after == 0 {
		return "", int(number)
	}
	return t.files[after-1].name, int(number - t.files[after-1].before)
}

// place names where a pattern stands, like "line 3" or "games/urls, line 3".
func (t *Table) place(number uint32) string {
	file, line := t.locate(number)
	if file == "" {
		return fmt.Sprintf("line %d", line)
	}
	return fmt.Sprintf("%s, line %d", file, line)
}

// findingAt returns a finding on the pattern with a number, which names the pattern's file and its line there.
func (t *Table) findingAt(number uint32, message string) Finding {
	file, line := t.locate(number)
	if file != "" {
		message = file + ": " + message
	}
	return lint.New(line, message)
}

// warn adds a warning on the pattern with a number, unless the message is "".
func (t *Table) warn(to *warnings, number uint32, message string) {
	if message != "" {
		f := t.findingAt(number, message)
		lint.AddWarning(to, f.Line, f.Message)
	}
}

// located returns the findings that were made while the table was read. The given findings follow in
// order, each with its file and its line there.
func (t *Table) located(findings lint.Findings) []Finding {
	all := slices.Concat(t.remarks, lint.ListCapped(&t.skipped), lint.ListWarnings(t))
	for _, f := range findings.Sorted() {
		all = append(all, t.findingAt(uint32(f.Line), f.Message))
	}
	return all
}
