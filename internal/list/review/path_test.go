package review_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/list/review"
)

func TestForeignSyntaxFindsInvisibleCharacters(t *testing.T) {
	for _, want := range []string{"\u200e", "\ufe0f", "\u3164"} {
		if got, _ := review.ForeignSyntax("/admin"+want, false); got != want {
			t.Errorf("got %+q, want %+q", got, want)
		}
	}
}
