package hostindex_test

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/urltest"
)

func TestAgainstAMap(t *testing.T) {
	r := urltest.Seeded(1)
	name := func() string {
		return urltest.Several(r, 4, "a.", "b.", "cc.", "long-label.") + urltest.Pick(r, "a", "com", "x"+strconv.Itoa(r.IntN(3000)))
	}
	for _, size := range []int{0, 1, 3, 50, 20_000} {
		var b hostindex.Builder
		values := map[string]string{}
		for i := range size {
			key, part := name(), strings.Repeat("v", 1+i%200)
			if i == 40 {
				key = ""
			}
			b.Add(key, []byte(part))
			values[key] += part
		}
		index := b.Build(func(value []byte) []byte { return value })
		if !maps.Equal(maps.Collect(index.All()), values) {
			t.Fatalf("%d keys: All differs", size)
		}
		for range 5000 {
			host := name()
			var got, want []string
			index.Find(host, false, func(key, value string, depth hostindex.Scope) bool {
				got = append(got, fmt.Sprint(key, len(value), depth))
				return false
			})
			labels := strings.Split(host, ".")
			for i := range len(labels) + 1 {
				if key := strings.Join(labels[i:], "."); values[key] != "" {
					want = append(want, fmt.Sprint(key, len(values[key]), hostindex.Depth(i)))
				}
			}
			if !slices.Equal(got, want) {
				t.Fatalf("%q among %d keys: got %q, want %q", host, size, got, want)
			}
		}
	}
}
