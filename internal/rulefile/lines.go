// Package rulefile reads rule files and URL lists as people save them: with a
// byte-order mark or none, in UTF-8 or UTF-16, with any line ends, and as CSV.
package rulefile

import (
	"bufio"
	"errors"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	utf16 "golang.org/x/text/encoding/unicode"
)

const blockSize = 64 << 10

// A Line is one line without its end. Text shares memory with its neighbours, so a
// caller that keeps part of it should copy that part.
type Line struct {
	Number  int
	Text    string
	TooLong bool // Text is only the start of the line
	Unended bool // it is the last line, and has no line end
}

// A Scanner reads lines, holding no more than a block and a line in memory.
type Scanner struct {
	source  io.Reader
	limit   int
	started bool
	block   []byte
	rest    string // what is left of the latest block
	afterCR bool   // a line feed that comes next ends no line
	skip    bool   // the rest of an over-long line is still to come
	line    Line
	err     error
}

// NewScanner returns a Scanner for lines of up to limit bytes.
func NewScanner(r io.Reader, limit int) *Scanner {
	return &Scanner{source: r, limit: limit, block: make([]byte, blockSize)}
}

// Line returns the line that Scan has read.
func (s *Scanner) Line() Line { return s.line }

// Err returns the error, other than io.EOF, that stopped Scan.
func (s *Scanner) Err() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

// Scan reads the next line. It returns an over-long line as soon as the limit is
// passed, and skips the rest of it on the next call.
func (s *Scanner) Scan() bool {
	var earlier []byte // the part of the line from earlier blocks
	for s.rest != "" || s.fill() {
		text, ended := s.cut()
		if s.skip {
			s.skip = !ended
			continue
		}
		tooLong := len(earlier)+len(text) > s.limit
		if !ended && !tooLong {
			earlier = append(earlier, text...)
			continue
		}
		if len(earlier) > 0 {
			text = string(earlier) + text
		}
		s.line = Line{Number: s.line.Number + 1, Text: text, TooLong: tooLong}
		s.skip = !ended
		return true
	}
	s.line = Line{Number: s.line.Number + 1, Text: string(earlier), Unended: true}
	return len(earlier) > 0 && s.Err() == nil
}

// cut takes text from the block up to a line end, or all of it.
func (s *Scanner) cut() (text string, ended bool) {
	if s.afterCR {
		s.rest = strings.TrimPrefix(s.rest, "\n")
	}
	end := 0
	for end < len(s.rest) && (s.rest[end] > '\r' || s.rest[end] != '\n' && s.rest[end] != '\r') {
		end++
	}
	text, ended = s.rest[:end], end < len(s.rest)
	s.afterCR = ended && s.rest[end] == '\r'
	s.rest = s.rest[min(end+1, len(s.rest)):]
	return text, ended
}

func (s *Scanner) fill() bool {
	if !s.started {
		s.started = true
		s.source, s.err = decode(s.source)
	}
	for empty := 0; s.rest == "" && s.err == nil; empty++ {
		var n int
		n, s.err = s.source.Read(s.block)
		if s.rest = string(s.block[:n]); empty == 100 {
			s.err = io.ErrNoProgress
		}
	}
	return s.rest != ""
}

// decode returns r as UTF-8 without a byte-order mark.
func decode(r io.Reader) (io.Reader, error) {
	if r == nil {
		return nil, errors.New("the reader is nil")
	}
	buffered := bufio.NewReader(r)
	// Waiting for more than one byte would stall a list that is typed or piped.
	if first, err := buffered.Peek(1); err != nil || first[0] != 0 && first[0] < 0xef {
		return buffered, err
	}
	head, err := buffered.Peek(4)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	switch mark := string(head); {
	case mark == "\xff\xfe\x00\x00", mark == "\x00\x00\xfe\xff":
		return nil, errors.New("the file is in UTF-32; save it as UTF-8")
	case strings.HasPrefix(mark, "\xff\xfe"), strings.HasPrefix(mark, "\xfe\xff"):
		return utf16.UTF16(utf16.LittleEndian, utf16.ExpectBOM).NewDecoder().Reader(buffered), nil
	case strings.HasPrefix(mark, "\ufeff"):
		_, err = buffered.Discard(len("\ufeff"))
		return buffered, err
	}
	return buffered, nil
}

// Trim removes the spaces, seen and unseen, around a line or a field. They include
// the byte-order marks that joining two files leaves inside.
func Trim(s string) string {
	if s == "" || visible(s[0]) && visible(s[len(s)-1]) {
		return s
	}
	return strings.TrimFunc(s, IsSpace)
}

// IsSpace reports whether Trim removes r.
func IsSpace(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }

func visible(c byte) bool { return ' ' < c && c < utf8.RuneSelf }

// CheckEncoding returns an error if a line shows that its file is in an encoding
// that cannot be told from the bytes.
func CheckEncoding(line string) error {
	switch {
	case strings.IndexByte(line, 0) >= 0:
		return errors.New("the line holds NUL bytes, as UTF-16 without a byte-order mark does; save the file as UTF-8")
	case !utf8.ValidString(line):
		return errors.New("the text is not UTF-8, and may be in a legacy code page; save the file as UTF-8")
	case strings.Contains(line, "\ufffd"):
		return errors.New("the line holds U+FFFD, where a conversion lost a character; fix it and save the file as UTF-8")
	}
	return nil
}
