package rulefile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A file whose size is known has an end, and one limit. A stream, such as a pipe or the body of a
// response, may have no end. Its limits are low enough that the error comes before memory runs out.

const maxFile = 1 << 30

var errFileSize = errors.New("the file is over 1 GiB; split it, or check that it is a rule file")

// limits are those of a stream.
type limits struct {
	bytes, lines int // of any kind, so that endless comments end too
	names        int // rules that are a name in ASCII, and cost little more than their text
	others       int // all other rules, which may cost hundreds of bytes each
	otherBytes   int // the text of those
	marks        int // the punctuation in that text, since each label, segment and star costs tens of bytes
}

// streamLimits is a variable so that tests can reach the limits quickly.
var streamLimits = limits{
	bytes:      256 << 20,
	lines:      10_000_000,
	names:      6_000_000,
	others:     1_000_000,
	otherBytes: 64 << 20,
	marks:      10_000_000,
}

// A Quota counts what one reader has given. The format counts each rule, since only the format
// knows what a rule is, and reading stops once a limit is passed. The zero Quota has counted nothing.
type Quota struct {
	isStream bool
	used     limits
}

// Count counts a rule with its text. IsName says that the rule has one host, and no
// path, pattern or anything else that the format must keep for that rule alone.
func (q *Quota) Count(text string, isName bool) {
	// Fast path: a file of known size has no limit on rules.
	if !q.isStream {
		return
	}
	if isName && !strings.ContainsFunc(text, isBeyondASCII) {
		q.used.names++
		return
	}
	q.used.others++
	q.used.otherBytes += len(text)
	for _, r := range text {
		if unicode.IsPunct(r) || unicode.IsSymbol(r) {
			q.used.marks++
		}
	}
}

func isBeyondASCII(r rune) bool { return r >= utf8.RuneSelf }

// start prepares q for r, and refuses a file that is known to be too large.
func (q *Quota) start(r io.Reader) error {
	size, known := sizeOf(r)
	*q = Quota{isStream: !known}
	if size > maxFile {
		return errFileSize
	}
	return nil
}

// countLine counts a line whose rules have been counted, and returns an error if a limit is passed.
func (q *Quota) countLine(line Line) error {
	q.used.lines++
	q.used.bytes += len(line.Text)
	if !line.Unended {
		q.used.bytes++
	}
	switch {
	case q.used.bytes > maxFile: // it has grown since its size was taken, or it was UTF-16
		return errFileSize
	case q.isStream:
		return streamLimits.check(&q.used)
	}
	return nil
}

func (l *limits) check(used *limits) error {
	var passed string
	switch {
	case used.names > l.names:
		passed = fmt.Sprintf("%d names", l.names)
	case used.others > l.others:
		passed = fmt.Sprintf("%d rules that are more than a name", l.others)
	case used.otherBytes > l.otherBytes:
		passed = fmt.Sprintf("%d MiB of rules that are more than a name", l.otherBytes>>20)
	case used.marks > l.marks:
		passed = fmt.Sprintf("%d punctuation marks in rules that are more than a name", l.marks)
	case used.lines > l.lines:
		passed = fmt.Sprintf("%d lines", l.lines)
	case used.bytes > l.bytes:
		passed = fmt.Sprintf("%d MiB", l.bytes>>20)
	default:
		return nil
	}
	return fmt.Errorf("the input has over %s, which is the limit where its size is not known, as in a pipe; if it does end, save it to a file and load that", passed)
}

// sizeOf returns the size of r, if that can be known without reading.
func sizeOf(r io.Reader) (size int64, known bool) {
	switch r := r.(type) {
	case tee:
		return sizeOf(r.source)
	case interface{ Len() int }:
		return int64(r.Len()), true
	case interface{ Stat() (fs.FileInfo, error) }:
		info, err := r.Stat()
		if err == nil && info.Mode().IsRegular() {
			return info.Size(), true
		}
	}
	return 0, false
}

// Tee is [io.TeeReader], but a file keeps the limit of a file.
func Tee(r io.Reader, w io.Writer) io.Reader { return tee{io.TeeReader(r, w), r} }

type tee struct {
	io.Reader
	source io.Reader
}
