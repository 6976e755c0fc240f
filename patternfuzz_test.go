package urlclassifier_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

var (
	wildcardSyntax = regexp.MustCompile(`^(.*)\{(.*?)(\.\.\.)?\}(.*)$`)
	unsafeSegment  = regexp.MustCompile(`^(\.\.? *)?$|[/\\%?#;\x{37e}\p{Cc}]`)
)

func unescape(text string) string {
	decoded, _ := url.PathUnescape(text)
	return decoded
}

// matchPattern is the plain reference for Paths. It returns the values of the wildcards, or nil.
func matchPattern(pattern, path string) map[string]string {
	if stem, ok := strings.CutSuffix(pattern, "/?"); ok {
		if values := matchPattern(stem+"/", path); values != nil || stem == "" {
			return values
		}
		return matchPattern(stem, path)
	}
	literal := func(text string) string { return norm.NFC.String(unescape(text)) }
	isUnsafe := func(value string) bool { return !utf8.ValidString(value) || unsafeSegment.MatchString(value) }
	parts, written := strings.Split(pattern, "/"), strings.Split(path, "/")
	if len(written) < len(parts) || len(written) > len(parts) && !strings.HasSuffix(pattern, "...}") {
		return nil
	}
	values := map[string]string{}
	for i, part := range parts {
		m := wildcardSyntax.FindStringSubmatch(part)
		if m == nil {
			if literal(written[i]) != literal(part) {
				return nil
			}
			continue
		}
		before, name, takesRest, after := literal(m[1]), m[2], m[3] != "", literal(m[4])
		taken := written[i : i+1]
		if takesRest {
			taken = written[i:]
		}
		var segments []string
		for _, segment := range taken {
			value, hasStart := strings.CutPrefix(unescape(segment), before)
			value, hasEnd := strings.CutSuffix(value, after)
			normal := literal(segment)
			inNFC := strings.HasPrefix(normal, before) && strings.HasSuffix(normal[len(before):], after)
			if !hasStart || !hasEnd || !inNFC || isUnsafe(value) {
				return nil
			}
			segments = append(segments, value)
		}
		values[name] = strings.Join(segments, "/")
	}
	return values
}

func seedPatterns(f *testing.F) {
	r := testkit.Seeded(36)
	pattern := func() string {
		return testkit.Pick(r, "/a", "/{x}", "/a{x}", "/{x}.b", "/é{x}", "/é") + testkit.Pick(r, "", "", "/a", "/{y}", "/b{y}a") + testkit.Pick(r, "", "", "", "/", "/?", "/{z...}")
	}
	for range 1500 {
		path := testkit.Pick(r, "/a", "/a", "/aa", "/1", "/a.b", "/é", "/e\u0301a", "/A") +
			testkit.Several(r, 2, "/a", "/a", "/b1a", "/1", "/", "a", "%2F", ";", "%25", "\u0301", "/...", "%20")
		f.Add(pattern(), pattern(), testkit.Pick(r, ".*", ".*", "a+", `\d|a`, "."), path)
	}
}

func FuzzPaths(f *testing.F) {
	seedPatterns(f)
	f.Fuzz(func(t *testing.T, first, second, expression, path string) {
		b := web().Paths(first, second)
		if strings.Contains(first+second, "{x}") {
			b.Where("x", expression)
		}
		p, err := b.Build()
		where, whereErr := regexp.Compile("(?s)" + expression)
		v := urlvalue.Parse("https://h/" + strings.TrimPrefix(path, "/"))
		if err != nil || whereErr != nil || v.Err() != nil {
			return
		}
		where.Longest()
		var want map[string]string
		for _, pattern := range []string{second, first} { // the first overrides
			values := matchPattern(pattern, v.Path())
			x, hasX := values["x"]
			isLimited := hasX && strings.Contains(first+second, "{x}")
			if values != nil && (!isLimited || slices.Equal(where.FindStringIndex(x), []int{0, len(x)})) {
				want = values
			}
		}
		found, err := urlclassifier.Capture(p, v)
		if (err == nil) != (want != nil) {
			t.Fatalf("%q or %q, where x is %q, on %q: got %v, want the values %q", first, second, expression, v.Path(), err, want)
		}
		for _, name := range []string{"x", "y", "z"} {
			if found.Get(name) != want[name] {
				t.Fatalf("%q or %q on %q: got %s=%q, want %q", first, second, v.Path(), name, found.Get(name), want[name])
			}
		}
	})
}

