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
	bits *[1 << 10]uint64 // a bit for the hash of each gram
}

func bitOf(gram uint32) (word uint32, bit uint64) {
	hash := gram * 0x9e3779b1 >> 16 // Fibonacci hashing, to 16 bits
	return hash / 64, 1 << (hash % 64)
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
	word, bit := bitOf(binary.BigEndian.Uint32([]byte(best)))
	f.bits[word] |= bit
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
	var found uint64
	for i := range len(text) {
		gram = gram<<8 | uint32(text[i])
		word, bit := bitOf(gram)
		found |= f.bits[word] & bit
	}
	return found != 0
}
