package star

import "strings"

// A Piece is the text between two stars.
type Piece struct {
	Text  string
	Holes []int // the places in Text that take any byte, ascending
}

// A test passes the bytes that equal want once the bits of ignore are set in them. That
// is the case bit under a letter whose case does not count, and all bits under a hole.
type test struct{ ignore, want word }

func (t test) misfits(w word) word { return (w | t.ignore) ^ t.want }

// A piece is a Piece that is compared eight bytes at a time.
type piece struct {
	length      int
	opening     test   // its first eight bytes
	later       []test // and the others
	first, last test   // its first and its last byte, each eight times
	holes       []int
	rareAt      int // in a piece that ignores nothing, the place of its rarest byte; else -1
	rare        byte
}

func compilePiece(p Piece, fold bool) piece {
	const all = 0xff
	padded := (len(p.Text)/wordSize + 1) * wordSize
	ignore, want := make([]byte, padded), make([]byte, padded)
	copy(want, p.Text)
	for i := range ignore {
		switch {
		case i >= len(p.Text):
			ignore[i] = all
		case fold && isLetter(want[i]):
			ignore[i] = caseBit
		}
	}
	for _, i := range p.Holes {
		ignore[i] = all
	}
	eight := func(i int) test {
		bits := loadWord(string(ignore[i : i+wordSize]))
		return test{bits, bits | loadWord(string(want[i:i+wordSize]))}
	}
	one := func(i int) test { return test{repeat(ignore[i]), repeat(ignore[i] | want[i])} }
	compiled := piece{
		length:  len(p.Text),
		opening: eight(0),
		first:   one(0),
		last:    one(max(len(p.Text)-1, 0)),
		holes:   p.Holes,
		rareAt:  -1,
	}
	isExactText := !fold && len(p.Holes) == 0 && p.Text != ""
	// Fast path: index can look for one byte of such a piece with strings.IndexByte.
	if isExactText {
		compiled.rareAt = rarest(p.Text)
		compiled.rare = p.Text[compiled.rareAt]
	}
	for i := wordSize; i < len(p.Text); i += wordSize {
		compiled.later = append(compiled.later, eight(i))
	}
	return compiled
}

// commonest has the separators of URLs and then the letters of English. All other bytes are rarer.
const commonest = "/.etaoinsrhldcumwpfgybvkxjqz"

// rarest returns the place of the byte that is least likely to turn up by chance.
func rarest(text string) (place int) {
	rank := func(i int) uint { return uint(strings.IndexByte(commonest, text[i])) }
	for i := range len(text) {
		// Fast path: any byte would do, but a rare one stops the search less often.
		if rank(i) > rank(place) {
			place = i
		}
	}
	return place
}

// fitsLater reports whether the piece fits at text[at:], given that its opening does.
func (p *piece) fitsLater(text string, at int) bool {
	for _, t := range p.later {
		at += wordSize
		if t.misfits(wordAt(text, at)) != 0 {
			return false
		}
	}
	return true
}

// index returns the leftmost place of the piece in text[from:end], or -1.
func (p *piece) index(text string, from, end int) int {
	last := end - p.length // the last place at which it may start
	canSkipByWords := last >= wordSize && p.length > 0
	for ; from <= last; from++ {
		switch {
		case p.rareAt >= 0: // fast path: go to where its rarest byte fits
			n := strings.IndexByte(text[from+p.rareAt:last+p.rareAt+1], p.rare)
			if n < 0 {
				return -1
			}
			from += n
		case canSkipByWords: // fast path: go to where its first and its last byte fit
			from = skip(text[:last+1], text[p.length-1:end], from, p.first, p.last)
		}
		if from <= last && p.opening.misfits(wordAt(text, from)) == 0 && p.fitsLater(text, from) {
			return from
		}
	}
	return -1
}

// skip returns the first place from i at which the bytes of two texts pass their tests, or
// the length of the texts, which is eight or more. It tries eight places at once.
func skip(a, b string, i int, testA, testB test) int {
	b = b[:len(a)]
	for ; i < len(a)-wordSize; i += wordSize {
		both := testA.misfits(loadWord(a[i:i+wordSize])) | testB.misfits(loadWord(b[i:i+wordSize]))
		n := both.firstZero()
		if n < wordSize {
			return i + n
		}
	}
	final := len(a) - wordSize
	both := testA.misfits(loadWord(a[final:])) | testB.misfits(loadWord(b[final:]))
	return i + (both >> (8 * uint(i-final))).firstZero()
}

func (p *piece) appendHoles(spans []Span, at int) []Span {
	for _, hole := range p.holes {
		spans = append(spans, Span{at + hole, at + hole + 1})
	}
	return spans
}
