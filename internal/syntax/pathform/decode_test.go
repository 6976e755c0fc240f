package pathform_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestDecode(t *testing.T) {
	testkit.ExpectTexts(t, pathform.Decode, []testkit.TextCase{
		{"an escape", "/%61", "/a"},
		{"an escaped slash is no separator", "/a%2Fb", "/a" + pathform.Slash + "b"},
		{"no escape can spell a mark", "/%FE", "/\xf8"},
		{"NFC", "/e%CC%81", "/é"},
	})
}
