package percent_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

func TestCheck(t *testing.T) {
	nonUTF8 := fault.NonUTF8Escape.Corner()
	for _, c := range []struct {
		name, text string
		want       fault.Corners
	}{
		{"ordinary escapes", "a%20%C3%A9%F0%9F%98%80", 0},
		{"raw bytes are not its business", "\x00\n\xff", 0},
		{"a stray percent sign", "%4", fault.BadEscape.Corner()},
		{"NUL", "%00", fault.NUL.Corner()},
		{"line feed", "%0a", fault.EncodedNewline.Corner()},
		{"carriage return", "%0D", fault.EncodedNewline.Corner()},
		{"an overlong slash", "%C0%AF", nonUTF8},
		{"a character cut short", "%C3", nonUTF8},
		{"a character that is half escaped", "%C3\xa9", nonUTF8},
		{"a NUL inside a character", "%C3%00", nonUTF8 | fault.NUL.Corner()},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := percent.Check(c.text)
			if got != c.want {
				t.Errorf("%.80q: got %v, want %v", c.text, got, c.want)
			}
		})
	}
}

func TestHasUnicodeEscape(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       bool
	}{
		{"lower case", "%u0412", true},
		{"upper case after another escape", "%20%U04aF", true},
		{"no percent sign", "u0412", false},
		{"no u", "%20412", false},
		{"no hex digits", "%used!", false},
		{"cut short", "%u041", false},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := percent.HasUnicodeEscape(c.text)
			if got != c.want {
				t.Errorf("%.80q: got %v, want %v", c.text, got, c.want)
			}
		})
	}
}
