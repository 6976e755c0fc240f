// Package word tests eight bytes of a string at once.
//
// A test returns a Mask, in which the high bit of each byte says whether that byte of
// the Word passed. Only the low seven bits of a byte take part in a sum, so no carry
// ever reaches its neighbour.
package word

import (
	"encoding/binary"
	"math/bits"
)

// Size is the number of bytes in a Word.
const Size = 8

const (
	ones  = 0x0101010101010101
	highs = 0x80 * ones
	lows  = 0x7f * ones
)

// A Word is eight bytes, the first of them lowest.
type Word uint64

// A Mask is a set of the bytes of a Word. Masks combine with &, | and &^.
type Mask uint64

// Load returns the first eight bytes of s, which must have as many.
func Load(s string) Word {
	return Word(binary.LittleEndian.Uint64([]byte(s))) // compiles to one load, and no copy
}

// At returns the bytes of s from i on, with zeros past its end. S must have eight bytes
// or more: near the end it loads the last eight, and shifts.
func At(s string, i int) Word {
	start := min(i, len(s)-Size)
	return Load(s[start:start+Size]) >> (8 * uint(i-start))
}

// Pad returns s with zeros added, if it is too short for [At].
func Pad(s string) string {
	if len(s) >= Size {
		return s
	}
	return s + "\x00\x00\x00\x00\x00\x00\x00\x00"[len(s):]
}

// Repeat returns eight times c.
func Repeat(c byte) Word { return Word(c) * ones }

// Zero returns the bytes that are zero.
func (w Word) Zero() Mask { return Mask(^(w&lows + lows | w) & highs) }

// Equal returns the bytes that are c.
func (w Word) Equal(c byte) Mask { return (w ^ Repeat(c)).Zero() }

// First returns the place of the first byte, or Size if there is none.
func (m Mask) First() int { return bits.TrailingZeros64(uint64(m)) / 8 }
