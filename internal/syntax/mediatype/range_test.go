package mediatype_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestParseRangeRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"image":             "not a media type",
		"image/png;a=1;a=2": "unreadable or repeated",
		"*/png":             "a star can replace only",
		"im*/*":             "a star can replace only",
		"image/*+xml":       "a star can replace only",
	} {
		t.Run(text, func(t *testing.T) {
			_, err := mediatype.ParseRange(text)
			testkit.ErrorHas(t, err, want)
		})
	}
}

func TestContains(t *testing.T) {
	for _, c := range []struct {
		name, rule, text string
		want             bool
	}{
		{"any type", "*/*", "image/png", true},
		{"any subtype", "image/*", "image/png", true},
		{"any subtype of another type", "image/*", "imagex/png", false},
		{"a longer subtype", "image/svg", "image/svg+xml", false},
		{"a further parameter", "a/b;c=d", "a/b;e=f;c=d", true},
		{"the value under another name", "a/b;c=d", "a/b;e=d", false},
		{"a value in another case", "a/b;c=d", "a/b;c=D", false},
		{"a charset in another case", "a/b;charset=utf-8", "a/b;charset=UTF-8", true},
		{"another charset", "a/b;charset=utf-8", "a/b;charset=utf-7", false},
	} {
		t.Run(c.name, func(t *testing.T) {
			r, err := mediatype.ParseRange(c.rule)
			mediaType, ok := mediatype.Parse(c.text)
			if err != nil || !ok {
				t.Fatalf("%q or %q is unreadable: %v", c.rule, c.text, err)
			}
			got := r.Contains(mediaType)
			if got != c.want {
				t.Errorf("%q in %q: got %v, want %v", c.text, c.rule, got, c.want)
			}
		})
	}
}
