package rulefile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

const (
	maxRuleLine = 64 << 10
	maxListed   = 20
)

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
func ReadRules(r io.Reader, format string, quota *Quota, rule func(number int, text string) error) error {
	bad := &BadRules{Format: format}
	return bad.ReadAll(r, quota, func(number int, text string) {
		if !IsBlankOrComment(text) {
			bad.Add("line", number, rule(number, text))
		}
	})
}

// ReadAll hands over every line of r, trimmed, for a format that adds its own mistakes to e.
func (e *BadRules) ReadAll(r io.Reader, quota *Quota, line func(number int, text string)) error {
	return readLines(r, e, quota, func(l Line) { line(l.Number, Trim(l.Text)) }, func() {})
}

// IsBlankOrComment reports whether a trimmed line holds no rule.
func IsBlankOrComment(trimmed string) bool { return trimmed == "" || trimmed[0] == '#' }

// ReadRaw hands over every line of r as it is, even if it is not UTF-8. It is for a format
// that skips what it cannot use, and so fails only on the limits and on errors of r.
func ReadRaw(r io.Reader, format string, quota *Quota, use func(Line)) error {
	return scanLines(r, &BadRules{Format: format}, quota, use, func() {})
}

// readLines hands each readable line to use, and then calls done.
func readLines(r io.Reader, bad *BadRules, quota *Quota, use func(Line), done func()) error {
	return scanLines(r, bad, quota, func(line Line) {
		if err := CheckEncoding(line.Text); err != nil {
			bad.Add("line", line.Number, err)
			return
		}
		use(line)
	}, done)
}

// scanLines is readLines without the check of the encoding.
func scanLines(r io.Reader, bad *BadRules, quota *Quota, use func(Line), done func()) error {
	if err := quota.start(r); err != nil {
		return fmt.Errorf("%s: %w", bad.Format, err)
	}
	s := NewScanner(r, maxRuleLine)
	for !bad.More && s.Scan() {
		line := s.Line()
		if line.TooLong {
			bad.Add("line", line.Number, errors.New("the line is over 64 KiB; write one rule a line"))
			return bad
		}
		use(line)
		if err := quota.countLine(line); err != nil {
			return fmt.Errorf("%s: %w", bad.Format, err)
		}
	}
	if err := s.Err(); err != nil {
		return fmt.Errorf("%s: %w", bad.Format, err)
	}
	done()
	return bad.Err()
}

// CutComment returns a line up to the "#" that starts it or follows white space.
func CutComment(line string) string { return CutCommentAt('#', line) }

// CutCommentAt is CutComment for another mark.
func CutCommentAt(mark byte, line string) string {
	for at := 0; ; at++ {
		n := strings.IndexByte(line[at:], mark)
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
