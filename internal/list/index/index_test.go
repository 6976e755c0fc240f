package index_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func indexOf(entries string) *index.Index {
	var b index.Builder
	for text := range strings.FieldsSeq(entries) {
		e := notation.Reparse(text)
		b.Add(&e, text, 0)
	}
	return b.Build()
}

func open(url string) *parsed.URL {
	v := urlvalue.Context{Schemes: []*scheme.Scheme{testkit.App}}.Parse(url)
	return inspect.Open(&v)
}

func TestEntriesThatDifferOnlyInTheirHostShareAShape(t *testing.T) {
	const ports = 20 // more shapes than are searched in turn
	var entries strings.Builder
	for port := 1; port <= ports; port++ {
		fmt.Fprintf(&entries, "a.example:%d b.example:%[1]d ", port)
	}
	x := indexOf(entries.String())
	shapes := map[any]bool{}
	for _, url := range []string{"https://a.example/", "https://b.example/"} {
		x.EachNear(open(url), func(n index.Near) bool {
			shapes[n.Shape] = true
			return false
		})
	}
	if len(shapes) != ports {
		t.Errorf("got %d shapes, want %d", len(shapes), ports)
	}
}

func TestAppsHasEachAllowedSchemeOnce(t *testing.T) {
	apps := indexOf("myapp://a myapp:/b !other://c a.example").Apps()
	if len(apps) != 1 || apps[0].Name() != "myapp" {
		t.Errorf("got %v, want only myapp", apps)
	}
}

func TestIgnoresPath(t *testing.T) {
	for entries, want := range map[string]bool{"a.example/a": true, "/**": true, "/a": false, "/** !/a": false} {
		t.Run(entries, func(t *testing.T) {
			if got := indexOf(entries).IgnoresPath(); got != want {
				t.Errorf("%s: got %v, want %v", entries, got, want)
			}
		})
	}
}
