package star

import (
	"math"
)

// A Span is the place of a capture in the text.
type Span struct{ Start, End int }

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
	from, end, padded := p.head.length, len(text)-p.tail.length, pad(text)
	if from > 0 && (p.head.opening.misfits(loadWord(padded)) != 0 || p.head.later != nil && !p.head.fitsLater(padded, 0)) {
		return false
	}
	if end < len(text) && (p.tail.opening.misfits(wordAt(padded, end)) != 0 || p.tail.later != nil && !p.tail.fitsLater(padded, end)) {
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
		at := p.middle[i].index(pad(text), from, end)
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
