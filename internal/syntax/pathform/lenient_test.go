package pathform_test

import (
	"slices"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
)

// A rule is matched against each reading, so one that is repeated costs time.
func TestAnyReadingTriesEachReadingOnce(t *testing.T) {
	for _, c := range []struct {
		name, path string
		want       []string
	}{
		{"plain", "/a", []string{"/a"}},
		{"parameters", "/a;v/b;w", []string{"/a;v/b;w", "/a/b"}},
		{"backslash", "/a%5Cb", []string{`/a\b`, "/a/b"}},
		{"slashes", "//a///b", []string{"//a///b", "/a/b"}},
		{"with and without NFC", "/e%CC%81", []string{"/é", "/e\u0301"}},
		{"hidden dots", "/a/..%2Fb", []string{"/a/.." + pathform.Slash + "b", "/a/../b", "/b"}},
		{"parameters before or after decoding", "/a;v%2Fb", []string{"/a;v" + pathform.Slash + "b", "/a", "/a;v/b", "/a/b"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			var got []string
			found := pathform.AnyReading(c.path, func(reading string) bool {
				got = append(got, reading)
				return false
			})
			if found || !slices.Equal(got, c.want) {
				t.Errorf("%q: got %v after %q, want false after %q", c.path, found, got, c.want)
			}
			for _, want := range c.want {
				if !pathform.AnyReading(c.path, func(reading string) bool { return reading == want }) {
					t.Errorf("%q: got false, want true for the reading %q", c.path, want)
				}
			}
		})
	}
}
