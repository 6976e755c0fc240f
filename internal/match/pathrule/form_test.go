package pathrule_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
)

func TestEncodeWritesWhatPatternReads(t *testing.T) {
	for name, text := range map[string]string{
		"plain":                "/a/b.png",
		"star":                 "/a/*",
		"letter beyond ASCII":  "/é",
		"escaped slash":        "/a%2Fb",
		"percent sign":         "/a%25b",
		"literal star":         "/a%2Ab",
		"question mark":        "/a%3Fb",
		"number sign":          "/a%23b",
		"space":                "/a%20b",
		"backslash":            "/a%5Cb",
		"backslash and a star": "/a%5Cb*",
		"delete":               "/a%7Fb",
		"zero-width space":     "/a%E2%80%8Bb",
	} {
		t.Run(name, func(t *testing.T) {
			pattern, err := pathrule.Pattern(text)
			if got := pathrule.Encode(pattern); err != nil || got != text {
				t.Errorf("%s: got %s and the error %v, want the same text", text, got, err)
			}
		})
	}
}
