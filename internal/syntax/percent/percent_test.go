package percent_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestDecode(t *testing.T) {
	testkit.ExpectTexts(t, percent.Decode, []testkit.TextCase{
		{"not an escape", "a+b", "a+b"},
		{"either letter case", "%4a%4A", "JJ"},
		{"only once", "%2541", "%41"},
		{"hex digits with no percent sign", "%20a41", " a41"},
		{"no hex digits", "%4g%g4", "%4g%g4"},
		{"cut short", "a%4", "a%4"},
	})
}

func TestDecodeFuncMapsOnlyEscapes(t *testing.T) {
	f := func(text string) string { return percent.DecodeFunc(text, func(byte) byte { return '*' }) }
	testkit.ExpectTexts(t, f, []testkit.TextCase{
		{"an escape", "a%41", "a*"},
		{"a stray percent sign", "a%", "a%"},
	})
}

func TestEscape(t *testing.T) {
	testkit.ExpectTexts(t, percent.Escape, []testkit.TextCase{
		{"allowed bytes", "a-._~!$&'()*+,;=:@/?", "a-._~!$&'()*+,;=:@/?"},
		{"foreign bytes", "a é[", "a%20%C3%A9%5B"},
		{"an escape stays as it is", "%2f", "%2f"},
		{"a stray percent sign", "%%41%", "%25%41%25"},
	})
}

func TestEscapeFunc(t *testing.T) {
	f := func(text string) string {
		return percent.EscapeFunc(text, func(b byte) bool { return b == '%' || b == '/' })
	}
	testkit.ExpectTexts(t, f, []testkit.TextCase{
		{"only the given bytes", "a /", "a %2F"},
		{"an escape stays as it is", "%41%", "%41%25"},
	})
}
