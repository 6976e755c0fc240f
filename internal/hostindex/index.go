// Package hostindex finds the rules for a host among any number of hosts.
//
// Hosts are keys in one flat hash table. A lookup tries the host and then each of
// its parents, so its cost follows the number of labels and not the number of
// keys: "a.example.com" tries itself, "example.com", "com" and "", the root above
// all hosts. A parent is not even hashed unless some key has its length.
package hostindex

import (
	"encoding/binary"
	"hash/maphash"
	"iter"
	"math/bits"
	"strings"
)

// An Index maps host keys of up to 255 bytes to numbers. The zero Index is empty.
// It holds no pointer per key, so the garbage collector has nothing to scan.
type Index struct {
	// The table has groups of eight slots. A group's tags fit in one word, so
	// one comparison finds the slots worth reading, and most misses touch only
	// this array, the smallest.
	tags  []uint64 // a byte a slot: 0 if it is free, else 0x80 and 7 bits of the hash
	slots []uint32 // where the slot's entry starts

	entries []byte // for each key: its value (4 bytes), its length (1), the key
	count   int
	lengths [4]uint64    // a bit for each length that a key has
	seed    maphash.Seed // random, so that no list can be made to collide
}

const (
	groupSize = 8
	groupFill = 6 // keys per group, on average, at which the table doubles
	header    = 5

	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

// Update sets the value of key to what change makes of the old one.
func (x *Index) Update(key string, change func(old uint32, found bool) uint32) {
	if x.count >= groupFill*len(x.tags) {
		x.grow()
	}
	hash := maphash.String(x.seed, key)
	at, found := x.find(key, hash)
	if !found {
		at = uint32(len(x.entries))
		x.entries = append(append(x.entries, 0, 0, 0, 0, byte(len(key))), key...)
		x.place(at, hash)
		x.count++
		x.lengths[len(key)/64] |= 1 << (len(key) % 64)
	}
	binary.LittleEndian.PutUint32(x.entries[at:], change(x.value(at), found))
}

// Clip frees the room that was kept for more keys.
func (x *Index) Clip() { x.entries = append(make([]byte, 0, len(x.entries)), x.entries...) }

// Empty reports whether the index has no key.
func (x *Index) Empty() bool { return x.count == 0 }

// Get returns the value of key.
func (x *Index) Get(key string) (value uint32, ok bool) {
	if !x.hasLength(len(key)) {
		return 0, false
	}
	at, ok := x.find(key, maphash.String(x.seed, key))
	if !ok {
		return 0, false
	}
	return x.value(at), true
}

// All yields the keys and their values, in the order in which they were added.
func (x *Index) All() iter.Seq2[string, uint32] {
	return func(yield func(string, uint32) bool) {
		for at := range x.offsets {
			if !yield(string(x.key(at)), x.value(at)) {
				return
			}
		}
	}
}

// A Hit is a key at or above a host.
type Hit struct {
	Key   string
	Value uint32
	Below int // how many labels the host has before the key
}

// Find calls found with each key at or above host, the longest first, until it
// returns true, and reports whether it did. An address has only the root above it.
func (x *Index) Find(host string, address bool, found func(Hit) bool) bool {
	for key, below := host, 0; ; {
		if x.hasLength(len(key)) {
			if value, ok := x.Get(key); ok && found(Hit{key, value, below}) {
				return true
			}
		}
		if key == "" {
			return false
		}
		if !address {
			key, below = Parent(key), below+1
		} else if zone := strings.IndexByte(key, '%'); zone >= 0 {
			key = key[:zone] // a rule on an address holds in every zone
		} else {
			key, below = "", 1
		}
	}
}

// Parent returns a name without its first label.
func Parent(name string) string {
	if i := strings.IndexByte(name, '.'); i >= 0 {
		return name[i+1:]
	}
	return ""
}

func (x *Index) hasLength(n int) bool { return n < 256 && x.lengths[n/64]>>(n%64)&1 != 0 }

func (x *Index) value(at uint32) uint32 { return binary.LittleEndian.Uint32(x.entries[at:]) }

func (x *Index) key(at uint32) []byte {
	return x.entries[at+header:][:x.entries[at+header-1]]
}

func (x *Index) offsets(yield func(at uint32) bool) {
	for at := uint32(0); int(at) < len(x.entries) && yield(at); {
		at += header + uint32(len(x.key(at)))
	}
}

func tag(hash uint64) uint64 { return hash>>57 | 0x80 }

func (x *Index) find(key string, hash uint64) (at uint32, ok bool) {
	mask := uint64(len(x.tags) - 1)
	for group := hash & mask; ; group = (group + 1) & mask {
		tags := x.tags[group]
		// Each byte that equals the tag becomes zero, and then sets its high bit.
		same := tags ^ tag(hash)*lowBits
		for same = (same - lowBits) &^ same & highBits; same != 0; same &= same - 1 {
			at = x.slots[group*groupSize+uint64(bits.TrailingZeros64(same)/8)]
			if string(x.key(at)) == key {
				return at, true
			}
		}
		if tags&highBits != highBits {
			return 0, false
		}
	}
}

func (x *Index) place(at uint32, hash uint64) {
	mask := uint64(len(x.tags) - 1)
	for group := hash & mask; ; group = (group + 1) & mask {
		if free := ^x.tags[group] & highBits; free != 0 {
			slot := uint64(bits.TrailingZeros64(free) / 8)
			x.tags[group] |= tag(hash) << (8 * slot)
			x.slots[group*groupSize+slot] = at
			return
		}
	}
}

func (x *Index) grow() {
	if x.count == 0 {
		x.seed = maphash.MakeSeed()
	}
	groups := max(1, 2*len(x.tags))
	x.tags, x.slots = make([]uint64, groups), make([]uint32, groups*groupSize)
	for at := range x.offsets {
		x.place(at, maphash.Bytes(x.seed, x.key(at)))
	}
}
