package hostindex

import (
	"cmp"
	"hash/maphash"
	"math"
	"slices"
	"strings"
)

const (
	// bucketFill is the average number of entries in a bucket of a large index.
	bucketFill = 2
	// roomyBuckets is how many buckets a small index may spend to keep its keys apart.
	roomyBuckets = 512
	// prefetchBuckets is for how many buckets the entries are fetched from memory together.
	prefetchBuckets = 32
)

// A Builder collects the entries of an Index. The zero Builder is empty.
type Builder struct {
	log      log
	shortest int // of the keys but the root; 0 if there is none
}

// Add appends to the value of a key.
func (b *Builder) Add(key string, value []byte) {
	b.log.add(key, value)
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
	return b.build(func(value []byte, _, part string) []byte { return append(value, part...) }, finish)
}

// A Joiner appends to the value of a key what is to be kept of one part, which Add was given.
type Joiner func(value []byte, key, part string) []byte

// BuildWith is Build for a caller that makes each value from its parts. Join gets the parts key
// by key, and those of a key in their order. A key whose value stays empty is left out.
func (b *Builder) BuildWith(join Joiner) Index {
	whole := func(value []byte) []byte { return value }
	added := b.log.size
	x := b.build(join, whole)
	// The buckets were made for all the parts. If most were left out, a second index needs fewer.
	if len(x.entries) < added/2 {
		for key, value := range x.All() {
			b.Add(key, []byte(value))
		}
		return b.Build(whole)
	}
	return x
}

// build needs memory for the log, for the index, and for four bytes an entry.
func (b *Builder) build(join Joiner, finish func([]byte) []byte) Index {
	count := b.log.count
	// Fast path: an empty index needs no bucket and no seed.
	if count == 0 {
		return Index{}
	}
	buckets := max(count/bucketFill, min(4*count, roomyBuckets))
	x := Index{
		buckets:  make([]bucket, buckets+1),
		shortest: cmp.Or(b.shortest, math.MaxInt),
		seed:     maphash.MakeSeed(),
	}
	b.log.closeChunk()
	x.fillFilters(&b.log)
	x.entries = x.merge(&b.log, x.sort(&b.log), join, finish)
	x.root = x.Get("")
	*b = Builder{}
	return x
}

// fillFilters also leaves the number of entries of each bucket in its start.
func (x *Index) fillFilters(l *log) {
	l.eachKey(func(_ position, key string) {
		i, asKey, _ := x.locate(key)
		x.buckets[i].start++
		x.buckets[i].filter |= asKey
		for parent := Parent(key); len(parent) >= x.shortest; parent = Parent(parent) {
			i, _, asParent := x.locate(parent)
			x.buckets[i].filter |= asParent
		}
	})
}

// sort returns the positions of the entries in the order of their buckets, and leaves in the start
// of each bucket where its positions end. It is a counting sort, so the parts of a value keep their order.
func (x *Index) sort(l *log) []position {
	total := uint32(0)
	for i := range x.buckets {
		count := x.buckets[i].start
		x.buckets[i].start = total
		total += count
	}
	sorted := make([]position, l.count)
	l.eachKey(func(p position, key string) {
		i, _, _ := x.locate(key)
		sorted[x.buckets[i].start] = p
		x.buckets[i].start++
	})
	return sorted
}

// merge returns one entry for each key, whose value is made of all the parts that the key was
// given. It also gives each bucket its true start.
func (x *Index) merge(l *log, sorted []position, join Joiner, finish func([]byte) []byte) string {
	var entries strings.Builder
	entries.Grow(l.size)
	var keys []string
	var value, entry []byte
	start := uint32(0)
	for i := range x.buckets {
		// Fast path: a large index is built sooner.
		if i%prefetchBuckets == 0 {
			ahead := sorted[start:]
			l.prefetch(ahead[:min(len(ahead), prefetchBuckets*bucketFill)])
		}
		end := x.buckets[i].start
		inBucket := sorted[start:end]
		start = end
		x.buckets[i].start = uint32(entries.Len())
		keys = keys[:0]
		for _, p := range inBucket {
			key, _ := l.at(p)
			if !slices.Contains(keys, key) {
				keys = append(keys, key)
			}
		}
		for _, key := range keys {
			value = value[:0]
			for _, p := range inBucket {
				other, part := l.at(p)
				if other == key {
					value = join(value, key, part)
				}
			}
			if len(value) > 0 {
				entry = appendEntry(entry[:0], key, finish(value))
				entries.Write(entry)
			}
		}
	}
	// Where many parts were merged or left out, a copy frees the room that they would have taken.
	if entries.Len() < l.size-l.size/8 {
		return strings.Clone(entries.String())
	}
	return entries.String()
}
