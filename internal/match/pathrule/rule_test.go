package pathrule_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestEachBadPathGetsItsOwnError(t *testing.T) {
	for name, row := range map[string]struct{ text, want string }{
		"raw byte that is not UTF-8":     {"/a\xff", "not UTF-8"},
		"escape that is not UTF-8":       {"/a%FF", "not UTF-8"},
		"stray percent sign":             {"/a%", "is not followed by two hex digits"},
		"fragment":                       {"/a#b", "fragment"},
		"query":                          {"/a?b", "query"},
		"query after a star":             {"/a*?b", "query"},
		"backslash":                      {`/a\b`, "backslash"},
		"tab":                            {"/a\tb", "control character"},
		"dots above the root":            {"/../a", "climbs"},
		"dots above the root and a star": {"/../a*", "climbs"},
		"dots after a star":              {"/*/../a", "follows a star"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := pathrule.Pattern(row.text)
			testkit.ErrorHas(t, err, row.want)
		})
	}
}
