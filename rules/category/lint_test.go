package category_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/category"
)

// A row is an entry with the parts of its pattern.
type row struct{ host, path, query, category string }

// makesNeedless is the reference for when a row adds nothing to another row on its host.
func (r row) makesNeedless(other row, isEarlier bool) bool {
	if r == other {
		return isEarlier
	}
	coversPath := r.query == "" && strings.HasPrefix(other.path+"/", r.path+"/")
	return r.host == other.host && r.category == other.category && coversPath
}

func TestLintFindsRepeatsAsAQuadraticReferenceDoes(t *testing.T) {
	random, found := testkit.Seeded(1), 0
	for range 300 {
		rows := make([]row, testkit.Pick(random, 3, 10, 150))
		var entries []category.Entry
		for i := range rows {
			r := row{
				testkit.Several(random, 2, "a.") + "example", testkit.Several(random, 3, "/a", "/ab"),
				testkit.Pick(random, "", "?v=1", "?v=1", "?v=2", "#x"), testkit.Pick(random, "A", "B"),
			}
			rows[i] = r
			entries = append(entries, category.Entry{Pattern: r.host + r.path + r.query, Category: r.category})
		}
		want := needlessLines(rows)
		tab, err := category.New(entries...)
		if err != nil {
			t.Fatal(err)
		}
		var got []int
		for _, f := range tab.Lint() {
			if strings.Contains(f.Message, "a duplicate of") || strings.Contains(f.Message, "redundant beside") {
				got = append(got, f.Line)
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("%v: got the lines %v, want %v", entries, got, want)
		}
		found += len(want)
	}
	if found < 1000 {
		t.Errorf("only %d repeats were found", found)
	}
}

func needlessLines(rows []row) (lines []int) {
	for i, r := range rows {
		for j, other := range rows {
			if other.makesNeedless(r, j < i) {
				lines = append(lines, i+1)
				break
			}
		}
	}
	return lines
}
