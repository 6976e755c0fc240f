package parsed_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
)

func TestBase64Size(t *testing.T) {
	const refused = -1
	for _, c := range []struct {
		name, text string
		want       int
	}{
		{"every kind of digit", "azAZ09+/", 6},
		{"escapes and white space", "%51 Q%0A", 1},
		{"complete padding", "QUI=", 2},
		{"half of the padding", "QQ=", refused},
		{"padding with no short group", "QUJD====", refused},
		{"a digit after padding", "QQ=Q", refused},
		{"one digit too many", "QUJDQ", refused},
		{"the byte before A", "QUJ@", refused},
		{"the byte after z", "QUJ{", refused},
		{"the byte after 9", "QUJ:", refused},
		{"a digit of base64url", "QUJ-", refused},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, ok := parsed.Base64Size(c.text)
			if !ok {
				got = refused
			}
			if got != c.want {
				t.Errorf("%q: got %d, want %d", c.text, got, c.want)
			}
		})
	}
}

func TestContentSize(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       int
	}{
		{"escapes", "data:,a%20%", 3},
		{"base64", "data:;base64,QUJDQQ==", 4},
		{"a blob with no origin or slash", "blob:https://example.com/ab", 2},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := parseText(c.text).ContentSize()
			if got != c.want {
				t.Errorf("%.80q: got %v, want %v", c.text, got, c.want)
			}
		})
	}
}

func TestOnlyDataHasAMediaType(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       bool
	}{
		{"data", "data:a/b,c", true},
		{"a script that looks like data", "javascript:a/b,c", false},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := parseText(c.text).HasMediaType([]mediatype.Range{{Essence: "*/*"}})
			if got != c.want {
				t.Errorf("%.80q: got %v, want %v", c.text, got, c.want)
			}
		})
	}
}
