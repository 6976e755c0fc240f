package star

import (
	"math"

	"github.com/urlclassifier/urlclassifier/internal/word"
)

// A Piece is the text between two stars.
type Piece struct {
	Text  string
	Holes []int // the places in Text that take any byte, ascending
}

// A Span is the place of a capture in the text.
type Span struct{ Start, End int }

// A test passes the bytes that equal want once the bits of ignore are set in them. That
// is the case bit under a letter whose case does not count, and all bits under a hole.
type test struct{ ignore, want word.Word }

func (t test) misfits(w word.Word) word.Word { return (w | t.ignore) ^ t.want }

// A piece is a Piece that is compared eight bytes at a time.
type piece struct {
	length      int
	opening     test   // its first eight bytes
	later       []test // and the others
	first, last test   // its first and its last byte, each eight times
	holes       []int
}

func compilePiece(p Piece, fold bool) piece {
	const all = 0xff
	padded := (len(p.Text)/word.Size + 1) * word.Size
	ignore, want := make([]byte, padded), make([]byte, padded)
	for i := range ignore {
		if i >= len(p.Text) {
			ignore[i] = all
		} else if want[i] = p.Text[i]; fold && (want[i]|0x20)-'a' < 26 {
			ignore[i] = 0x20
		}
	}
	for _, i := range p.Holes {
		ignore[i] = all
	}
	eight := func(i int) test {
		bits := word.Load(string(ignore[i : i+word.Size]))
		return test{bits, bits | word.Load(string(want[i:i+word.Size]))}
	}
	one := func(i int) test { return test{word.Repeat(ignore[i]), word.Repeat(ignore[i] | want[i])} }
	compiled := piece{len(p.Text), eight(0), nil, one(0), one(max(len(p.Text)-1, 0)), p.Holes}
	for i := word.Size; i < len(p.Text); i += word.Size {
		compiled.later = append(compiled.later, eight(i))
	}
	return compiled
}

// fitsLater reports whether the piece fits at text[at:], given that its opening does.
func (p *piece) fitsLater(text string, at int) bool {
	for _, t := range p.later {
		if at += word.Size; t.misfits(word.At(text, at)) != 0 {
			return false
		}
	}
	return true
}

// index returns the leftmost place of the piece in text[from:end], or -1. It tries eight
// places at once by the piece's first and last byte.
func (p *piece) index(text string, from, end int) int {
	for last := end - p.length; from <= last; from += word.Size {
		places := (p.first.misfits(word.At(text, from)) | p.last.misfits(word.At(text, from+max(p.length-1, 0)))).Zero()
		for ; places != 0; places &= places - 1 {
			at := from + places.First()
			if at <= last && p.opening.misfits(word.At(text, at)) == 0 && p.fitsLater(text, at) {
				return at
			}
		}
	}
	return -1
}

func (p *piece) appendHoles(spans []Span, at int) []Span {
	for _, hole := range p.holes {
		spans = append(spans, Span{at + hole, at + hole + 1})
	}
	return spans
}

// A Pattern is a compiled pattern. The zero Pattern matches nothing.
type Pattern struct {
	shortest, tooLong int // the lengths of the texts that can match
	head, tail        piece
	middle            []piece
	starred           bool
}

// Compile makes a pattern of pieces with a star between each two. With fold, ASCII
// letters match in either case.
func Compile(pieces []Piece, fold bool) Pattern {
	p := Pattern{starred: len(pieces) > 1, tail: compilePiece(Piece{}, false)}
	var compiled []piece
	for _, piece := range pieces {
		compiled = append(compiled, compilePiece(piece, fold))
		p.shortest += len(piece.Text)
	}
	if p.head, p.tooLong = compiled[0], p.shortest+1; p.starred {
		p.middle, p.tail, p.tooLong = compiled[1:len(pieces)-1], compiled[len(pieces)-1], math.MaxInt
	}
	return p
}

// Match reports whether p matches all of text.
func (p *Pattern) Match(text string) bool {
	if len(text) < p.shortest || len(text) >= p.tooLong {
		return false
	}
	from, end, padded := p.head.length, len(text)-p.tail.length, word.Pad(text)
	if p.head.opening.misfits(word.Load(padded))|p.tail.opening.misfits(word.At(padded, end)) != 0 ||
		p.head.later != nil && !p.head.fitsLater(padded, 0) || p.tail.later != nil && !p.tail.fitsLater(padded, end) {
		return false
	}
	for i := range p.middle {
		at := p.middle[i].index(padded, from, end)
		if at < 0 {
			return false
		}
		from = at + p.middle[i].length
	}
	return true
}

// AppendSpans appends the place of each star and hole in a text that p matches, from left
// to right.
func (p *Pattern) AppendSpans(spans []Span, text string) []Span {
	spans = p.head.appendHoles(spans, 0)
	from, end := p.head.length, len(text)-p.tail.length
	for i := range p.middle {
		at := p.middle[i].index(word.Pad(text), from, end)
		spans = p.middle[i].appendHoles(append(spans, Span{from, at}), at)
		from = at + p.middle[i].length
	}
	if p.starred {
		spans = p.tail.appendHoles(append(spans, Span{from, end}), end)
	}
	return spans
}

// Lower returns s with its ASCII letters in lower case, and every other byte as it is.
func Lower(s string) string {
	var b []byte
	for i := range len(s) {
		if s[i]-'A' < 26 {
			if b == nil {
				b = []byte(s)
			}
			b[i] |= 0x20
		}
	}
	if b == nil {
		return s
	}
	return string(b)
}
