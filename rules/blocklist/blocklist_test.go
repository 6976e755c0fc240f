package blocklist_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

type cases = testkit.Cases

const (
	match   = verdict.Match
	blocked = verdict.NotAMatch
	invalid = verdict.Invalid
)

var anything = allowlist.MustNew("/**", "http*://**:*", "ftp://**", "myapp:", "mailto:")

func tryParse(files ...string) (*blocklist.List, error) {
	var readers []io.Reader
	for _, file := range files {
		readers = append(readers, strings.NewReader(file))
	}
	return blocklist.Parse(readers...)
}

func parse(t testing.TB, files ...string) *blocklist.List {
	t.Helper()
	l, err := tryParse(files...)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestEachShapeOfLine(t *testing.T) {
	domain := [2]string{"a.example x.y.a.example a.example:1/b", "xa.example example a.example.com"}
	alone := [2]string{"a.example", "x.a.example xa.example"}
	path := [2]string{"a.example/ads x.a.example:1/ADS/b a.example//ads a.example/ads%2Fb", "a.example a.example/adsx b.example/ads"}
	// Each row has what is blocked, and what is not.
	for file, c := range map[string][2]string{
		"0.0.0.0 a.example": alone, "::1\tA.example. # why": alone, "192.0.2.7 b.example a.example": alone, "|a.example^": alone, "://a.example^": alone,
		"|a.example|": alone, "http://a.example^": alone,
		"a.example": domain, ".a.example": domain, "*.a.example": domain, "**.a.example": domain, "A.Example.": domain, "https://a.example/": domain, "a.example:8443": domain,
		"address=/a.example/#": domain, "address=/b.example/a.example/0.0.0.0": domain, "address=/.a.example/::": domain, "local=/a.example/": domain, "server=/a.example/": domain,
		"||a.example^": domain, "||a.example^|": domain, "||A.example.^$important": domain,
		"a.example/ads": path, "https://a.example:8443/ads/": path, "*.a.example/ads;": path,

		"192.0.2.1":                     {"192.0.2.1:1 [::ffff:192.0.2.1] [64:ff9b::192.0.2.1]", "192.0.2.10"},
		"||192.0.2.1^":                  {"192.0.2.1:1 [::ffff:192.0.2.1] [64:ff9b::192.0.2.1]", "192.0.2.10"},
		"192.0.2.0/24":                  {"192.0.2.9 [64:ff9b::192.0.2.1]", "192.0.3.0"},
		"192.0.2.0/255.255.255.0":       {"192.0.2.9", "192.0.3.0"},
		"2001:db8::/32\nfd00::1":        {"[2001:db8::1] [fd00::1]", "[fd00::2]"},
		"http://192.0.2.1:81/1":         {"192.0.2.1/1", "192.0.2.1 192.0.2.2/1"},
		".a.example^":                   {"x.a.example y.x.a.example", "a.example xa.example"},
		"a.example^":                    {"a.example xa.example x.a.example", "a.example.com"},
		"||ad*.example^":                {"ad.example x.ads.y.example", "bad.example ad.example.com"},
		"||ads.":                        {"ads.example x.ads.example", "bads.example x.ads"},
		"||192.0.":                      {"192.0.2.1 192.0.example", "192.1.0.1"},
		"|ads":                          {"adsx.example", "x.ads.example"},
		"track*er":                      {"x.trackxer.example track.er.example", "tracke.r"},
		"||bücher.example^":             {"BÜCHER.example xn--bcher-kva.example", "bucher.example"},
		"0.0.0.0 xn--bcher-kva.example": {"bücher.example", "bucher.example"},

		"a.example\nb.a.example/ads\n@@||b.a.example^":                                                                     {"a.example", "b.a.example/ads x.b.a.example"},
		"192.0.2.0/24\n@@||192.0.2.1^":                                                                                     {"192.0.2.2", "192.0.2.1"},
		"||a.example^$important\n@@||a.example^":                                                                           {"a.example", ""},
		"||a.example^$important\n@@|b.a.example^$important":                                                                {"a.example", "b.a.example"},
		"||a.example^$badfilter\n||a.example^\n0.0.0.0 a.example":                                                          {"a.example", "x.a.example"},
		"||a.example^$important\n||a.example^$badfilter":                                                                   {"a.example", ""},
		"||a*^$important\n||A*^$badfilter,important":                                                                       {"", "a.example"},
		"a.example\n@@||a.example^\n@@||a.example^$badfilter":                                                              {"a.example", ""},
		"[Adblock Plus 2.0]\n! a.example\n!a.example\n# a.example":                                                         {"", "a.example"},
		"127.0.0.1 localhost\n255.255.255.255 broadcasthost\nfe80::1%lo0 localhost\nff02::1 ip6-allnodes\n0.0.0.0 0.0.0.0": {"", "localhost 0.0.0.0"},
	} {
		t.Run(file, func(t *testing.T) {
			l, want := parse(t, file+"\n"), cases{}
			for i, class := range []verdict.Classification{blocked, match} {
				for url := range strings.FieldsSeq(c[i]) {
					want[class] = append(want[class], "https://"+url, "http://"+url, "myapp://"+url)
				}
			}
			if testkit.Expect(t, l.Restrict(anything), want); l.Skipped() != nil {
				t.Error(l.Skipped())
			}
		})
	}
}

func TestRestrictKeepsWhatItsClassifierSays(t *testing.T) {
	l := parse(t, "a.example\nb.example/ads\n192.0.2.1")
	testkit.Expect(t, l.Restrict(anything), cases{
		match:   {"/ads", "mailto:ann@a.example", "myapp:/a.example", "myapp://Item"},
		blocked: {"//a.example", "ftp://A.EXAMPLE./", "myapp://x;y.A.example..", "myapp://0xc0.0.2.1", "wss://c.example/", "javascript:a"},
		invalid: {"https://ann@a.example/", `https://a.example\`, "https://"},
	})
	tolerant := urlclassifier.NewBuilder().Schemes(scheme.HTTPS, scheme.Blob).Tolerate(testkit.AllCorners).EncodedDots(urlclassifier.MatchAsPath).
		Authority(authority.NewBuilder().HostGlobs("**").Usernames("ann").MustBuild()).MustBuild()
	testkit.Expect(t, l.Restrict(tolerant), cases{
		match:   {"https://ann@c.example/%00"},
		blocked: {"https://ann@a.example/", "https://ann@ａ.example/", "https://ann@0xc0.0.2.1/", "https://ann@b.example/ads/%2e%2e/x", "https://ann@b.example/x/%2e%2e/ads", "blob:https://a.example/x"},
	})
	hidden := struct{ verdict.Classifier }{anything} // whose schemes we are not told
	testkit.Expect(t, l.Restrict(hidden), cases{match: {"myapp://c.example"}, blocked: {"myapp://A.example", "myapp://192.0.2.1"}})
	for _, c := range []verdict.Classifier{(*blocklist.List)(nil).Restrict(anything), new(blocklist.List).Restrict(anything), l.Restrict(nil), l.Restrict((*allowlist.List)(nil))} {
		testkit.Expect(t, c, cases{invalid: {"https://c.example/"}})
	}
	testkit.Expect(t, parse(t).Restrict(anything), cases{match: {"https://a.example/"}})
}

func TestRestrictWorksWhereAClassifierDoes(t *testing.T) {
	r := parse(t, "a.example\nb.example/ads\n127.0.0.0/8").Restrict(anything)
	for _, c := range []verdict.Classifier{r, urlclassifier.Or(allowlist.List{}, r), urlclassifier.And(anything, r), parse(t, "c.example").Restrict(r)} {
		for text, want := range map[string]string{"../a": "../a", "myapp://Item": "myapp://Item", "https://a.example/": ""} {
			if got, _ := (guard.Links{Allow: c}).Check(text); got != want {
				t.Errorf("%s: got %q", text, got)
			}
		}
		w := httptest.NewRecorder()
		g := guard.Redirector{Allow: c, Fallback: "/no", Context: urlvalue.Context{Base: urlvalue.Parse("https://b.example/")}}
		if g.Redirect(w, httptest.NewRequest(http.MethodGet, "/", nil), "ads", http.StatusFound); w.Header().Get("Location") != "/no" {
			t.Errorf("got %v", w.Header())
		}
	}
	_, err := guard.Preflight(t.Context(), r, guard.ClientOptions{}, "http://127.0.0.1/")
	testkit.ErrorHas(t, err, "rule-denied", "file 1, line 3: 127.0.0.0/8")
}

type namedReader struct{ io.Reader }

func (namedReader) Name() string { return "hosts.txt" }

func TestTheRuleHasItsFileLineAndText(t *testing.T) {
	l, err := blocklist.Parse(strings.NewReader("# none\nA.example\ne.example/x"), strings.NewReader(""),
		namedReader{strings.NewReader("0.0.0.0  b.example # why\n:: c.example d.example\n||ad*.example^\nf.example/x\nbücher.example")})
	if err != nil || l.Len() != 8 {
		t.Fatal(l.Len(), err)
	}
	for host, want := range map[string]string{
		"a.example": "file 1, line 2: A.example", "e.example": "file 1, line 3: e.example/x", "b.example": "hosts.txt, line 1: 0.0.0.0  b.example",
		"d.example": "hosts.txt, line 2: :: c.example d.example", "ads.example": "hosts.txt, line 3: ||ad*.example^", "f.example": "hosts.txt, line 4: f.example/x",
		"bücher.example": "hosts.txt, line 5: bücher.example",
	} {
		testkit.Explains(t, l.Restrict(anything).(verdict.Explainer), "https://"+host+"/x", verdict.RuleDenied, want)
	}
}

func TestWhatCannotBeUsedIsSkipped(t *testing.T) {
	for line, want := range map[string]string{
		"/^ads?\\./": "regular expression", "@@/ads/": "regular expression", "||a.example^$third-party": `"third-party"`, "a.example/x$script": `"script"`,
		"||a.example/ads": "more of a URL", "a.example##.ad": "changes pages", "a.example/?id=1": "query", "https://a.example/#x": "fragment",
		"a..example": "no valid name", "“a.example”": "no valid name", "||b*ü.example^": "no valid name", "https://ann:secret@a.example/": "no valid name", "192.168": "no valid name",
		"0.0.0.0 a$.example": "no valid name", "a.example b.example": "several words", "a.example/x;https://c.example": "several rules", "ads": "word alone", "Forbidden": "word alone", "ads.": "word alone", "ads/banner": "word alone", "*": "every host", "||^": "no host",
		"server=/a.example/192.0.2.53": "elsewhere", "server=/a.example/127.0.0.1": "elsewhere", "address=/#/": "no valid name", "192.0.2.1/24": "one address, or the range",
		"192.0.2.0/24:80": "follows the range", "http://192.0.2.0/24": "takes no scheme", "caf\xe9.example": "UTF-8", "||" + strings.Repeat("a*", 17): "16 stars",
		"!a.example": "starts a comment",
	} {
		l := parse(t, "b.example # caf\xe9\n"+line)
		if s := l.Skipped(); len(s) != 1 || s[0].Line != 2 || !strings.Contains(s[0].Message, want) || strings.Contains(s[0].Message, "secret") || l.Len() != 1 {
			t.Errorf("%s: got %v", line, s)
		}
	}
	l := parse(t, "0.0.0.0 a.example b..example c.example")
	if testkit.Expect(t, l.Restrict(anything), cases{blocked: {"//a.example", "//c.example"}}); len(l.Skipped()) != 1 {
		t.Error(l.Skipped())
	}
	l = parse(t, strings.Repeat("a.example\n/x/\n", 1500))
	s := l.Skipped()
	if len(s) != 1001 || s[1000].String() != "line 2002: and 500 more lines, from this one on" || lint.CountCapped(l) != 1500 {
		t.Errorf("got %d, the last %v", len(s), s[len(s)-1])
	}
}

func TestANilListHasNoRulesAndNoSkippedLines(t *testing.T) {
	var l *blocklist.List
	if l.Len() != 0 || l.Skipped() != nil {
		t.Errorf("got %d rules and %v, want none", l.Len(), l.Skipped())
	}
}

func TestTheErrorForAFileQuotesItsFirstSkippedLine(t *testing.T) {
	_, err := tryParse("a..example\nb..example\n")
	testkit.ErrorHas(t, err, `the first is in line 1: "a..example"`)
}

func TestALineWithAGoodAndADamagedNameCountsAsUsed(t *testing.T) {
	if l := parse(t, "0.0.0.0 a.example b..example\nc..example\n"); l.Len() != 1 {
		t.Errorf("got %d rules, want 1", l.Len())
	}
}

func TestAURLWithNoHostIsNeverBlocked(t *testing.T) {
	testkit.Expect(t, parse(t, "|*^\n").Restrict(anything), cases{match: {"/a", "mailto:ann@a.example"}, blocked: {"https://a.example/"}})
}

func TestAFileOfAnotherKindIsAnError(t *testing.T) {
	for file, want := range map[string]string{
		"<!DOCTYPE html>\n<title>Not found</title>\nbody {\ncolor: red;\na.example\n": "HTML page",
		"404: Not Found": "failed download", `{"message":"limit"}`: "failed download",
		"[Adblock Plus 2.0]\n||a.example^\n/banner/*\na.example##.ad\n||b.example^$script": "browser's filter list",
		"\x1f\x8b\x08\x00\xff\xfe": "compressed", "a\x00.\x00b\x00": "encoding", strings.Repeat("a", 70_000): "64 KiB",
	} {
		l, err := tryParse(strings.Repeat("a.example\n", 100), file)
		if testkit.ErrorHas(t, err, "blocklist: file 2: ", want); l != nil {
			t.Error("there is a list")
		}
	}
	for _, r := range []io.Reader{nil, (*os.File)(nil)} {
		_, err := blocklist.Parse(r)
		testkit.ErrorHas(t, err, "blocklist: file 1: ")
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for name, text := range testkit.Resaved("# Ads\n0.0.0.0 a.example\n||bücher.example^\n") {
		if l := parse(t, text); l.Len() != 2 || l.Skipped() != nil || l.Restrict(anything).Classify(urlvalue.Parse("//bücher.example")) != blocked {
			t.Errorf("%s: %d rules, %v", name, l.Len(), l.Skipped())
		}
	}
}

func TestPublishedLists(t *testing.T) {
	for name, want := range map[string][2]int{
		"adaway-hosts.txt": {6540, 0}, "smart-tv-domains.txt": {245, 0}, "smart-tv-adblock.txt": {158, 4}, "adguard-dns-filter.txt": {27494, 71}, "ut1/games/domains": {33741, 0}, "ut1/games/urls": {1474, 181},
	} {
		l := parse(t, string(testkit.Corpus(t, "lists/"+name)))
		if got := [2]int{l.Len(), len(l.Skipped())}; got != want {
			t.Errorf("%s: got %v rules and skipped lines", name, got)
		}
	}
	filter, answers := parse(t, string(testkit.Corpus(t, "lists/adguard-dns-filter.txt"))).Restrict(anything), 0
	for line := range strings.Lines(string(testkit.Corpus(t, "lists/adguard-dns-answers.tsv"))) {
		host, answer, _ := strings.Cut(strings.TrimSpace(line), "\t")
		if answers++; filter.Classify(urlvalue.Parse("https://"+host)) != map[string]verdict.Classification{"block": blocked, "pass": match}[answer] {
			t.Errorf("%s: want %s", host, answer)
		}
	}
	if answers != 5029 {
		t.Errorf("%d answers", answers)
	}
}

func TestALargeListIsSmallAndALookupAllocatesNothing(t *testing.T) {
	var file strings.Builder
	for i := range 100_000 {
		fmt.Fprintf(&file, []string{"0.0.0.0 site%d.example\n", "||site%d.example^\n", "site%d.example\n"}[i%3], i)
	}
	if size := testkit.Retained(func() *blocklist.List { return parse(t, file.String()) }) / 100_000; size > 40 {
		t.Errorf("%.0f bytes a rule", size)
	}
	c := parse(t, file.String(), "||ad*.example^\n||ads.\nb.example/ads\n10.0.0.0/8").Restrict(anything)
	for _, text := range []string{"https://site3.example/a?b", "https://x.ads.example/", "https://b.example/a", "/a"} {
		if n := testing.AllocsPerRun(20, func() { c.Classify(urlvalue.Parse(text)) }); n != 0 {
			t.Errorf("%s: %v allocations", text, n)
		}
	}
}
