package rulefile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"
)

const (
	maxRuleLine = 64 << 10
	maxFile     = 1 << 30
	maxListed   = 20
)

var errFileSize = errors.New("the file is over 1 GiB; split it, or check that it is a rule file")

// BadRules is the error for rules that were read but not understood.
type BadRules struct {
	Format string   // the package that reads them
	Listed []string // the first of them, each as "line 3: what, and the fix"
	More   bool
	Limit  int // how many are listed; 0 means 20
}

func (e *BadRules) Error() string {
	text := e.Format + ": " + strings.Join(e.Listed, "\n"+e.Format+": ")
	if e.More {
		text += "\n" + e.Format + ": and more"
	}
	return text
}

// Add records that the line, entry or rule with a number is bad, unless err is nil.
func (e *BadRules) Add(unit string, number int, err error) {
	if err != nil {
		e.list(fmt.Sprintf("%s %d: %v", unit, number, err))
	}
}

// Include records the bad rules of one of several files, whose Format is its name.
func (e *BadRules) Include(file *BadRules) {
	for _, text := range file.Listed {
		e.list(file.Format + ", " + text)
	}
	e.More = e.More || file.More
}

func (e *BadRules) list(text string) {
	if len(e.Listed) == cmp.Or(e.Limit, maxListed) {
		e.More = true
		return
	}
	e.Listed = append(e.Listed, text)
}

// Err returns e, or nil if nothing was recorded.
func (e *BadRules) Err() error {
	if len(e.Listed) == 0 {
		return nil
	}
	return e
}

// ReadRules hands each line of r that is neither blank nor a comment to rule,
// trimmed. If any is bad, the error is a *BadRules.
func ReadRules(r io.Reader, format string, rule func(number int, text string) error) error {
	bad := &BadRules{Format: format}
	return bad.ReadAll(r, func(number int, text string) {
		if !ignored(text) {
			bad.Add("line", number, rule(number, text))
		}
	})
}

// ReadAll hands over every line of r, trimmed, for a format that adds its own mistakes to e.
func (e *BadRules) ReadAll(r io.Reader, line func(number int, text string)) error {
	return readLines(r, e, func(l Line) { line(l.Number, Trim(l.Text)) }, func() {})
}

func ignored(trimmed string) bool { return trimmed == "" || trimmed[0] == '#' }

// ReadUnchecked hands over every line of r, trimmed, even if it is not UTF-8. It is for a format
// that skips what it cannot use, and so fails only on the limits and on errors of r.
func ReadUnchecked(r io.Reader, format string, line func(number int, text string)) error {
	return scanLines(r, &BadRules{Format: format}, func(l Line) { line(l.Number, Trim(l.Text)) }, func() {})
}

// readLines hands each readable line to use, and then calls done.
func readLines(r io.Reader, bad *BadRules, use func(Line), done func()) error {
	return scanLines(r, bad, func(line Line) {
		if err := CheckEncoding(line.Text); err != nil {
			bad.Add("line", line.Number, err)
			return
		}
		use(line)
	}, done)
}

// scanLines is readLines without the check of the encoding.
func scanLines(r io.Reader, bad *BadRules, use func(Line), done func()) error {
	if size(r) > maxFile {
		return fmt.Errorf("%s: %w", bad.Format, errFileSize)
	}
	s := NewScanner(r, maxRuleLine)
	for total := 0; !bad.More && s.Scan(); {
		line := s.Line()
		if line.TooLong {
			bad.Add("line", line.Number, errors.New("the line is over 64 KiB; write one rule a line"))
			return bad
		}
		if total += len(line.Text) + 1; total > maxFile+1 {
			return fmt.Errorf("%s: %w", bad.Format, errFileSize)
		}
		use(line)
	}
	if err := s.Err(); err != nil {
		return fmt.Errorf("%s: %w", bad.Format, err)
	}
	done()
	return bad.Err()
}

// size returns the size of r if it can be known without reading, or 0.
func size(r io.Reader) int64 {
	switch r := r.(type) {
	case interface{ Len() int }:
		return int64(r.Len())
	case interface{ Stat() (fs.FileInfo, error) }:
		if info, err := r.Stat(); err == nil {
			return info.Size()
		}
	}
	return 0
}

// CutComment returns a line up to the "#" that starts it or follows white space.
func CutComment(line string) string {
	for at := 0; ; at++ {
		n := strings.IndexByte(line[at:], '#')
		if n < 0 {
			return line
		}
		at += n
		before, _ := utf8.DecodeLastRuneInString(line[:at])
		if at == 0 || IsSpace(before) {
			return line[:at]
		}
	}
}
