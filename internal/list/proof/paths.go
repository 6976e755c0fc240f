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

// This file lists the paths that a query must try at one origin. Finding none must be a proof.
//
// An allow entry sees the decoded path in NFC. A deny entry sees that and the path as it was
// before NFC, each under every lenient reading, and folded. The automaton knows the readings and
// the folding, and meets every text. It knows nothing of NFC. An obstacle may be followed under
// too few readings, since that only leaves more candidates. So:
//
//  1. With no deny path wanted, the search is complete: the path in NFC is one of its texts.
//  2. With one, it is complete if the allow path is plain: ASCII without ";" and "`". The deny
//     entry fired on the path before or after NFC, and no obstacle did on either. NFC makes
//     only three ASCII characters out of others: those two, and "K" of the Kelvin sign, which
//     every deny entry takes for a "k" already. So a plain allow path matches both texts.
//  3. For any other allow path, only three things are proof: the obstacles have every path of
//     the deny entry; they have every path of the allow entry; or the two entries share no
//     path even if accents and letter case are ignored. Otherwise there is a doubt.

var anyPathGlob = pathrule.Glob{star.AnySegments}

// paths yields the paths, escaped, that the wanted entries have at the origin of u and no obstacle has.
func (q *query) paths(u *parsed.URL, obstacles []obstacle) iter.Seq[string] {
	return func(yield func(string) bool) {
		if slices.ContainsFunc(obstacles, func(o obstacle) bool { return !o.HasPath() }) {
			return
		}
		anyPathWillDo := len(obstacles) == 0 && !slices.ContainsFunc(q.wanted(), (*entry.Entry).HasPath)
		if anyPathWillDo {
			yield(plainestPath(u))
			return
		}
		for _, p := range q.pathSearches(obstacles) {
			// On this site a URL may need an allow entry for its path with merged slashes. That
			// path is sure to be denied along with the URL only by the readings that merge them.
			p.onlyMerging = u.Is(parsed.Placeholder) && q.deny == nil
			for text := range p.texts(grammarsAt(u)) {
				if !yield(escapePath(text)) {
					return
				}
			}
		}
	}
}

func plainestPath(u *parsed.URL) string {
	if u.HasHost() || u.Is(parsed.Inherited) || u.Scheme == scheme.Data {
		return "/"
	}
	return "/a"
}

// grammarsAt returns the grammar of the paths at an origin, after one that gives likelier witnesses.
func grammarsAt(u *parsed.URL) []grammar {
	switch {
	case u.Is(parsed.Inherited): // with a base, the path may even start with "//"
		return []grammar{singleSlashes, anyPath}
	case u.HasHost():
		return []grammar{anyPath}
	}
	return []grammar{hostlessPath}
}

// pathSearches returns the searches that find every path, or else sets the doubt of the query.
func (q *query) pathSearches(obstacles []obstacle) (searches []pathSearch) {
	var denied pathrule.Glob
	if q.deny != nil && q.deny.HasPath() {
		denied = q.deny.Paths[0]
		if coverDenied(obstacles, denied, q.budget) {
			return nil
		}
	}
	globs := q.allow.Paths
	if globs == nil {
		globs = []pathrule.Glob{anyPathGlob}
	}
	for _, allowed := range globs {
		p := pathSearch{allowed: allowed, denied: denied, obstacles: obstacles, budget: q.budget}
		if denied == nil || isPlain(allowed) {
			searches = append(searches, p)
			continue
		}
		allowedAlone := pathSearch{allowed: allowed, obstacles: obstacles, budget: q.budget}
		if allowedAlone.isEmpty() || p.isApartWithoutAccents() {
			continue
		}
		q.giveUpProof(unplainPath)
		decomposed := p
		decomposed.allowed = mapSegments(allowed, norm.NFD.String)
		searches = append(searches, p, decomposed, allowedAlone) // which may still give an example
	}
	return searches
}

// coverDenied reports whether deny entries have every text that the path of another has. They
// then fire whenever it does, on the same reading.
func coverDenied(obstacles []obstacle, denied pathrule.Glob, b *budget) bool {
	p := pathSearch{allowed: denied, obstacles: obstacles, budget: b, onlyStrict: true}
	return len(obstacles) > 0 && p.isEmpty()
}

// withoutMarks drops the marks for a star and for "%2F", which are no characters of the path.
var withoutMarks = strings.NewReplacer(star.Any, "", pathform.Slash, "")

func isPlain(g pathrule.Glob) bool {
	text := withoutMarks.Replace(strings.Join(g, ""))
	return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII || r == ';' || r == '`' })
}

// isApartWithoutAccents reports whether the allowed and the denied path share no text once
// both are skeletons. A ";" is a separator after NFC and may be none before, so it has no skeleton.
func (p pathSearch) isApartWithoutAccents() bool {
	if strings.Contains(strings.Join(p.allowed, ""), ";") {
		return false
	}
	return pathSearch{allowed: mapSegments(p.allowed, skeleton), denied: mapSegments(p.denied, skeleton), budget: p.budget}.isEmpty()
}

// skeleton returns what neither NFC nor folding changes in a text: its letters, folded and
// without marks. The iota goes too, since it is also the capital of a mark.
func skeleton(text string) string {
	text = norm.NFD.String(pathrule.Fold(norm.NFD.String(text)))
	var b strings.Builder
	for text != "" {
		r, n := utf8.DecodeRuneInString(text)
		isMark := norm.NFD.PropertiesString(text).CCC() != 0
		if !isMark && r != 'ι' {
			b.WriteString(text[:n])
		}
		text = text[n:]
	}
	return b.String()
}

func mapSegments(g pathrule.Glob, change func(string) string) (changed pathrule.Glob) {
	for _, segment := range g {
		changed = append(changed, change(segment))
	}
	return changed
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
