package policylint

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/example"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/match/pathpattern"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
)

func (l *linter) policyPaths(r *node.PolicyRules) {
	for glob := range r.PathGlobs.Written() {
		if !l.literalInAllowedPath(glob) {
			l.emptySegment(glob)
		}
	}
	for glob := range r.NotPathGlobs.Written() {
		if !l.literalInDeniedPath(glob) {
			l.narrowPath(glob, r)
		}
	}
}

func rooted(glob string) string { return "/" + strings.TrimPrefix(glob, "/") }

// pathOf returns the plainest path that a glob matches, or "" if the text is no glob.
func pathOf(glob string) string {
	globs, err := pathrule.ParseGlob(glob)
	if err != nil {
		return ""
	}
	return example.GlobPaths(globs)[0]
}

// emptySegment leaves a last star alone: "/a/*" matches "/a/", which is how a folder is written.
func (l *linter) emptySegment(glob string) {
	segments := strings.Split(rooted(glob), "/")
	hasInnerStar := slices.Contains(segments[:len(segments)-1], "*")
	onlyStarIsLast := strings.HasSuffix(glob, "*/?") && strings.Count(glob, "*") == 1 // but for an optional slash
	if !hasInnerStar || onlyStarIsLast {
		return
	}
	for i, segment := range segments {
		if segment == "*" {
			segments[i] = ""
		}
	}
	path := pathOf(strings.Join(segments, "/"))
	advice := "give the path to Paths, whose wildcards are never empty"
	if pattern, ok := asPattern(glob); ok {
		advice = "write " + l.call("Paths", pattern)
	}
	l.noteIf(l.passing(with(example.Path, path)), EmptySegment, l.call("PathGlobs", glob), "a star also matches an empty segment, so %s passes; %s", path, advice)
}

// asPattern returns the pattern with a wildcard for each star of a glob, if there is one.
func asPattern(glob string) (pattern string, ok bool) {
	stem, takesRest := strings.CutSuffix(rooted(glob), "/**")
	pieces := strings.Split(stem, "*")
	pattern = pieces[0]
	for i, piece := range pieces[1:] {
		pattern += fmt.Sprintf("{part%d}%s", i+1, piece)
	}
	if takesRest {
		pattern += "/{rest...}"
	}
	_, err := pathpattern.Parse(pattern)
	return pattern, err == nil
}

func (l *linter) narrowPath(glob string, r *node.PolicyRules) {
	stem, isSubtree := strings.CutSuffix(rooted(glob), "/**")
	if !isSubtree { // fast path: any other glob denies its stem
		return
	}
	// "/files/*/**" says "no subfolders", and leaves the files on purpose.
	if stem == "" || strings.HasSuffix(stem, "/*") {
		return
	}
	for _, path := range pathsOfStem(stem, r) {
		url := l.passing(with(example.Path, path))
		passesOnPurpose := slices.ContainsFunc(l.allowedByName[stem], func(naming *example.Leaf) bool { return naming.Matches(url) })
		if url != "" && !passesOnPurpose {
			l.noteIf(url, NarrowDeny, l.call("NotPathGlobs", glob),
				"this denies the paths below %s in this letter case, but %[1]s itself passes; write %s", path, l.denying(glob))
			return
		}
	}
}

// pathsOfStem returns paths that a glob matches: the plainest, and one in each of the first few folders
// that the policy allows. "**/.git" beside "/static/**" gives "/static/.git".
func pathsOfStem(stem string, r *node.PolicyRules) []string {
	const maxFolders = 8
	paths := []string{pathOf(stem)}
	stems, _ := pathrule.ParseGlob(stem)
	_, afterFirstSegment, _ := strings.Cut(stem[len("/"):], "/")
	for allowed := range r.PathGlobs.Written() {
		folder, isFolder := strings.CutSuffix(rooted(allowed), "/**")
		// Fast path: a rule that names no folder has no path below it, and more folders would repeat the finding.
		if !isFolder || len(paths) > maxFolders {
			continue
		}
		path := pathOf(folder + "/" + afterFirstSegment)
		if path != "" && slices.ContainsFunc(stems, func(g pathrule.Glob) bool { return g.Match(path) }) {
			paths = append(paths, path)
		}
	}
	return paths
}

var wildcardOfPattern = regexp.MustCompile(`\{[^/]*\}`)

// pathsAllowedByName returns the policies that have each path rule, which it spells as a glob.
func pathsAllowedByName(leaves []*example.Leaf) map[string][]*example.Leaf {
	names := map[string][]*example.Leaf{}
	for _, leaf := range leaves {
		r, isPolicy := leaf.Node.Rules().(*node.PolicyRules)
		if !isPolicy {
			continue
		}
		add := func(glob string) {
			name := strings.TrimSuffix(rooted(glob), "/?")
			names[name] = append(names[name], leaf)
		}
		for pattern := range r.Paths.Written() {
			add(wildcardOfPattern.ReplaceAllString(pattern, "*"))
		}
		for glob := range r.PathGlobs.Written() {
			add(glob)
		}
	}
	return names
}

// denying returns the call that denies all that some globs do, and the path above each final "/**".
func (l *linter) denying(globs ...string) string {
	var patterns, widened []string
	for _, glob := range globs {
		stem, isSubtree := strings.CutSuffix(rooted(glob), "/**")
		if isSubtree {
			widened = append(widened, stem)
		}
		widened = append(widened, glob)
		if pattern, ok := asPattern(stem); ok {
			patterns = append(patterns, pattern)
		}
	}
	hasNotPaths := l.flags == nil
	if hasNotPaths && len(patterns) == len(globs) {
		return l.call("NotPaths", patterns...)
	}
	return l.call("NotPathGlobs", widened...)
}
