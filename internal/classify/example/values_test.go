package example

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/match/expression"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/pathpattern"
	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func expect[T any](t *testing.T, got T, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("got %s, want %s", text, want)
	}
}

func TestTheTextOfADraft(t *testing.T) {
	expect(t, Draft{Path: "/a"}, "/a")
	expect(t, Draft{Host: "a.example", Path: "/a"}, "//a.example/a")
	expect(t, Draft{Scheme: "https", Query: "?q"}, "?q")
	expect(t, Draft{Scheme: "myapp"}, "myapp:a")
	if d, ok := draftOf(urlvalue.Parse("https://")); ok {
		t.Errorf("a malformed URL has the draft %q", d)
	}
}

func TestTheHostsOfAGlob(t *testing.T) {
	expect(t, Hosts(hostglob.Glob{Key: "fe80::1%eth0", Scope: hostindex.Self}), "[[fe80::1%25eth0]]")
	longest := strings.Repeat("a.", 125) + "com"
	expect(t, Hosts(hostglob.Glob{Key: longest, Scope: hostindex.Child}), "["+longest+"]")
}

func TestThePathsOfAPattern(t *testing.T) {
	paths := func(pattern string, expressions ...string) []string {
		var where []node.WhereRule
		for _, text := range expressions {
			where = append(where, node.WhereRule{Wildcard: "x", Expression: builder.Must(expression.Compile(text))})
		}
		return PatternPaths(builder.Must(pathpattern.Parse(pattern)), where)
	}
	expect(t, paths("/a/?"), "[/a /a/]")
	expect(t, paths("/{x}", `b|c/d|;`), "[/b]")
	expect(t, paths("/{x...}", `c/d`), "[/c/d]")
	expect(t, paths("/{x}", `;`), "[/a]")
}

func TestTheValuesOfAClass(t *testing.T) {
	expect(t, distinct(classValues([]rune{'b', 'z'})), "[b z]")
	expect(t, distinct(classValues([]rune{'b', 'e'})), "[b e c d]")
}

func TestImagesIncludeSVG(t *testing.T) {
	expect(t, MediaTypes(builder.Must(mediatype.ParseRange("image/*"))), "[image/png image/svg+xml image/jpeg]")
}

func TestTheValuesOfAnEntry(t *testing.T) {
	testkit.ExpectTexts(t, func(text string) string {
		e, l := notation.Reparse(text), &Leaf{g: &Generator{ownHosts: map[string]bool{}}}
		var urls []string
		for _, edit := range l.entryValues(&e) {
			d := Draft{Scheme: "ws", Host: "unset", Port: ":1", Path: "/"}
			for _, s := range edit {
				d[s.Part] = s.Text
			}
			urls = append(urls, d.String())
		}
		return strings.Join(urls[:min(len(urls), 2)], " ")
	}, []testkit.TextCase{
		{"a host", "a.example", "https://a.example/"},
		{"a port", "a.example:81", "https://a.example:81/"},
		{"any port", "a.example:*", "https://a.example/ https://a.example:8443/"},
		{"a denied host, on the scheme that the search finds", "!a.example", "ws://a.example/ ws://www.a.example/"},
		{"this site", "/a", "/a"},
		{"an app with no host", "myapp:/a", "myapp:/a"},
		{"a denied scheme", "!ftp:", "ftp://unset:1/ https://unset:1/"},
	})
}

func TestChangesToOnePart(t *testing.T) {
	expect(t, toggleSlash("/a/"), "/a")
	expect(t, nextAddress("a.example", netip.Addr.Next), "a.example")
	expect(t, asMapped("192.0.2.1"), "[::ffff:192.0.2.1]")
	expect(t, inZone("a.example"), "[fe80::1%25eth0]")
	expect(t, escapeLastLetter("/a/"), "/a/")
	expect(t, escapeLastLetter("/%20"), "/%20")
}

func TestChoicesAreFewAndDistinct(t *testing.T) {
	var c choices
	for i := range 100 {
		c.add(Setting{Port, portText(i / 2)})
	}
	if len(c[Port]) != maxChoices || len(distinct(c[Port])) != maxChoices {
		t.Errorf("got %q", c[Port])
	}
}

func TestRoundsEnd(t *testing.T) {
	rules := func() []rule { return []rule{{values: make([]Edit, 2*maxURLs)}} }
	count := 0
	for range inRounds(rules()) {
		count++
	}
	expect(t, count, fmt.Sprint(maxURLs))
	for range inRounds(rules()) {
		break // the loop panics if the sequence goes on
	}
}

func TestChangesEndAtTheLimit(t *testing.T) {
	var bases []Draft
	for i := range 500 {
		bases = append(bases, plainDraft.with(Port, portText(i+1)))
	}
	expect(t, len(new(Generator).changed(bases)), fmt.Sprint(maxURLs))
}

func TestAURLOverALimitIsNotPadded(t *testing.T) {
	expect(t, (&Generator{lengths: []int{1}}).atLengths([]Draft{plainDraft}), "[]")
}

func TestAHostThatWePickedIsChangedOnlyInItsOtherParts(t *testing.T) {
	urls := new(Generator).changed([]Draft{plainDraft})
	if slices.Contains(urls, "https://xexample.com/") || !slices.Contains(urls, "https://example.com:8443/") {
		t.Errorf("got %q", urls)
	}
}
