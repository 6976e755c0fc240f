package notation

import (
	"errors"
	"iter"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// This file finds the entries in a line.

// IsSeparator reports whether r always stands between entries.
func IsSeparator(r rune) bool {
	if ' ' < r && r <= '~' {
		return r == ','
	}
	return rulefile.IsSpace(r)
}

// A Joint is what stands between an entry and the one before it.
type Joint uint8

// The joints.
const (
	StartOfLine Joint = iota
	Space             // white space, and nothing else
	Comma
	Semicolon
)

// A Piece is the text of one entry, and its place in a line.
type Piece struct {
	Text  string
	Start int // in bytes
	Joint Joint
}

// End returns where the piece ends in its line.
func (p Piece) End() int { return p.Start + len(p.Text) }

// Split yields the entries of a line that has no comment.
func Split(line string) iter.Seq[Piece] {
	return func(yield func(Piece) bool) {
		end := 0 // of the latest piece
		for at := 0; ; {
			start, stop := nextWord(line, at)
			if start == stop {
				return
			}
			for rest := line[start:stop]; rest != ""; {
				piece := Piece{Start: stop - len(rest)}
				piece.Text, rest = CutAtSemicolon(rest)
				if end > 0 {
					piece.Joint = jointOf(line[end:piece.Start])
				}
				if !yield(piece) {
					return
				}
				end = piece.End()
			}
			at = stop
		}
	}
}

// nextWord returns the place of the first run without separators from a place on, which is empty if there is none.
func nextWord(line string, from int) (start, end int) {
	rest := strings.TrimLeftFunc(line[from:], IsSeparator)
	start = len(line) - len(rest)
	end = start
	for end < len(line) && !unusual[line[end]] { // most words have no other bytes, and need no decoding
		end++
	}
	n := strings.IndexFunc(line[end:], IsSeparator)
	if n < 0 {
		return start, len(line)
	}
	return start, end + n
}

func jointOf(between string) Joint {
	switch {
	case strings.Contains(between, ","):
		return Comma
	case strings.Contains(between, ";"):
		return Semicolon
	}
	return Space
}

// CutAtSemicolon cuts the first entry from a text. A semicolon separates entries where it ends
// one, or stands before what can only start one. Elsewhere it belongs to a path or a media type.
//
// One at the very start separates nothing, and so is an error: in many files it starts a comment.
func CutAtSemicolon(text string) (first, rest string) {
	if strings.HasPrefix(text, ";") {
		return text, ""
	}
	for at := 0; ; {
		n := strings.IndexByte(text[at:], ';')
		if n < 0 {
			return text, ""
		}
		at += n
		rest = strings.TrimLeft(text[at:], ";")
		next, _, _ := strings.Cut(rest, ";")
		if next == "" || startsEntry(next) {
			return text[:at], rest
		}
		at = len(text) - len(rest)
	}
}

// startsEntry reports whether text starts with a "!" or a scheme, or is a range.
func startsEntry(text string) bool {
	if _, _, isRange := cutRange(text); isRange || text[0] == '!' {
		return true
	}
	name, rest, hasColon := strings.Cut(text, ":")
	if !hasColon {
		return false
	}
	name = strings.TrimSuffix(name, "*") // as in "http*"
	if _, builtIn := scheme.Lookup(name); builtIn {
		return true
	}
	_, err := scheme.App(name)
	return err == nil && (rest == "" || rest[0] == '/')
}

// IsBullet reports whether a piece is the mark before an item of a list, as in "- example.com".
func (p Piece) IsBullet(line string) bool {
	isStars := p.Text == "*" || p.Text == "**" // other bullets are never taken for an entry
	if p.Joint != StartOfLine || !isStars {
		return false
	}
	after := rulefile.Trim(line[p.End():])
	return after != "" && after[0] != ','
}

// ErrBullet is the error for a bullet.
var ErrBullet = errors.New("this is a bullet or a dash, and not an entry; remove it")
