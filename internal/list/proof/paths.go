package proof

import (
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// This file lists the paths that a query must try at one origin.

// paths yields the paths, escaped, that the wanted entries have at the origin of u and no obstacle has.
func (q *query) paths(u *parsed.URL, obstacles []obstacle) iter.Seq[string] {
	return func(yield func(string) bool) {
		if len(obstacles) == 0 && !slices.ContainsFunc(q.wanted(), func(e *entry.Entry) bool { return e.Paths != nil }) {
			if u.HasHost() || u.Is(parsed.Placeholder) || u.Scheme == scheme.Data {
				yield("/")
			} else {
				yield("/a")
			}
			return
		}
		for a := range q.pathAutomata(u, obstacles) {
			for text, covered := range a.texts() {
				if !covered && !yield(escapePath(text)) {
					return
				}
			}
		}
	}
}

// pathAutomata yields the searches that together find every path, those with plain results first.
func (q *query) pathAutomata(u *parsed.URL, obstacles []obstacle) iter.Seq[*automaton] {
	return func(yield func(*automaton) bool) {
		var denied pathrule.Glob
		if q.deny != nil && q.deny.Paths != nil {
			denied = q.deny.Paths[0]
		}
		// try yields the automaton for one glob of the allow entry and one reading of the deny entry.
		try := func(allowed pathrule.Glob, x grammar, filled bool, reading pathform.Reading) bool {
			a := &automaton{grammar: x, budget: q.budget, tracks: []track{{tokens: tokenize(allowed, filled, false), wanted: true}}}
			if denied != nil {
				a.tracks = append(a.tracks, track{tokenize(denied, filled, false), true, reading, true})
			}
			if reading != 0 {
				a.extra = []rune{pathform.SlashRune, ';', '\\'}
			}
			for _, o := range obstacles {
				a.tracks = o.appendTracks(a.tracks, reading)
			}
			return !q.budget.exhausted() && yield(a)
		}
		// http.Redirect merges the slashes of this site, so those paths are tried last there.
		syntaxes := []grammar{singleSlashes, anyPath}
		if !u.HasHost() {
			syntaxes[1] = hostlessPath
		}
		globs, readings := q.allowedGlobs(denied), pathform.Readings
		if denied == nil || q.allow.Paths == nil {
			readings = 1 // what a server makes of a path is itself a path, and is then allowed too
		}
		for reading := range readings {
			for _, allowed := range globs {
				if reading == 0 && !try(allowed, singleSlashes, true, 0) {
					return
				}
				for _, x := range syntaxes {
					if (x != singleSlashes || u.Is(parsed.Placeholder)) && !try(allowed, x, false, reading) {
						return
					}
				}
			}
		}
	}
}

// allowedGlobs returns the paths of the allow entry. A deny entry also reads a path as it was before
// NFC, so "/e*" denies "/é" when that is spelt with a combining accent.
func (q *query) allowedGlobs(denied pathrule.Glob) []pathrule.Glob {
	if q.allow.Paths == nil {
		return []pathrule.Glob{{star.AnySegments}}
	}
	globs := slices.Clip(q.allow.Paths)
	if text := strings.Join(denied, ""); strings.Contains(text, star.Any) {
		for _, g := range q.allow.Paths {
			if decomposed := decompose(g); !slices.Equal(decomposed, g) {
				globs = append(globs, decomposed)
				// Spellings that decompose only in part are not followed, and only a glob that is not ASCII can tell them apart.
				q.unsure = q.unsure || strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII && r != utf8.RuneError })
			}
		}
	}
	return globs
}

func decompose(g pathrule.Glob) pathrule.Glob {
	decomposed := make(pathrule.Glob, len(g))
	for i, segment := range g {
		decomposed[i] = norm.NFD.String(segment)
	}
	return decomposed
}

// appendTracks appends the paths of an obstacle. A deny entry is followed under the strict reading
// and the given one, which is seldom too few, and under all once it has shown that it is.
func (o *obstacle) appendTracks(tracks []track, reading pathform.Reading) []track {
	for _, g := range o.Paths {
		if !o.Deny {
			tracks = append(tracks, track{tokens: tokenize(g, false, false)})
			continue
		}
		for _, spelling := range slices.CompactFunc([]pathrule.Glob{g, decompose(g)}, slices.Equal) {
			tokens := tokenize(spelling, false, false)
			for r := range pathform.Readings {
				if r == 0 || r == reading || o.lenient {
					tracks = append(tracks, track{tokens, true, r, false})
				}
			}
		}
	}
	return tracks
}

func escapePath(text []rune) string {
	var b strings.Builder
	for _, c := range text {
		if c == pathform.SlashRune {
			b.WriteString("%2F")
		} else {
			b.WriteString(percent.EscapeFunc(string(c), func(c byte) bool { return c == '?' || !percent.Allowed(c) }))
		}
	}
	return b.String()
}
