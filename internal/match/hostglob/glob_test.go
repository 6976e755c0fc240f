package hostglob_test

import (
	"slices"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
)

func TestAsLabels(t *testing.T) {
	for text, want := range map[string][]string{
		"**":           {star.AnySegments},
		"a.example":    {"a", "example"},
		"*.example":    {star.Any, "example"},
		"*.**.example": {star.Any, star.AnySegments, "example"},
		"a*.b.example": {"a" + star.Any, "b", "example"},
	} {
		t.Run(text, func(t *testing.T) {
			g, err := hostglob.ParseVeto(text)
			if got := g.AsLabels(); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s: got %q and the error %v, want %q", text, got, err, want)
			}
		})
	}
}
