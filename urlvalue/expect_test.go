package urlvalue_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

var (
	coder   = urlvalue.Context{}
	machine = urlvalue.Context{Mode: urlvalue.Machine}
	user    = urlvalue.Context{Mode: urlvalue.User}
)

// on returns a context with a base.
func on(base string) urlvalue.Context { return urlvalue.Context{Base: urlvalue.Parse(base)} }

// withApps returns a context that knows app schemes.
func withApps(t *testing.T, names ...string) (c urlvalue.Context) {
	t.Helper()
	for _, name := range names {
		s, err := scheme.App(name)
		if err != nil {
			t.Fatal(err)
		}
		c.Schemes = append(c.Schemes, s)
	}
	return c
}

// row runs a subtest that is named after its input.
func row(t *testing.T, text string, test func(t *testing.T)) {
	t.Helper()
	t.Run(fmt.Sprintf("%.60s", cmp.Or(text, "empty")), test)
}

// canonical checks that each text is valid, and has a canonical text that is a fixed point.
// A wanted text of "" stands for the text itself.
func canonical(t *testing.T, c urlvalue.Context, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		row(t, text, func(t *testing.T) {
			want = cmp.Or(want, text)
			v := c.Parse(text)
			if v.Err() != nil || v.String() != want || v.Original() != text {
				t.Errorf("%q: got %q, %v; want %q", text, v, v.Err(), want)
			}
			again := urlvalue.Context{Mode: urlvalue.Machine, Schemes: c.Schemes}.Parse(want)
			if again.Err() != nil || again.String() != want {
				t.Errorf("%q: in Machine mode got %q, %v; want the same text", want, again, again.Err())
			}
		})
	}
}

// reasons lists texts under the reason for which they are malformed.
type reasons map[verdict.Reason][]string

// malformed checks that each text has no parts and the given error, whatever is tolerated.
func malformed(t *testing.T, c urlvalue.Context, cases reasons) {
	t.Helper()
	for reason, texts := range cases {
		for _, text := range texts {
			row(t, text, func(t *testing.T) {
				v := c.Parse(text).Tolerate(testkit.AllCorners)
				hasReason := strings.HasSuffix(fmt.Sprint(v.Err()), "("+string(reason)+")")
				hasParts := v.String()+v.Host()+v.Path() != "" || v.URL() != nil || v.Scheme() != scheme.Unknown
				if !hasReason || hasParts {
					t.Errorf("%.80q: got %q, %v; want %s", text, v, v.Err(), reason)
				}
			})
		}
	}
}

// inCorner checks that each text is in one corner case alone, and how it reads once that is tolerated.
// A wanted text of "" stands for the text itself.
func inCorner(t *testing.T, c urlvalue.Context, corner urlvalue.CornerCase, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		row(t, text, func(t *testing.T) {
			want = cmp.Or(want, text)
			v := c.Parse(text)
			testkit.ErrorHas(t, v.Tolerate(testkit.AllCorners&^corner).Err(), "("+corner.String()+"); see Tolerate(urlvalue.")
			tolerant := v.Tolerate(corner)
			if v.CornerCases() != corner || tolerant.Err() != nil || tolerant.String() != want || v.Err() == nil {
				t.Errorf("%q: got %q in %v, %v; want %q in %v", text, tolerant, v.CornerCases(), tolerant.Err(), want, corner)
			}
		})
	}
}
