package pathform_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/urltest"
)

func TestDecode(t *testing.T) {
	urltest.ExpectTexts(t, pathform.Decode, []urltest.TextCase{
		{"an escape", "/%61", "/a"},
		{"an escaped slash is no separator", "/a%2Fb", "/a" + pathform.Slash + "b"},
		{"no escape can spell a mark", "/%FE", "/\xf8"},
		{"NFC", "/e%CC%81", "/é"},
	})
}
