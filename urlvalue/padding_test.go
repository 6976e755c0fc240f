package urlvalue_test

import (
	"fmt"
	"testing"

	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestUserModeTrimsWhatPastingLeaves(t *testing.T) {
	user := urlvalue.Context{Mode: urlvalue.User}
	for _, r := range "\u00a0\ufeff\u200b\u200e\u200f\u061c\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069" {
		t.Run(fmt.Sprintf("%U", r), func(t *testing.T) {
			padding := " " + string(r) + " "
			if v := user.Parse(padding + "example.com/a" + padding); v.String() != "https://example.com/a" || v.Err() != nil {
				t.Errorf("got %q, %v; want https://example.com/a", v.String(), v.Err())
			}
		})
	}
	if got := user.Parse("example.com/a\u200eb").String(); got != "https://example.com/a%E2%80%8Eb" {
		t.Errorf("a mark inside the text: got %q, want it kept", got)
	}
}
