// Package hostindex finds the rules for a host among any number of hosts.
//
// Hosts are keys in one flat hash table. A lookup goes down a host's labels from the right,
// so its cost follows the labels and not the number of keys: "a.example.com" tries "com",
// "example.com" and itself. The key "" is the root above all hosts.
//
// With a million keys, the time goes to waiting for memory. So each bucket has a small
// filter, which says whether a name may be a key and whether keys may lie below it, and each
// key lies beside its value. Most misses read one place, and most hits two.
package hostindex

import (
	"hash/maphash"
	"iter"
	"math/bits"
	"strings"
)

// An Index maps host keys of up to 255 bytes to values that are not empty.
// The zero Index is empty. It holds no pointer per key, so the garbage collector has
// nothing to scan.
type Index struct {
	buckets  []bucket     // and one more, where the last one ends
	entries  string       // bucket by bucket; see appendEntry
	shortest int          // the length of the shortest key but the root
	root     string       // the value of the key ""
	seed     maphash.Seed // random, so that no list can be made to collide
}

type bucket struct {
	start  uint32 // in entries
	filter uint32 // three bits for each of its keys, and three for each parent of a key
}

// locate returns the bucket of a name, and its bits in the filter as a key and as a parent.
func (x *Index) locate(name string) (i uint64, asKey, asParent uint32) {
	hash := maphash.String(x.seed, name)
	asKey = 1<<(hash&31) | 1<<(hash>>5&31) | 1<<(hash>>10&31)
	i = (hash >> 32) * uint64(len(x.buckets)-1) >> 32 // scales the high half, with no division
	return i, asKey, bits.RotateLeft32(asKey, 7)
}

// Empty reports whether the index has no key.
func (x *Index) Empty() bool { return x.entries == "" }

// get returns the value of a key in bucket i, or "".
func (x *Index) get(i uint64, key string) string {
	for rest := x.entries[x.buckets[i].start:x.buckets[i+1].start]; rest != ""; {
		candidate, value, after := cutEntry(rest)
		if candidate == key {
			return value
		}
		rest = after
	}
	return ""
}

// Get returns the value of a key, or "".
func (x *Index) Get(key string) string {
	if x.Empty() {
		return ""
	}
	i, _, _ := x.locate(key)
	return x.get(i, key)
}

// All yields the keys and their values, in no fixed order.
func (x *Index) All() iter.Seq2[string, string] { return entriesOf(x.entries) }

// Find calls found with each key at or above host, the longest first, until it returns
// true, and reports whether it did. An address has only the root above it.
func (x *Index) Find(host string, address bool, found func(key, value string, depth Scope) bool) bool {
	start := len(host) - x.shortest // what starts further right is shorter than any key
	if start >= 0 && !x.Empty() {
		if address {
			start = 0
		}
		if x.descend(host, start, found) {
			return true
		}
	}
	if address {
		bare, _, zoned := strings.Cut(host, "%")
		if zoned {
			return x.Find(bare, true, found) // a rule on an address holds in every zone
		}
		return x.root != "" && found("", x.root, Child)
	}
	return x.root != "" && found("", x.root, DepthOf(host))
}

// descend is Find from the label that holds host[start], without the root.
func (x *Index) descend(host string, start int, found func(key, value string, depth Scope) bool) bool {
	start = strings.LastIndexByte(host[:start], '.') + 1
	key := host[start:]
	i, asKey, asParent := x.locate(key)
	filter := x.buckets[i].filter
	if start > 0 &&
		filter&asParent == asParent && // fast path: the filter rules out a longer key
		x.descend(host, start-1, found) {
		return true
	}
	// Fast path: the filter rules out most names that are no key, with no read of the entries.
	if filter&asKey != asKey {
		return false
	}
	value := x.get(i, key)
	return value != "" && found(key, value, DepthOf(host[:max(start-1, 0)]))
}

// DepthOf returns the depth of a host that has these labels before a key.
func DepthOf(labels string) Scope {
	switch {
	case labels == "":
		return Self
	case strings.IndexByte(labels, '.') < 0:
		return Child
	}
	return Deeper
}

// Parent returns a name without its first label.
func Parent(name string) string {
	_, parent, _ := strings.Cut(name, ".")
	return parent
}
