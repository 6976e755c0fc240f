package pathform_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestRemoveDots(t *testing.T) {
	for _, c := range []struct {
		name, path string
		style      pathform.DotStyle
		want       string
		wantClimb  bool
	}{
		{"one and two dots", "/a/./b/../c", pathform.PlainDots, "/a/c", false},
		{"three dots are a name", "/./...", pathform.PlainDots, "/...", false},
		{"dots at the end name a directory", "/a/b/..", pathform.PlainDots, "/a/", false},
		{"above the root", "/../a", pathform.PlainDots, "/a", true},
		{"a rootless path stays so", "a/./b", pathform.PlainDots, "a/b", false},
		{"escaped dots as names", "/./a/%2e%2e/b", pathform.PlainDots, "/a/%2e%2e/b", false},
		{"escaped dots resolved", "/a/%2E%2e/b", pathform.EscapedDots, "/b", false},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, climbed := pathform.RemoveDots(c.path, c.style)
			if got != c.want || climbed != c.wantClimb {
				t.Errorf("%q: got %q, %v; want %q, %v", c.path, got, climbed, c.want, c.wantClimb)
			}
		})
	}
}

func TestRemoveInnerDots(t *testing.T) {
	testkit.ExpectTexts(t, pathform.RemoveInnerDots, []testkit.TextCase{
		{"the page itself", "", ""},
		{"inner dots go", "a/./b/../c", "a/c"},
		{"a climb stays", "a/../../b", "../b"},
		{"a climb to a directory", "..", "../"},
		{"the page's directory", "a/..", "./"},
		{"no path from the root", ".//a", ".//a"},
		{"no scheme", "a/../javascript:b", "./javascript:b"},
	})
}

func TestHidesDots(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       bool
	}{
		{"plain dot segments hide nothing", "/./a/..", false},
		{"escaped dots", "/%2e%2E", true},
		{"one escaped dot", "%2e", true},
		{"before an escaped slash", "/..%2Fa", true},
		{"after an escaped slash", "/a%2F..", true},
		{"before a backslash", `/..\a`, true},
		{"after an escaped backslash", "/a%5c..", true},
		{"before parameters", "/..;a", true},
		{"inside parameters", "/.a;..", false},
		{"before a Greek semicolon", "/..%CD%BE", true},
		{"before a raw Greek semicolon", "/..\u037e", true},
		{"before its first byte alone", "/..%CD", false},
		{"before another character with its first byte", "/..%CD%BD", false},
		{"before another character with its last byte", "/..%C2%BE", false},
		{"three dots", "/...%2F", false},
		{"dots in a name", "/.a.", false},
		{"a name before a separator", "/.a%2Fb", false},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := pathform.HidesDots(c.text)
			if got != c.want {
				t.Errorf("%.80q: got %v, want %v", c.text, got, c.want)
			}
		})
	}
}