// FuzzNotPaths holds NotPaths against a regular expression on plain paths, and against the deny entry of
// a list on all paths. Lists have a reference of their own for the lenient readings.
func FuzzNotPaths(f *testing.F) {
	seedPatterns(f)
	plain := regexp.MustCompile(`^(/[\w.]+)*/?$`)
	f.Fuzz(func(t *testing.T, pattern, _, _, path string) {
		p, err := web().NotPaths(pattern).Build()
		v := urlvalue.Parse("https://h/" + strings.TrimPrefix(path, "/"))
		if err != nil || v.Err() != nil {
			return
		}
		denied := p.Classify(v) != match
		if matchPattern(pattern, v.Path()) != nil && !denied {
			t.Fatalf("NotPaths(%q) passes %q, which Paths matches", pattern, v.Path())
		}
		glob := regexp.MustCompile(`\{.*?\}`).ReplaceAllString(pattern, "*")
		list, err := allowlist.New("https://**", "!"+glob)
		if err == nil && len(list.Entries()) == 2 && list.Entries()[1] == "!"+glob && denied != (list.Classify(v) != match) {
			t.Fatalf("NotPaths(%q) on %q: got denied=%v, unlike the entry !%s", pattern, v.Path(), denied, glob)
		}
		stem := strings.TrimSuffix(strings.TrimSuffix(glob, "?"), "/")
		if !plain.MatchString(v.Path()) || !plain.MatchString(strings.ReplaceAll(stem, "*", "x")) {
			return
		}
		below := regexp.MustCompile(`(?i)^` + strings.ReplaceAll(regexp.QuoteMeta(stem), `\*`, `[^/]*`) + `(/|$)`)
		if denied != below.MatchString(v.Path()) {
			t.Fatalf("NotPaths(%q) on %q: got denied=%v", pattern, v.Path(), denied)
		}
	})
}

func TestPatternsAgreeWithServeMux(t *testing.T) {
	r, matches := testkit.Seeded(37), 0
	for range 500 {
		pattern := testkit.Pick(r, "/a", "/{x}") + testkit.Pick(r, "", "/a", "/b", "/{y}") + testkit.Pick(r, "", "", "/", "/{z...}")
		theirs := pattern
		if strings.HasSuffix(pattern, "/") { // ours is no subtree
			theirs += "{$}"
		}
		var served *http.Request
		mux := http.NewServeMux()
		mux.HandleFunc(theirs, func(_ http.ResponseWriter, r *http.Request) { served = r })
		p := web().Paths(pattern).MustBuild()
		for range 30 {
			path := testkit.Pick(r, "/a", "/b") + testkit.Several(r, 3, "/a", "/b", "/c.d", "/e%20f") + testkit.Pick(r, "", "", "/")
			served = nil
			mux.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, path, nil))
			found, err := urlclassifier.Capture(p, urlvalue.Parse(path))
			endsInEmptySegment := strings.HasSuffix(pattern, "...}") && strings.HasSuffix(path, "/") // which ours never takes
			if (err == nil) != (served != nil && !endsInEmptySegment) {
				t.Fatalf("%s on %s: got %v; ServeMux serves it: %v", pattern, path, err, served != nil)
			}
			if err != nil {
				continue
			}
			matches++
			for _, name := range []string{"x", "y", "z"} {
				if found.Get(name) != served.PathValue(name) {
					t.Fatalf("%s on %s: got %s=%q, and ServeMux %q", pattern, path, name, found.Get(name), served.PathValue(name))
				}
			}
		}
	}
	if matches < 1000 {
		t.Errorf("only %d matches", matches)
	}
}

func FuzzACapturedSegmentStaysOneSegment(f *testing.F) {
	r := testkit.Seeded(38)
	for range 1000 {
		f.Add(testkit.Pick(r, "/", "/@/") + testkit.Several(r, 3, "a", ".", "%2e", "%2F", "%5C", "%25", "2F", "%3F", "%23", ";", "\u037e", "%09", " ", "é", "%FF", ":", "@", "/", "[", "\u2025"))
	}
	lenient := web().Paths("/@/{x}.png", "/@/.{x}", "/{x}").Tolerate(testkit.AllCorners).EncodedDots(urlclassifier.MatchAsPath).MustBuild()
	f.Fuzz(func(t *testing.T, path string) {
		found, err := urlclassifier.Capture(lenient, urlvalue.Parse("https://h"+path))
		if err != nil {
			return
		}
		want := "/before/" + found.Get("x") + "/after"
		text := "https://api.example" + want // with no escaping at all
		ours := urlvalue.Parse(text)
		theirs, err := url.Parse(text)
		if ours.Err() != nil || unescape(ours.Path()) != want || strings.Count(ours.Path(), "/") != 3 {
			t.Fatalf("%q: we read the path of %q as %q, %v", path, text, ours.Path(), ours.Err())
		}
		if err != nil || theirs.JoinPath().Path != want || strings.Count(theirs.EscapedPath(), "/") != 3 {
			t.Fatalf("%q: net/url reads %q as %v, %v", path, text, theirs, err)
		}
	})
}
