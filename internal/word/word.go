// Package word reads eight bytes of a string at once.
package word

import (
	"encoding/binary"
	"math/bits"
)

// Size is the number of bytes in a Word.
const Size = 8

// A Word is eight bytes, the first of them lowest.
type Word uint64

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
func Repeat(c byte) Word { return Word(c) * 0x0101010101010101 }

// FirstZero returns the place of the first byte that is zero, or Size. Subtracting one from
// each byte sets the high bit of a zero; a borrow can only disturb the bytes after it.
func (w Word) FirstZero() int {
	return bits.TrailingZeros64(uint64((w-Repeat(1))&^w&Repeat(0x80))) / 8
}
