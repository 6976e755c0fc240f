package urlvalue_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestTextThatIsNotUTF8(t *testing.T) {
	malformed(t, coder, reasons{
		verdict.InvalidUTF8: {"/\xff", "http://\xff/", "/?\xc3", "data:,\xff", "mailto:a#\xff"},
	})
}

func TestDeleteIsAControlCharacter(t *testing.T) {
	inCorner(t, coder, urlvalue.ControlCharacter, map[string]string{"/a\x7f": "/a%7F"})
}

func TestANULAtTheEndIsNotTrimmedWithOtherControls(t *testing.T) {
	const text, want = "/a\tb\x00", "/ab%00"
	v := urlvalue.Parse(text)
	if v.String() != want || v.CornerCases() != urlvalue.NUL|urlvalue.ControlCharacter {
		t.Errorf("%q: got %q in %v, want %q in both cases", text, v, v.CornerCases(), want)
	}
}

func TestBackslashesThatAreNoSlashes(t *testing.T) {
	canonical(t, coder, map[string]string{`other:/a\b`: "other:/a%5Cb", `/a?\`: "/a?%5C", `/a#\`: "/a#%5C"})
}
