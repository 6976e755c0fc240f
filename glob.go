package urlclassifier

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
)

// Path globs are matched in two steps. One search of a star.Set finds the globs that would
// match if their stars could cross slashes, so only the globs whose start fits the path cost time.
// Each of those is then held against the path segment by segment.

type glob struct {
	pathrule.Glob
	text string // as it was written
}

type globSet struct {
	globs    []glob
	outlines star.Set
}

// compileGlobs reads the arguments of a method.
func compileGlobs(m *builder.Mistakes, method string, texts builder.List[string]) (globSet, node.Texts[[]pathrule.Glob]) {
	var s globSet
	var outlines []star.Item
	kept := node.ParseTexts(m, method, texts, pathrule.ParseGlob, func(text string, variants []pathrule.Glob) {
		for _, g := range variants {
			outlines = append(outlines, star.Item{Pattern: g.Outline(), ID: uint32(len(s.globs))})
			s.globs = append(s.globs, glob{g, text})
		}
	})
	s.outlines = star.NewSet(outlines)
	return s, kept
}

// findAnyReading returns a glob that matches any reading of the path of u, or "".
func (s *globSet) findAnyReading(u *parsed.URL) (text string) {
	// Fast path: most policies have no veto.
	if len(s.globs) == 0 {
		return ""
	}
	// Fast path: a plain path has one reading.
	if !u.Is(parsed.NonPlainPath) {
		path := u.RootedPath()
		// Fast path: most paths do not start as the globs do, and need no search.
		if !strings.HasPrefix(path, s.outlines.Prefix()) {
			return ""
		}
		return s.find(path)
	}
	// Fast path: no reading starts as a glob does, so none need be made.
	if !s.outlines.MayMatchAfter(u.PathStartInAnyReading()) {
		return ""
	}
	u.AnyPathReading(func(path string) bool {
		text = s.find(path)
		return text != ""
	})
	return text
}

// find returns a glob that matches a decoded path, or "".
func (s *globSet) find(path string) (text string) {
	s.outlines.Find(path, func(id uint32) bool {
		if s.globs[id].Match(path) {
			text = s.globs[id].text
		}
		return text != ""
	})
	return text
}
