package index_test

import (
	"slices"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/list/index"
)

func TestWhichEntriesAreNear(t *testing.T) {
	for _, row := range []struct {
		name, entries, url string
		stop               bool // at the first entry
		want               []index.ID
	}{
		{"the host, and then each place", "myapp: myapp://a", "myapp://a/b", false, []index.ID{1, 0}},
		{"an app's host that is its only spelling comes once", "!a.example", "myapp://a.example/", false, []index.ID{0}},
		{"content is no path", "mailto: !/a", "mailto:a", false, []index.ID{0}},
		{"a stop at the host", "myapp: myapp://a", "myapp://a/b", true, []index.ID{1}},
		{"a stop at a range", "!10.0.0.0/8 !/a", "https://10.0.0.1/a", true, []index.ID{0}},
		{"a stop at a place", "myapp: myapp:/a", "myapp:/a", true, []index.ID{1}},
	} {
		t.Run(row.name, func(t *testing.T) {
			var got []index.ID
			indexOf(row.entries).EachNear(open(row.url), func(n index.Near) bool {
				got = append(got, n.ID)
				return row.stop
			})
			if !slices.Equal(got, row.want) {
				t.Errorf("%s on %s: got the entries %v, want %v", row.entries, row.url, got, row.want)
			}
		})
	}
}
