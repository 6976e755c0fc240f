package category

import (
	"fmt"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
)

func TestLintDoesNotSearchThroughPages(t *testing.T) {
	entries := []Entry{{"video.example", "Video"}}
	for i := range 1000 {
		entries = append(entries, Entry{fmt.Sprintf("video.example/watch?v=%d", i), "Games"})
	}
	table, err := New(entries...)
	if err != nil {
		t.Fatal(err)
	}
	searched := &newLinter(table, nil).withoutPages.patterns
	tried := 0
	searched.FindRule("video.example", searched.RulesOf("video.example"), "/watch/", func(ruletable.Rule) bool {
		tried++
		return false
	})
	if tried != 1 {
		t.Errorf("the search for one pattern tries %d patterns, want only the one with no query", tried)
	}
}
