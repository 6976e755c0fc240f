package hostindex

import "runtime"

const (
	// An entry starts in the first 256 KiB of its chunk, so the rest of a position is left for the chunk.
	offsetBits = 18
	chunkSize  = 1 << offsetBits
	// chunkSlack is the room that a full chunk may have left. Few entries need more.
	chunkSlack = 512
)

// A log holds entries in the order in which they were added. It grows chunk by chunk, because one
// buffer would be copied as it grew, and the old copies would take more memory than the index.
type log struct {
	full  []string
	last  []byte
	count int
	size  int // in bytes
}

// A position is the number of a chunk, and the offset of an entry in that chunk.
type position uint32

func (l *log) add(key string, value []byte) {
	before := len(l.last)
	l.last = appendEntry(l.last, key, value)
	l.count++
	l.size += len(l.last) - before
	if len(l.last) > chunkSize-chunkSlack {
		l.closeChunk()
	}
}

// closeChunk makes the entries that were added so far readable.
func (l *log) closeChunk() {
	l.full = append(l.full, string(l.last))
	l.last = l.last[:0]
}

// eachKey hands over the position and the key of each entry in the closed chunks.
func (l *log) eachKey(use func(p position, key string)) {
	for i, chunk := range l.full {
		for rest := chunk; rest != ""; {
			key, _, after := cutEntry(rest)
			offset := len(chunk) - len(rest)
			use(position(i<<offsetBits|offset), key)
			rest = after
		}
	}
}

func (l *log) at(p position) (key, value string) {
	key, value, _ = cutEntry(l.full[p>>offsetBits][p%chunkSize:])
	return key, value
}

// prefetch reads the first byte of some entries, and changes nothing. Entries in the order of their
// buckets lie all over the log. Read together, their cache misses overlap.
func (l *log) prefetch(ps []position) {
	var sum byte
	for _, p := range ps {
		sum += l.full[p>>offsetBits][p%chunkSize]
	}
	runtime.KeepAlive(sum) // or the compiler would drop the reads
}
