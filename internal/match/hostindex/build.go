package hostindex

import (
	"cmp"
	"encoding/binary"
	"hash/maphash"
	"iter"
	"math"
	"slices"
)

const (
	// bucketFill is the average number of entries in a bucket of a large index.
	bucketFill = 2
	// roomyBuckets is how many buckets a small index may spend to keep its keys apart.
	roomyBuckets = 512
)

// appendEntry appends the length of a key in one byte, the key, and the value as a field.
func appendEntry[V string | []byte](b []byte, key string, value V) []byte {
	return AppendField(append(append(b, byte(len(key))), key...), value)
}

func cutEntry(s string) (key, value, rest string) {
	end := 1 + int(s[0])
	value, rest = CutField(s[end:])
	return s[1:end], value, rest
}

func entriesOf(s string) iter.Seq2[string, string] {
	return func(yield func(key, value string) bool) {
		for rest := s; rest != ""; {
			var key, value string
			if key, value, rest = cutEntry(rest); !yield(key, value) {
				return
			}
		}
	}
}

// AppendField appends the length of a text as a varint, and the text.
func AppendField[T string | []byte](b []byte, text T) []byte {
	return append(binary.AppendUvarint(b, uint64(len(text))), text...)
}

// CutField reads what AppendField wrote.
func CutField(s string) (text, rest string) {
	n := int(s[0])
	for shift := 7; s[0] >= 0x80; shift += 7 {
		s = s[1:]
		n = n&(1<<shift-1) | int(s[0])<<shift
	}
	return s[1 : 1+n], s[1+n:]
}

// A Builder collects the entries of an Index. The zero Builder is empty.
type Builder struct {
	log      []byte
	count    int
	shortest int // of the keys but the root; 0 if there is none
}

// Add appends to the value of a key.
func (b *Builder) Add(key string, value []byte) {
	if cap(b.log)-len(b.log) < 2*(len(key)+len(value)) {
		b.log = slices.Grow(b.log, len(b.log)+256) // append grows large slices slowly
	}
	b.log = appendEntry(b.log, key, value)
	b.count++
	if key != "" && (b.shortest == 0 || len(key) < b.shortest) {
		b.shortest = len(key)
	}
}

// Build returns the index. Each whole value first goes through finish, which may shorten
// it in place.
func (b *Builder) Build(finish func(value []byte) []byte) Index {
	if b.count == 0 {
		return Index{}
	}
	buckets := max(b.count/bucketFill, min(4*b.count, roomyBuckets))
	x := Index{buckets: make([]bucket, buckets+1), shortest: cmp.Or(b.shortest, math.MaxInt), seed: maphash.MakeSeed()}
	sorted, ends := x.sort(string(b.log), b.count)
	entries := b.log[:0]
	var keys []string
	var value []byte
	start := uint32(0)
	for i, end := range ends {
		x.buckets[i].start, keys = uint32(len(entries)), keys[:0]
		for key := range entriesOf(sorted[start:end]) {
			if !slices.Contains(keys, key) {
				keys = append(keys, key)
			}
		}
		for _, key := range keys {
			value = value[:0]
			for other, part := range entriesOf(sorted[start:end]) {
				if other == key {
					value = append(value, part...)
				}
			}
			entries = appendEntry(entries, key, finish(value))
		}
		start = end
	}
	x.entries, *b = string(entries), Builder{}
	x.root = x.Get("")
	return x
}

// sort puts the entries in the order of their buckets, and says where each bucket ends.
// It also fills the filters.
func (x *Index) sort(log string, count int) (sorted string, ends []uint32) {
	ends = make([]uint32, len(x.buckets))
	homes := make([]uint32, 0, count)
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
		ends[i] += uint32(copy(out[ends[i]:], log[:len(log)-len(after)]))
		log = after
	}
	return string(out), ends
}
