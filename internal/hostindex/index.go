// Package hostindex finds the rules for a host among any number of hosts.
//
// Hosts are keys in one flat hash table. A lookup tries the host and then each of
// its parents, so its cost follows the number of labels and not the number of
// keys: "a.example.com" tries itself, "example.com", "com" and "", the root above
// all hosts. A parent is not even hashed unless some key has its length.
//
// With a million keys, the time goes to waiting for memory. So each key lies beside its
// value and the other keys of its bucket, and a small filter for each bucket answers most
// misses. A miss reads one place, and a hit two.
package hostindex

import (
	"hash/maphash"
	"iter"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/word"
)

// An Index maps host keys of up to 255 bytes to values. The zero Index is empty.
// It holds no pointer per key, so the garbage collector has nothing to scan.
type Index struct {
	buckets  []bucket     // and one more, where the last one ends
	entries  string       // bucket by bucket; see appendEntry
	lengths  [4]uint64    // a bit for each length that a key has
	shortest int          // of the keys other than the root
	seed     maphash.Seed // random, so that no list can be made to collide
}

type bucket struct {
	start  uint32 // in entries
	filter uint32 // two bits for each of its keys
}

// locate returns the bucket and the filter bits of a key.
func (x *Index) locate(key string) (i uint64, filter uint32) {
	hash := maphash.String(x.seed, key)
	return hash >> 32 * uint64(len(x.buckets)-1) >> 32, 1<<(hash&31) | 1<<(hash>>5&31)
}

// Empty reports whether the index has no key.
func (x *Index) Empty() bool { return x.entries == "" }

func (x *Index) hasLength(n int) bool { return n < 256 && x.lengths[n/64&3]>>(n&63)&1 != 0 }

func (x *Index) get(key string) (value string, ok bool) {
	i, filter := x.locate(key)
	if x.buckets[i].filter&filter != filter {
		return "", false
	}
	for rest := x.entries[x.buckets[i].start:x.buckets[i+1].start]; rest != ""; {
		var candidate string
		if candidate, value, rest = cutEntry(rest); candidate == key {
			return value, true
		}
	}
	return "", false
}

// All yields the keys and their values, in no fixed order.
func (x *Index) All() iter.Seq2[string, string] { return entriesOf(x.entries) }

// Find calls found with each key at or above host, the longest first, until it returns
// true, and reports whether it did. Below is the number of labels that the host has before
// the key. An address has only the root above it.
func (x *Index) Find(host string, address bool, found func(key, value string, below int) bool) bool {
	for key, below := host, 0; ; below++ {
		if x.hasLength(len(key)) {
			if value, ok := x.get(key); ok && found(key, value, below) {
				return true
			}
		}
		switch {
		case key == "", len(key) <= x.shortest && !x.hasLength(0):
			return false
		case !address:
			key = host[nextLabel(host, len(host)-len(key)):]
		case strings.Contains(key, "%"): // a rule on an address holds in every zone
			key, below = key[:strings.IndexByte(key, '%')], below-1
		default:
			key = ""
		}
	}
}

// nextLabel returns where the label after the one at i starts, or the end of the name.
func nextLabel(name string, i int) int {
	for padded := word.Pad(name); i < len(name); i += word.Size {
		if dots := word.At(padded, i).Equal('.'); dots != 0 {
			return i + dots.First() + 1
		}
	}
	return len(name)
}

// Parent returns a name without its first label.
func Parent(name string) string { return name[nextLabel(name, 0):] }
