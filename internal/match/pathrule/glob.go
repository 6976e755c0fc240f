package pathrule

import (
	"errors"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
)

// A Glob is a path glob: a star pattern for each segment, or star.AnySegments.
// "/a/**/*.js" is "a", any segments, "*.js".
type Glob []string

// ParseGlob reads a path glob of the builder. It gives two if the text ends in "/?".
func ParseGlob(text string) ([]Glob, error) {
	switch {
	case text == "":
		return nil, errors.New(`the glob is empty; write "/" for the root`)
	case strings.Contains(text, "://"):
		return nil, errors.New(`this is a URL, not a path; write its host in a rule on hosts, and only its path here`)
	}
	text, optionalSlash := strings.CutSuffix(text, "/?")
	g, err := ParseSegments(text)
	if err != nil {
		return nil, err
	}
	var globs []Glob
	if optionalSlash && text != "" { // "/?" is the root, which has its slash already
		globs = append(globs, append(slices.Clip(g), ""))
	}
	if g[len(g)-1] == star.AnySegments {
		g = append(g, star.Any) // "/a/**" takes "/a/" but not "/a"
	}
	return append(globs, g), nil
}

// ParseSegments reads a glob segment by segment, so a final "**" may take none.
func ParseSegments(text string) (Glob, error) {
	g := make(Glob, 0, strings.Count(text, "/")+1)
	for written := range strings.SplitSeq(strings.TrimPrefix(text, "/"), "/") {
		if rest, deep := strings.CutPrefix(written, "**"); deep {
			g = append(g, star.AnySegments)
			if rest == "" {
				continue
			}
			written = "*" + rest // "**.js" is "**/*.js"
		}
		if strings.Contains(written, "**") {
			return nil, errors.New(`"**" must be a whole segment, or start one; write it like "foo*" within a segment, or like "foo/**" for all below it`)
		}
		if pathform.HasDots(written, pathform.EscapedDots) {
			return nil, errors.New(`paths are matched with "." and ".." resolved; write the path that it leads to`)
		}
		pattern, err := Pattern(written)
		if err != nil {
			return nil, err
		}
		g = append(g, pattern)
	}
	return g, nil
}

// Outline returns a star pattern that matches every path that g does, and more, because
// its stars cross slashes: "/a/*.js" for "/a/**/*.js".
func (g Glob) Outline() string { return star.Outline(g, "/") }

// Match reports whether g matches a decoded path, which starts with a slash.
func (g Glob) Match(path string) bool { return star.MatchSegments(g, path[1:], '/', star.Match) }
