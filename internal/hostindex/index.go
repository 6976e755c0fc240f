// Package hostindex finds the rules for a host among any number of hosts.
//
// Hosts are keys in one flat hash table. A lookup tries the host and then each of
// its parents, so its cost follows the number of labels and not the number of
// keys: "a.example.com" tries itself, "example.com", "com" and "", the root above
// all hosts. Only the lengths that some key has are tried.
//
// With a million keys, the time goes to waiting for memory. So each key lies beside its
// value and the other keys of its bucket, and a small filter for each bucket answers most
// misses. A miss reads one place, and a hit two.
package hostindex

import (
	"hash/maphash"
	"iter"
	"strings"
)

const maxKey = 255

// An Index maps host keys of up to 255 bytes to values that are not empty.
// The zero Index is empty.
// It holds no pointer per key, so the garbage collector has nothing to scan.
type Index struct {
	buckets []bucket           // and one more, where the last one ends
	entries string             // bucket by bucket; see appendEntry
	longest *[maxKey + 1]uint8 // for each length, that of the longest key that is no longer
	root    string             // the value of the key ""
	seed    maphash.Seed       // random, so that no list can be made to collide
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
// true, and reports whether it did. An address has only the root above it.
func (x *Index) Find(host string, address bool, found func(key, value string, depth Scope) bool) bool {
	if x.Empty() {
		return false
	}
	for n := int(x.longest[min(len(host), maxKey)]); n > 0; n = int(x.longest[uint8(n-1)]) {
		start := len(host) - n
		if start > 0 && (host[start-1] != '.' || address) {
			continue
		}
		if value, ok := x.get(host[start:]); ok && found(host[start:], value, depthOf(host[:max(start-1, 0)])) {
			return true
		}
	}
	if address {
		if bare, _, zoned := strings.Cut(host, "%"); zoned {
			return x.Find(bare, true, found) // a rule on an address holds in every zone
		}
		return x.root != "" && found("", x.root, Child)
	}
	return x.root != "" && found("", x.root, depthOf(host))
}

// depthOf returns the depth of a host that has these labels before a key.
func depthOf(labels string) Scope {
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
