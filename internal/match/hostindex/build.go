package hostindex

import (
	"cmp"
	"hash/maphash"
	"math"
	"slices"
)

const (
	// bucketFill is the average number of entries in a bucket of a large index.
	bucketFill = 2
	// roomyBuckets is how many buckets a small index may spend to keep its keys apart.
	roomyBuckets = 512
)

// A Builder collects the entries of an Index. The zero Builder is empty.
type Builder struct {
	log      []byte
	count    int
	shortest int // of the keys but the root; 0 if there is none
}

// Add appends to the value of a key.
func (b *Builder) Add(key string, value []byte) {
	room := cap(b.log) - len(b.log)
	// Fast path: append alone would grow a large log by only a quarter, and so copy it more often.
	if room < 2*(len(key)+len(value)) {
		b.log = slices.Grow(b.log, len(b.log)+256)
	}
	b.log = appendEntry(b.log, key, value)
	b.count++
	if key == "" {
		return
	}
	if b.shortest == 0 || len(key) < b.shortest {
		b.shortest = len(key)
	}
}

// Build returns the index, and empties the builder. Each whole value first goes through finish,
// which may shorten it in place.
func (b *Builder) Build(finish func(value []byte) []byte) Index {
	// Fast path: an empty index needs no bucket and no seed.
	if b.count == 0 {
		return Index{}
	}
	buckets := max(b.count/bucketFill, min(4*b.count, roomyBuckets))
	x := Index{
		buckets:  make([]bucket, buckets+1),
		shortest: cmp.Or(b.shortest, math.MaxInt),
		seed:     maphash.MakeSeed(),
	}
	sorted, ends := x.sort(string(b.log), b.count)
	x.entries = string(x.merge(b.log[:0], sorted, ends, finish))
	x.root = x.Get("")
	*b = Builder{}
	return x
}

// sort puts the entries in the order of their buckets, and says where each bucket ends.
// It is a counting sort, so the parts of a value keep their order. It also fills the filters.
func (x *Index) sort(log string, count int) (sorted string, ends []uint32) {
	ends = make([]uint32, len(x.buckets))
	homes := make([]uint32, 0, count) // the bucket of each entry
	for rest := log; rest != ""; {
		key, _, after := cutEntry(rest)
		i, asKey, _ := x.locate(key)
		homes = append(homes, uint32(i))
		ends[i+1] += uint32(len(rest) - len(after))
		x.buckets[i].filter |= asKey
		for parent := Parent(key); len(parent) >= x.shortest; parent = Parent(parent) {
			i, _, asParent := x.locate(parent)
			x.buckets[i].filter |= asParent
		}
		rest = after
	}
	for i := 1; i < len(ends); i++ {
		ends[i] += ends[i-1] // the starts, until the entries are copied
	}
	out := make([]byte, len(log))
	for _, i := range homes {
		_, _, after := cutEntry(log)
		entry := log[:len(log)-len(after)]
		copy(out[ends[i]:], entry)
		ends[i] += uint32(len(entry))
		log = after
	}
	return string(out), ends
}

// merge appends one entry for each key of sorted, whose value is all the parts that the key was
// given. It also notes where each bucket starts.
func (x *Index) merge(entries []byte, sorted string, ends []uint32, finish func([]byte) []byte) []byte {
	var keys []string
	var value []byte
	start := uint32(0)
	for i, end := range ends {
		x.buckets[i].start = uint32(len(entries))
		inBucket := sorted[start:end]
		keys = keys[:0]
		for key := range entriesOf(inBucket) {
			if !slices.Contains(keys, key) {
				keys = append(keys, key)
			}
		}
		for _, key := range keys {
			value = value[:0]
			for other, part := range entriesOf(inBucket) {
				if other == key {
					value = append(value, part...)
				}
			}
			entries = appendEntry(entries, key, finish(value))
		}
		start = end
	}
	return entries
}
