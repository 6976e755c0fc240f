package star_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/match/star"
)

func TestAnOutlineKeepsAllTheLiteralText(t *testing.T) {
	for glob, want := range map[string]string{"a/b": "/a/b", "a/**/b": "/a/*b", "a/**": "/a*", "a/**/**": "/a*"} {
		t.Run(glob, func(t *testing.T) {
			var patterns []string
			for segment := range strings.SplitSeq(glob, "/") {
				patterns = append(patterns, strings.Replace(segment, "**", star.AnySegments, 1))
			}
			if got := strings.ReplaceAll(star.Outline(patterns, "/"), star.Any, "*"); got != want {
				t.Errorf("%s: got %s, want %s", glob, got, want)
			}
		})
	}
}
