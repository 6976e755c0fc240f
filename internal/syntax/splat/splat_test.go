package splat_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/splat"
)

func TestResolve(t *testing.T) {
	for _, c := range []struct {
		name, to string
		captures int
		want     string
	}{
		{"in a path", "/new/:splat", 2, "/new/${2}"},
		{"in a URL", "https://example.com:8443/:splat?a=:splat", 1, "https://example.com:8443/${1}?a=${1}"},
		{"with no capture", "/new/:splat", 0, "/new/:splat"},
		{"a longer name", "/new/:splatter", 1, "/new/:splatter"},
		{"in the place of a port", "https://example.com:splat", 1, "https://example.com:splat"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := splat.Resolve(c.to, c.captures)
			if got != c.want {
				t.Errorf("%q: got %q, want %q", c.to, got, c.want)
			}
		})
	}
}

func TestFinding(t *testing.T) {
	for _, c := range []struct{ name, from, to, want string }{
		{"a name on both sides", "https://*.example.com/*/:id", "/new/:id", `write "*" in FROM and "${3}" in TO`},
		{"a name in FROM alone", "/old/:id", "/new/:identity", ""},
		{"a colon with no name", "/old/:", "/new/:", ""},
		{"splat with no star", "/old", "/new/:splat", "because FROM has no star"},
		{"splat with a star", "/old/*", "/new/:splat", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := splat.Finding(c.from, c.to)
			if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
				t.Errorf("%q to %q: got %q, want a finding with %q", c.from, c.to, got, c.want)
			}
		})
	}
}
