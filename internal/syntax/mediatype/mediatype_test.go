package mediatype_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
)

func TestParse(t *testing.T) {
	for _, c := range []struct {
		name, text, want string
	}{
		{"letter case and spaces", " TEXT/Plain ; A=B ", "text/plain;a=B"},
		{"no type", "/plain", "refused"},
		{"no subtype", "text", "refused"},
		{"a space in the type", "te xt/plain", "refused"},
		{"the first of two parameters wins", "a/b;c=1;C=2", "a/b;c=1"},
		{"a parameter with no equals sign", "a/b;c;d=e;f", "a/b;d=e"},
		{"a name that is no token", "a/b;c d=e", "a/b"},
		{"an empty value", "a/b;c=", "a/b"},
		{"an empty value in quotes", `a/b;c=""`, `a/b;c=""`},
		{"needless quotes", `a/b;c="d"ignored;e=f`, "a/b;c=d;e=f"},
		{"an escaped quote", `a/b;c="d\";e"`, `a/b;c="d\";e"`},
		{"a backslash at the end", `a/b;c="d\`, `a/b;c="d\\"`},
	} {
		t.Run(c.name, func(t *testing.T) {
			read, ok := mediatype.Parse(c.text)
			got := read.String()
			if !ok {
				got = "refused"
			}
			if got != c.want {
				t.Errorf("%.80q: got %q, want %q", c.text, got, c.want)
			}
		})
	}
}
