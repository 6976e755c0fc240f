// Package splat reads the ":splat" and ":name" that the redirect files of static hosts
// have where ours have captures. It is right for a URL and for a path from the root, and leaves
// their scheme, host and port alone.
package splat

import (
	"fmt"
	"strconv"
	"strings"
)

const (
	splat     = ":splat"
	wordBytes = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"
)

// cutOrigin splits a URL, or a path from the root, before its path.
func cutOrigin(text string) (origin, rest string) {
	start := 0
	if !strings.HasPrefix(text, "/") {
		_, authority, _ := strings.Cut(text, "://")
		start = len(text) - len(authority)
	}
	n := strings.IndexAny(text[start:], "/?#")
	if n < 0 {
		return text, ""
	}
	return text[:start+n], text[start+n:]
}

// replace returns a URL with each placeholder after its host changed by as.
func replace(text string, as func(placeholder string) string) string {
	origin, rest := cutOrigin(text)
	pieces := strings.Split(rest, ":")
	for i := 1; i < len(pieces); i++ {
		after := strings.TrimLeft(pieces[i], wordBytes)
		name := strings.TrimSuffix(pieces[i], after)
		pieces[i] = as(":"+name) + after
	}
	return origin + strings.Join(pieces, "")
}

// has reports whether a placeholder stands, as a whole word, after the host of a URL.
func has(text, placeholder string) (found bool) {
	replace(text, func(p string) string {
		if p == placeholder {
			found = true
		}
		return p
	})
	return found
}

// Resolve makes each ":splat" in a target a reference to the last capture, if there is one.
func Resolve(to string, captures int) string {
	return replace(to, func(p string) string {
		if p == splat && captures > 0 {
			return "${" + strconv.Itoa(captures) + "}"
		}
		return p
	})
}

// Finding says which placeholder of a redirect stays literal, and what to write. It is "" if none does.
func Finding(from, to string) string {
	origin, rest := cutOrigin(from)
	stars := strings.Count(origin, "*")
	for segment := range strings.SplitSeq(rest, "/") {
		// A colon with no name after it is no placeholder.
		if segment != ":" && has(to, segment) {
			return fmt.Sprintf(`%q is literal text, and not a placeholder; write "*" in FROM and "${%d}" in TO, knowing that a star also takes slashes`, segment, stars+1)
		}
		stars += strings.Count(segment, "*")
	}
	if has(to, splat) && !strings.Contains(from, "*") {
		return `":splat" is literal text, because FROM has no star; write "*" in FROM for the part that it is to carry over`
	}
	return ""
}
