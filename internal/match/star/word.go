package star

import (
	"encoding/binary"
	"math/bits"
)

// wordSize is the number of bytes in a word.
const wordSize = 8

// A word is eight bytes, the first of them lowest.
type word uint64

// loadWord returns the first eight bytes of s, which must have as many.
func loadWord(s string) word {
	return word(binary.LittleEndian.Uint64([]byte(s))) // compiles to one load, and no copy
}

// wordAt returns the bytes of s from i on, with zeros past its end. S must have eight bytes
// or more: near the end it loads the last eight, and shifts.
func wordAt(s string, i int) word {
	start := min(i, len(s)-wordSize)
	return loadWord(s[start:start+wordSize]) >> (8 * uint(i-start))
}

// pad returns s with zeros added, if it is too short for wordAt.
func pad(s string) string {
	if len(s) >= wordSize {
		return s
	}
	return s + "\x00\x00\x00\x00\x00\x00\x00\x00"[len(s):]
}

// repeat returns eight times c.
func repeat(c byte) word { return word(c) * 0x0101010101010101 }

// firstZero returns the place of the first byte that is zero, or wordSize. Subtracting one from
// each byte sets the high bit of a zero; a borrow can only disturb the bytes after it.
func (w word) firstZero() int {
	return bits.TrailingZeros64(uint64((w-repeat(1))&^w&repeat(0x80))) / 8
}
