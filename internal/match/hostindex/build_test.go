package hostindex_test

import (
	"fmt"
	"maps"
	"runtime"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func wholeValue(value []byte) []byte { return value }

func TestTheValuesOfALargeIndexKeepTheirPartsInOrder(t *testing.T) {
	r := testkit.Seeded(1)
	var b hostindex.Builder
	want := map[string]string{}
	for i := range 30_000 {
		key, part := fmt.Sprintf("site%d.example", r.IntN(10_000)), fmt.Sprint(i, ",")
		if i%10_000 == 0 {
			part = strings.Repeat(part, 150_000) // which no chunk of the log holds
		}
		b.Add(key, []byte(part))
		want[key] += part
	}
	x := b.Build(wholeValue)
	if got := maps.Collect(x.All()); !maps.Equal(got, want) {
		t.Errorf("the index has other values than were added; it has %d keys, want %d", len(got), len(want))
	}
}

func TestBuildWithLeavesOutAKeyWithNoValue(t *testing.T) {
	for _, dropped := range []int{1, 100} {
		var b hostindex.Builder
		b.Add("a.example", []byte("kept"))
		b.Add("b.example", []byte("kept"))
		for i := range dropped {
			b.Add(fmt.Sprintf("%d.example", i), []byte("dropped"))
		}
		x := b.BuildWith(func(value []byte, key, part string) []byte {
			if part == "dropped" {
				return value
			}
			return append(value, key[0])
		})
		want := map[string]string{"a.example": "a", "b.example": "b"}
		if got := maps.Collect(x.All()); !maps.Equal(got, want) || x.Get("b.example") != "b" {
			t.Errorf("with %d dropped: got %v, want %v", dropped, got, want)
		}
	}
}

func TestBuildingAllocatesLittleMoreThanTheIndexTwice(t *testing.T) {
	const count, entrySize = 200_000, len("1site000000.example1value")
	var keys []string
	for i := range count {
		keys = append(keys, fmt.Sprintf("site%06d.example", i))
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	var b hostindex.Builder
	for _, key := range keys {
		b.Add(key, []byte("value"))
	}
	b.BuildWith(func(value []byte, _, part string) []byte { return append(value, part...) })
	runtime.ReadMemStats(&after)
	if got, want := int(after.TotalAlloc-before.TotalAlloc)/count, 2*entrySize+20; got > want {
		t.Errorf("got %d bytes an entry, want at most %d", got, want)
	}
}

func TestAnIndexKeepsNoRoomForPartsThatWereMerged(t *testing.T) {
	const count = 20_000
	size := testkit.Retained(func() hostindex.Index {
		var b hostindex.Builder
		for range count {
			b.Add("a-long-name-that-repeats.example", []byte("v"))
		}
		return b.Build(wholeValue)
	})
	if got := size / count; got > 10 {
		t.Errorf("got %.0f bytes a part, want at most 10", got)
	}
}
