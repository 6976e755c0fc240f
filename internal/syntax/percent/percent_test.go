package percent_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

func TestDecode(t *testing.T) {
	for _, c := range []struct {
		name, text, want string
	}{
		{"not an escape", "a+b", "a+b"},
		{"either letter case", "%4a%4A", "JJ"},
		{"only once", "%2541", "%41"},
		{"hex digits with no percent sign", "%20a41", " a41"},
		{"no hex digits", "%4g%g4", "%4g%g4"},
		{"cut short", "a%4", "a%4"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := percent.Decode(c.text)
			if got != c.want {
				t.Errorf("%.80q: got %q, want %q", c.text, got, c.want)
			}
		})
	}
}

func TestDecodeFuncMapsOnlyEscapes(t *testing.T) {
	for _, c := range []struct {
		name, text, want string
	}{
		{"an escape", "a%41", "a*"},
		{"a stray percent sign", "a%", "a%"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := percent.DecodeFunc(c.text, func(byte) byte { return '*' })
			if got != c.want {
				t.Errorf("%.80q: got %q, want %q", c.text, got, c.want)
			}
		})
	}
}

func TestEscape(t *testing.T) {
	for _, c := range []struct {
		name, text, want string
	}{
		{"allowed bytes", "a-._~!$&'()*+,;=:@/?", "a-._~!$&'()*+,;=:@/?"},
		{"foreign bytes", "a é[", "a%20%C3%A9%5B"},
		{"an escape stays as it is", "%2f", "%2f"},
		{"a stray percent sign", "%%41%", "%25%41%25"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := percent.Escape(c.text)
			if got != c.want {
				t.Errorf("%.80q: got %q, want %q", c.text, got, c.want)
			}
		})
	}
}

func TestEscapeFunc(t *testing.T) {
	for _, c := range []struct {
		name, text, want string
	}{
		{"only the given bytes", "a /", "a %2F"},
		{"an escape stays as it is", "%41%", "%41%25"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := percent.EscapeFunc(c.text, func(b byte) bool { return b == '%' || b == '/' })
			if got != c.want {
				t.Errorf("%.80q: got %q, want %q", c.text, got, c.want)
			}
		})
	}
}
