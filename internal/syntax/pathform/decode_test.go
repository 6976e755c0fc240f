package pathform_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
)

func TestDecode(t *testing.T) {
	for _, c := range []struct {
		name, text, want string
	}{
		{"an escape", "/%61", "/a"},
		{"an escaped slash is no separator", "/a%2Fb", "/a" + pathform.Slash + "b"},
		{"no escape can spell a mark", "/%FE", "/\xf8"},
		{"NFC", "/e%CC%81", "/é"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := pathform.Decode(c.text)
			if got != c.want {
				t.Errorf("%.80q: got %q, want %q", c.text, got, c.want)
			}
		})
	}
}
