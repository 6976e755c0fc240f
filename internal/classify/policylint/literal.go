package policylint

import (
	"fmt"
	"net/netip"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/example"
	"github.com/urlclassifier/urlclassifier/internal/invisible"
	"github.com/urlclassifier/urlclassifier/internal/list/review"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// This file finds the syntax of other tools in a path glob, where it stands for itself.

var (
	// A list would read these as its own syntax, so package review need not know them.
	marksOfLists = [...]struct {
		mark      *regexp.Regexp
		elsewhere string
	}{
		{regexp.MustCompile(`^!`), "sign for a deny rule"},
		{regexp.MustCompile(`[,;] */|, | /`), "separator of globs"},
		{regexp.MustCompile(`^[\s\p{Z}]|[\s\p{Z}]$`), "space around the glob"},
		{regexp.MustCompile(`\[[^/\]]+-[^/\]]+\]|\][+*]|\(\w+\)[+*]`), "part of a regular expression"},
	}

	// A glob of the builder is the one way to write these: parameters, and files whose name starts with a dot.
	ordinaryInGlobs = strings.NewReplacer(";", "x", "**/.*", "**/x*")
)

// foreignSyntax returns a mark in a glob, and what it would be elsewhere.
func foreignSyntax(glob string) (mark, elsewhere string) {
	for _, kind := range marksOfLists {
		if mark := kind.mark.FindString(glob); mark != "" {
			return mark, kind.elsewhere
		}
	}
	if r, found := invisible.FirstStray(glob); found {
		return string(r), "mark that is ignored for being invisible"
	}
	if host, _ := cutHost(glob); host != "" {
		return host, "host"
	}
	if glob == "/.*" || glob == "/.*/**" { // the files and folders at the root whose name starts with a dot
		return "", ""
	}
	visible := strings.Map(dropInvisible, glob) // what is left of those is the spelling of a word
	return review.ForeignSyntax(ordinaryInGlobs.Replace(strings.TrimSuffix(visible, "/?")), false)
}

func dropInvisible(r rune) rune {
	if invisible.Is(r) {
		return -1
	}
	return r
}

// cutHost splits a glob such as "example.com/a". The host is "" if the glob does not start with one.
func cutHost(glob string) (host, rest string) {
	host, rest, hasPath := strings.Cut(strings.TrimPrefix(glob, "//"), "/")
	if !hasPath || !looksLikeHost(host) {
		return "", glob
	}
	return host, "/" + rest
}

// fileEndings are top-level names that more often end the name of a file or a folder.
var fileEndings = []string{".app", ".cc", ".java", ".md", ".ml", ".mov", ".pl", ".py", ".rs", ".sh", ".so", ".zip"}

func looksLikeHost(segment string) bool {
	name, port := hostname.SplitPort(strings.ToLower(strings.TrimLeft(segment, "*.")))
	_, hasPort := hostname.ParsePort(strings.TrimPrefix(port, ":"))
	isLocalServer := hasPort && name == "localhost"
	addr, _ := netip.ParseAddr(name)
	isDomain := review.IsDomain(name) && !slices.Contains(fileEndings, path.Ext(name))
	return isLocalServer || addr.IsValid() || isDomain
}

const isLiteral = "%q is literal text in a path glob, and not a %s"

// literalInAllowedPath advises no wildcard in the place of the text, as that would allow more.
func (l *linter) literalInAllowedPath(glob string) bool {
	mark, elsewhere := foreignSyntax(glob)
	if mark != "" {
		l.note(LiteralSyntax, l.call("PathGlobs", glob), isLiteral+", so this allows only paths that have that text; if you mean the text, write %s",
			mark, elsewhere, l.call("PathGlobs", escapeMarks(glob)))
	}
	return mark != ""
}

func (l *linter) literalInDeniedPath(glob string) bool {
	mark, elsewhere := foreignSyntax(glob)
	if mark == "" {
		return false
	}
	f := Finding{Code: LiteralSyntax, Rule: l.call("NotPathGlobs", glob)}
	f.Message = fmt.Sprintf(isLiteral+", so this denies only paths that have that text; ", mark, elsewhere)
	if meant := meantGlobs(glob); meant != nil {
		f.Message += "write " + l.denying(meant...) + ", or "
		for _, g := range meant {
			if f.Example == "" {
				f.Example = l.passing(with(example.Path, pathOf(g)))
			}
		}
	}
	f.Message += "if you mean the text, write " + l.call("NotPathGlobs", escapeMarks(glob))
	l.add(f)
	return true
}

// escapeMarks returns a glob for the same paths in which nothing looks like syntax.
func escapeMarks(glob string) string {
	escapeAllBut := func(kept string) string {
		return percent.EscapeFunc(rooted(glob), func(c byte) bool { return strings.IndexByte(kept, c) < 0 })
	}
	const plain = percent.Unreserved + "/*?"
	if mark, _ := foreignSyntax(escapeAllBut(plain)); mark == "" {
		return escapeAllBut(plain)
	}
	return escapeAllBut(strings.Replace(plain, ".", "", 1))
}

var (
	separator = regexp.MustCompile(`[,;]\s*(/)|,\s+()|\s+(/)`)
	// placeholder is a segment with a wildcard of a router, or with a part of a regular expression.
	placeholder = regexp.MustCompile(`^:|[{<\[(|]|\.[+*]`)
)

// meantGlobs guesses the globs that the writer had in mind. It returns nil if it has no valid guess.
func meantGlobs(glob string) (meant []string) {
	for text := range strings.SplitSeq(separator.ReplaceAllString(glob, "\n$1$3"), "\n") {
		_, text = cutHost(strings.TrimLeft(strings.TrimSpace(text), "!^"))
		segments := strings.Split(rooted(strings.TrimSuffix(text, "$")), "/")
		for i, segment := range segments {
			if placeholder.MatchString(segment) {
				segments[i] = "*"
			}
		}
		text = strings.Join(segments, "/")
		_, err := pathrule.ParseGlob(text)
		if mark, _ := foreignSyntax(text); err != nil || mark != "" || strings.Trim(text, "/*") == "" {
			return nil
		}
		meant = append(meant, text)
	}
	return meant
}
