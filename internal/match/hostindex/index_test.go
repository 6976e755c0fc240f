package hostindex_test

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestAgainstAMap(t *testing.T) {
	for _, size := range []int{0, 1, 3, 50, 20_000} {
		t.Run(fmt.Sprint(size, " keys"), func(t *testing.T) {
			r := testkit.Seeded(1)
			name := func() string {
				return testkit.Several(r, 4, "a.", "b.", "cc.", "long-label.") + testkit.Pick(r, "a", "com", "x"+strconv.Itoa(r.IntN(3000)))
			}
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
		})
	}
}

func indexOf(keys ...string) hostindex.Index {
	var b hostindex.Builder
	for _, key := range keys {
		b.Add(key, []byte("v"))
	}
	return b.Build(func(value []byte) []byte { return value })
}

func TestTheKeysThatFindGives(t *testing.T) {
	const name, address = false, true
	for _, row := range []struct {
		name      string
		keys      []string
		host      string
		isAddress bool
		want      []string
	}{
		{"a name has its parents above it", []string{"b.c", "a.b.c", ""}, "a.b.c", name, []string{"a.b.c", "b.c", ""}},
		{"the root hides no short key", []string{"c", "", "a.b.c"}, "c", name, []string{"c", ""}},
		{"an address has only the root above it", []string{"2.1", "192.0.2.1", ""}, "192.0.2.1", address, []string{"192.0.2.1", ""}},
		{"an address that is no key", []string{"192.0.2.2"}, "192.0.2.1", address, nil},
		{"an address in a zone", []string{"fe80::1", "fe80::1%a", ""}, "fe80::1%a", address, []string{"fe80::1%a", "fe80::1", ""}},
	} {
		t.Run(row.name, func(t *testing.T) {
			index := indexOf(row.keys...)
			var got []string
			stopped := index.Find(row.host, row.isAddress, func(key, _ string, _ hostindex.Scope) bool {
				got = append(got, key)
				return false
			})
			if stopped || !slices.Equal(got, row.want) {
				t.Errorf("%s among %q: got %q and %v, want %q and false", row.host, row.keys, got, stopped, row.want)
			}
		})
	}
}

func TestAllStopsWhenItsCallerDoes(t *testing.T) {
	index := indexOf("a", "b")
	calls := 0
	index.All()(func(_, _ string) bool {
		calls++
		return false
	})
	if calls != 1 {
		t.Errorf("got %d keys, want 1", calls)
	}
}
