package star

import "math"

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
	p.head = compiled[0]
	p.tooLong = p.shortest + 1
	if p.starred {
		last := len(compiled) - 1
		p.middle = compiled[1:last]
		p.tail = compiled[last]
		p.tooLong = math.MaxInt
	}
	return p
}

// Match reports whether p matches all of text.
func (p *Pattern) Match(text string) bool {
	if len(text) < p.shortest || len(text) >= p.tooLong {
		return false
	}
	from, end := p.head.length, len(text)-p.tail.length // the text between the head and the tail
	padded := pad(text)
	if from > 0 {
		if p.head.opening.misfits(loadWord(padded)) != 0 {
			return false
		}
		fitsLater := p.head.later == nil || // fast path: the opening was all of it
			p.head.fitsLater(padded, 0)
		if !fitsLater {
			return false
		}
	}
	if end < len(text) {
		if p.tail.opening.misfits(wordAt(padded, end)) != 0 {
			return false
		}
		fitsLater := p.tail.later == nil || // fast path: the opening was all of it
			p.tail.fitsLater(padded, end)
		if !fitsLater {
			return false
		}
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
		spans = append(spans, Span{from, at})
		spans = p.middle[i].appendHoles(spans, at)
		from = at + p.middle[i].length
	}
	if p.starred {
		spans = append(spans, Span{from, end})
		spans = p.tail.appendHoles(spans, end)
	}
	return spans
}

// Lower returns s with its ASCII letters in lower case, and every other byte as it is.
func Lower(s string) string {
	var b []byte
	for i := range len(s) {
		if !isCapital(s[i]) {
			continue
		}
		if b == nil {
			b = []byte(s)
		}
		b[i] |= caseBit
	}
	if b == nil {
		return s
	}
	return string(b)
}

// caseBit is set in a small ASCII letter, and not in its capital.
const caseBit = 0x20

func isCapital(c byte) bool { return c-'A' < 26 }

func isLetter(c byte) bool { return isCapital(c &^ caseBit) }
