package haketilo

import (
	"iter"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// Candidates yields the patterns that would match u, the most specific first. Like
// Haketilo, it stops at two host labels and names the exact scheme. It yields nothing
// for a URL that no pattern can match.
//
// Their number is about that of the labels times that of the segments, so to decide
// about an untrusted URL use a [Set], which never lists them.
func Candidates(u urlvalue.Value) iter.Seq[string] {
	return func(yield func(string) bool) {
		url := inspect.Open(&u)
		if !inspect.RulesCanMatch(url) || !slices.Contains(schemes[:], url.Scheme) {
			return
		}
		var port uint16
		if url.Is(parsed.OwnPort) {
			port = url.Port
		}
		path, slash := splitSlashes(url, url.Path())
		for host, hostStars := range hostCandidates(url) {
			for prefix, pathStars := range pathCandidates(path) {
				if slash && !yield(spell(url.Scheme.Name(), hostStars, host, port, prefix, pathStars, true)) ||
					!yield(spell(url.Scheme.Name(), hostStars, host, port, prefix, pathStars, false)) {
					return
				}
			}
		}
	}
}

func hostCandidates(u *parsed.URL) iter.Seq2[string, wildcard] {
	return func(yield func(string, wildcard) bool) {
		host := u.HostKey()
		if u.Is(parsed.Address) || host == "" {
			yield(host, 0)
			return
		}
		for below := 0; below == 0 || strings.Contains(host, "."); host, below = hostindex.Parent(host), below+1 {
			for stars := range wildcard(len(scopes)) {
				if stars.covers(below) && !yield(host, stars) {
					return
				}
			}
		}
	}
}

func pathCandidates(path string) iter.Seq2[string, wildcard] {
	return func(yield func(string, wildcard) bool) {
		for end, cut := len(path), 0; end >= 0; end, cut = strings.LastIndexByte(path[:end], '/'), cut+1 {
			for stars := range wildcard(len(scopes)) {
				listed := cut == 1 && path[end+1:] == stars.String() // as the path itself
				if stars.covers(cut) && !listed && !yield(path[:end], stars) {
					return
				}
			}
		}
	}
}
