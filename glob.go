package urlclassifier

// A path glob is a list of segments, each a star pattern or "**". Matching takes
// two steps. First one search of a star.Set finds the globs that would match if
// their stars could cross slashes, so the number of globs does not set the cost.
// Each of those is then held against the path segment by segment. "/a/**/*.js"
// is found as "/a/*.js", and checked as "a", any segments, "*.js".

import (
	"errors"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/builder"
	"github.com/urlclassifier/urlclassifier/internal/pathform"
	"github.com/urlclassifier/urlclassifier/internal/star"
)

// anySegments is "**" among the segments of a glob. No pattern of one segment
// holds a slash.
const anySegments = "/"

type glob struct {
	text     string   // as it was written
	segments []string // star patterns, and anySegments
}

// parseGlob returns the segments of a glob: two lists if it ends in "/?".
func parseGlob(text string) ([][]string, error) {
	switch {
	case text == "":
		return nil, errors.New(`the glob is empty; write "/" for the root or "**" for any path`)
	case strings.Contains(text, "://"):
		return nil, errors.New(`this is a URL, not a path; write only the path, like "/docs/**"`)
	}
	text, optionalSlash := strings.CutSuffix(text, "/?")
	var segments []string
	for written := range strings.SplitSeq(strings.TrimPrefix(text, "/"), "/") {
		if rest, deep := strings.CutPrefix(written, "**"); deep {
			if segments = append(segments, anySegments); rest == "" {
				continue
			}
			written = "*" + rest
		}
		if strings.Contains(written, "**") {
			return nil, errors.New(`"**" must be a whole segment, or start one; write "foo*" within a segment or "foo/**" for all below it`)
		}
		if pathform.HasDots(written, pathform.EscapedDots) {
			return nil, errors.New(`paths are matched with "." and ".." resolved; write the path that it leads to`)
		}
		pattern, err := pathform.Pattern(written)
		if err != nil {
			return nil, err
		}
		segments = append(segments, pattern)
	}
	var variants [][]string
	if optionalSlash && text != "" {
		variants = append(variants, append(segments[:len(segments):len(segments)], ""))
	}
	if segments[len(segments)-1] == anySegments {
		segments = append(segments, star.Any) // "/a/**" takes "/a/" but not "/a"
	}
	return append(variants, segments), nil
}

// outline returns a star pattern that matches every path that g does.
func (g *glob) outline() string {
	var b strings.Builder
	separator := "/"
	for _, segment := range g.segments {
		b.WriteString(separator)
		if separator = "/"; segment == anySegments {
			segment, separator = star.Any, ""
		}
		b.WriteString(segment)
	}
	return star.Join([]string{b.String()})
}

// match reports whether g matches a decoded path. On a mismatch only the latest
// "**" takes one more segment, since it can take whatever an earlier one could.
func (g *glob) match(path string) bool {
	var retry []string // the segments after the latest "**"
	retryPath := ""
	for want := g.segments; path != "" || len(want) > 0; {
		if len(want) > 0 && want[0] == anySegments {
			want = want[1:]
			retry, retryPath = want, path
			continue
		}
		segment, rest := cutSegment(path)
		switch {
		case path != "" && len(want) > 0 && (want[0] == star.Any || star.Match(want[0], segment)):
			want, path = want[1:], rest
		case retryPath != "":
			_, retryPath = cutSegment(retryPath)
			want, path = retry, retryPath
		default:
			return false
		}
	}
	return true
}

// cutSegment splits "/a/b" into "a" and "/b".
func cutSegment(path string) (segment, rest string) {
	if path == "" {
		return "", ""
	}
	if i := strings.IndexByte(path[1:], '/'); i >= 0 {
		return path[1 : i+1], path[i+1:]
	}
	return path[1:], ""
}

type globSet struct {
	given    bool
	globs    []glob
	outlines star.Set
}

func newGlobSet(m *builder.Mistakes, method string, texts builder.List[string]) globSet {
	s := globSet{given: texts.Given}
	var outlines []star.Item
	builder.Parse(m, method, texts.Items, parseGlob, func(text string, variants [][]string) {
		for _, segments := range variants {
			g := glob{text, segments}
			outlines = append(outlines, star.Item{Pattern: g.outline(), ID: uint32(len(s.globs))})
			s.globs = append(s.globs, g)
		}
	})
	s.outlines = star.NewSet(outlines)
	return s
}

// find returns a glob that matches a decoded path, or "".
func (s *globSet) find(path string) (text string) {
	s.outlines.Find(path, func(id uint32) bool {
		if s.globs[id].match(path) {
			text = s.globs[id].text
		}
		return text != ""
	})
	return text
}
