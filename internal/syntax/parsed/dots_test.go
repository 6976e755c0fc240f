package parsed_test

import (
	"cmp"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
)

func TestTolerateChoosesAReading(t *testing.T) {
	const text = "/a/%2e%2e/b"
	for _, c := range []struct {
		name      string
		reading   parsed.DotReading
		cases     fault.Corners
		wantPath  string
		wantValid bool
	}{
		{"not tolerated", parsed.DotsIfTolerated, 0, "/b", false},
		{"tolerated", parsed.DotsIfTolerated, fault.EncodedDots.Corner(), "/b", true},
		{"resolved", parsed.DotsResolved, 0, "/b", true},
		{"kept", parsed.DotsKept, 0, text, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			u := parseText(text)
			u.Tolerate(c.cases, c.reading)
			if u.Path() != c.wantPath || u.Valid() != c.wantValid {
				t.Errorf("%q: got %q, valid %v; want %q, valid %v", text, u.Path(), u.Valid(), c.wantPath, c.wantValid)
			}
		})
	}
}

func TestAPolicyThatResolvesDotsDoesNotAcceptThemAsNames(t *testing.T) {
	names := parseText("/a/%2e%2e/b").Readings()[0]
	names.Tolerate(fault.EncodedDots.Corner(), parsed.DotsResolved)
	if names.Valid() {
		t.Errorf("%q is valid, want the fault encoded-dots", names.Path())
	}
}

func TestDotsOnAnUnknownPage(t *testing.T) {
	for _, c := range []struct {
		name, text, want string
	}{
		{"a climb stays", "a/../../b", "../b"},
		{"an empty segment after a name", "./a//b", "a//b"},
		{"an empty segment first", ".//other.example", "ambiguous-path"},
		{"an empty segment after a climb", "..//other.example", "ambiguous-path"},
	} {
		t.Run(c.name, func(t *testing.T) {
			u := parseOn(pageOfUnknownPath(), c.text)
			got := cmp.Or(u.Fault().Code(), u.String())
			if got != c.want {
				t.Errorf("%.80q: got %q, want %q", c.text, got, c.want)
			}
		})
	}
}
