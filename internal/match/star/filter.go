package star

import (
	"encoding/binary"
	"strings"
)

// gramSize is how many bytes in a row a Filter looks at. They fit a uint32.
const gramSize = 4

// A Filter tells in one pass, with no branch on the patterns, that a text matches none of them.
// Each pattern gives it four bytes that all its texts hold. The zero Filter has no pattern.
type Filter struct {
	bits *[1 << 10]uint64 // two bits for the hash of each gram
}

// bitsOf returns the word of a gram, and the places of its two bits in that word. A host has many
// grams, so with one bit each, too many hosts would pass by chance.
func bitsOf(gram uint32) (word, first, second uint32) {
	hash := gram * 0x9e3779b1 // Fibonacci hashing, whose high bits are the good ones
	return hash >> 22, hash >> 16 % 64, hash >> 10 % 64
}

// Add adds a pattern, and reports whether it could: one with no four bytes in a row has no gram.
func (f *Filter) Add(pattern string) bool {
	best, bestRarity := "", -1
	for piece := range strings.SplitSeq(pattern, Any) {
		for ; len(piece) >= gramSize; piece = piece[1:] {
			rarity := rarityOf(piece[:gramSize])
			if rarity > bestRarity {
				best, bestRarity = piece[:gramSize], rarity
			}
		}
	}
	if best == "" {
		return false
	}
	if f.bits == nil {
		f.bits = new([1 << 10]uint64)
	}
	word, first, second := bitsOf(binary.BigEndian.Uint32([]byte(best)))
	f.bits[word] |= 1<<first | 1<<second
	return true
}

// rarityOf is higher for bytes that are less likely to turn up by chance. Those around a dot
// are the likeliest, whatever their letters, as ".com" and "www." are.
func rarityOf(gram string) (rarity int) {
	for i := range len(gram) {
		rank := strings.IndexByte(commonest, gram[i])
		if rank < 0 {
			rank = len(commonest)
		}
		rarity += rank
	}
	if gram[0] != '.' && gram[gramSize-1] != '.' {
		rarity += gramSize * len(commonest)
	}
	return rarity
}

// MayMatch is false only of a text that none of the patterns matches.
func (f *Filter) MayMatch(text string) bool {
	if f.bits == nil {
		return false
	}
	var gram uint32
	for i := range len(text) {
		gram = gram<<8 | uint32(text[i])
		word, first, second := bitsOf(gram)
		bits := f.bits[word]
		// Fast path: either bit alone would do, but would let more texts through to the patterns.
		if bits&(1<<first) != 0 && bits&(1<<second) != 0 {
			return true
		}
	}
	return false
}
