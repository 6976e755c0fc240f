package star

import "strings"

// A Piece is the text between two stars.
type Piece struct {
	Text  string
	Holes []int // the places in Text that take any byte, ascending
}

// A Span is the place of a capture in the text.
type Span struct{ Start, End int }

// A Pattern is a compiled pattern. The zero Pattern matches only the empty text.
type Pattern struct {
	head, tail Piece
	middle     []Piece
	starred    bool
	fold       bool
	exact      bool // pieces compare as plain strings
	length     int  // of all the pieces
}

// Compile makes a pattern of pieces with a star between each two. With fold, ASCII
// letters match in either case.
func Compile(pieces []Piece, fold bool) Pattern {
	p := Pattern{starred: len(pieces) > 1, fold: fold, exact: !fold}
	for i, piece := range pieces {
		if fold {
			pieces[i].Text = Lower(piece.Text)
		}
		p.length += len(piece.Text)
		p.exact = p.exact && len(piece.Holes) == 0
	}
	if p.head = pieces[0]; p.starred {
		p.middle, p.tail = pieces[1:len(pieces)-1], pieces[len(pieces)-1]
	}
	return p
}

// Match reports whether p matches all of text.
func (p *Pattern) Match(text string) bool {
	if !p.fitsEnds(text) {
		return false
	}
	text = text[len(p.head.Text) : len(text)-len(p.tail.Text)]
	for i := range p.middle {
		at := p.index(&p.middle[i], text)
		if at < 0 {
			return false
		}
		text = text[at+len(p.middle[i].Text):]
	}
	return true
}

// AppendSpans appends the place of each star and hole, from left to right, if p
// matches all of text.
func (p *Pattern) AppendSpans(spans []Span, text string) ([]Span, bool) {
	if !p.fitsEnds(text) {
		return spans, false
	}
	spans = p.head.appendHoles(spans, 0)
	from, end := len(p.head.Text), len(text)-len(p.tail.Text)
	for i := range p.middle {
		piece := &p.middle[i]
		at := p.index(piece, text[from:end])
		if at < 0 {
			return spans, false
		}
		spans = piece.appendHoles(append(spans, Span{from, from + at}), from+at)
		from += at + len(piece.Text)
	}
	if p.starred {
		spans = p.tail.appendHoles(append(spans, Span{from, end}), end)
	}
	return spans, true
}

func (piece *Piece) appendHoles(spans []Span, at int) []Span {
	for _, hole := range piece.Holes {
		spans = append(spans, Span{at + hole, at + hole + 1})
	}
	return spans
}

func (p *Pattern) fitsEnds(text string) bool {
	if len(text) < p.length || !p.starred && len(text) > p.length {
		return false
	}
	head, tail := text[:len(p.head.Text)], text[len(text)-len(p.tail.Text):]
	if p.exact {
		return tail == p.tail.Text && head == p.head.Text
	}
	return p.fits(&p.tail, tail) && p.fits(&p.head, head)
}

// fits compares a piece with text of the same length.
func (p *Pattern) fits(piece *Piece, text string) bool {
	from := 0
	for _, hole := range piece.Holes {
		if !p.equal(piece.Text[from:hole], text[from:hole]) {
			return false
		}
		from = hole + 1
	}
	return p.equal(piece.Text[from:], text[from:])
}

func (p *Pattern) equal(want, text string) bool {
	if !p.fold {
		return want == text
	}
	text = text[:len(want)]
	for i := range len(want) {
		if lower[text[i]] != want[i] {
			return false
		}
	}
	return true
}

// index returns the leftmost place of a piece in text, or -1.
func (p *Pattern) index(piece *Piece, text string) int {
	if p.exact || piece.Text == "" {
		return strings.Index(text, piece.Text)
	}
	first, anyFirst := lower[piece.Text[0]], len(piece.Holes) > 0 && piece.Holes[0] == 0
	for at := range len(text) - len(piece.Text) + 1 {
		if (lower[text[at]] == first || anyFirst) && p.fits(piece, text[at:at+len(piece.Text)]) {
			return at
		}
	}
	return -1
}

var lower = func() (t [256]byte) {
	for c := range t {
		if t[c] = byte(c); 'A' <= c && c <= 'Z' {
			t[c] += 'a' - 'A'
		}
	}
	return t
}()

// Lower returns s with its ASCII letters in lower case, and every other byte as it is.
func Lower(s string) string {
	for i := range len(s) {
		if lower[s[i]] != s[i] {
			b := []byte(s)
			for ; i < len(b); i++ {
				b[i] = lower[b[i]]
			}
			return string(b)
		}
	}
	return s
}
