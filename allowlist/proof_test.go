package allowlist_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// This file holds Compare and Lint against brute force, on odd paths and in every use of a list.

var oddPairs = flag.Int("pairs", 0, "how many pairs TestNoProofIsFalse tries (default 1500, or 200 with -short)")

func pairsToTry() int {
	switch {
	case *oddPairs > 0:
		return *oddPairs
	case testing.Short():
		return 200
	}
	return 1500
}

func TestPathsThatServersReadInSeveralWays(t *testing.T) {
	for _, row := range [][3]string{
		{"example.com !/*.jsp !/*.jsp;v=1", "example.com !/*.jsp", "https://example.com/;.jsp;v=1"},
		{"example.com !example.com/%2Fa !example.com//a", "example.com !example.com//a", "https://example.com//%2Fa"},
		{"example.com/İ !/i%CC%87", "example.com/İ", "https://example.com/I%CC%87"},
		{"/straße !/STRASSE", "/straße", "/straße"},
	} {
		t.Run(row[0], func(t *testing.T) {
			before, after := list(row[0]), list(row[1])
			if !(use{text: row[2]}).gained(before, after) {
				t.Fatalf("%s is no gain", row[2])
			}
			d := allowlist.Compare(before, after)
			checkExamples(t, before, after, d)
			if len(d.Gained) != 1 || len(removable(before)) > 0 {
				t.Errorf("%s: got %+v and %v; want one gain, and no entry to remove", row[0], d, before.Lint())
			}
		})
	}
}

func TestAGainInAnotherUseIsADoubt(t *testing.T) {
	for _, row := range [][3]string{
		{"/** !app.example.com/admin !/x", "/** !/x", "!app.example.com/admin: only the new list allows /admin under the base https://app.example.com/"},
		{"/a/** !http:", "/a/**", "!http:: only the new list allows /a under the base http://example.com/"},
		{"/a !10.0.0.0/8 !https:", "/a !https:", "!10.0.0.0/8: only the new list allows /a under the base http://10.0.0.0/"},
		{"/a !a.example", "/a !http*://a.example", "!a.example: only the new list allows /a under the base app://a.example/"},
		{"", "/a//b", "/a//b: only the new list allows /a//b under the base https://example.com/"},
		{"app.example.com https://**/*", "https://**/* https://**/?", "https://**/?: only the new list allows the origin https://example.com"},
		{"/** !a.example !a.example/x", "/** !a.example", `!a.example/x: only the new list allows a relative link such as "../a" in guard.Links`},
		{"/*/**", "/**", `/**: only the new list allows a relative link such as "../a" in guard.Links`},
		{"/** !/admin !javascript: !mailto: !data:image/png", "/** !/admin", ""}, {"/docs/** !a.example/admin", "/docs/**", ""},
		{"/книги/** !/admin !/админ", "/книги/**", ""},
		{"**.example.com !tracker.*", "**.example.com", "!tracker.*: it could not be decided whether the new list allows more, because a public suffix may lie below an allowed domain"},
		{"/é/** !/**/b", "/é/** !/é/**/b", `!/**/b: it could not be decided whether the new list allows more, because an allowed path that is not ASCII, or has ";", can be spelt in too many ways`},
	} {
		t.Run(row[0]+" to "+row[1], func(t *testing.T) {
			before, after := list(row[0]), list(row[1])
			d := allowlist.Compare(before, after)
			checkExamples(t, before, after, d)
			if d.Gained != nil || d.Undecided != (row[2] != "") || d.Undecided && d.Doubts[0] != row[2] {
				t.Errorf("%s → %s: got %+v; want no gain, and the doubt %q", row[0], row[1], d, row[2])
			}
		})
	}
}

func TestLintAdvisesNoRemovalThatAnotherUseWouldNotice(t *testing.T) {
	for entries, want := range map[string]string{
		"/** !app.example.com/admin":            "denies nothing that an allow entry covers, except /admin under the base https://app.example.com/; correct its spelling",
		"/** **.example.com !ads.exmaple.com":   "under the base https://ads.exmaple.com/",
		"/** a.example !a.example !a.example/x": "cancelled completely", "app.example.com https://**/*": "one segment", "/*/** /**": "line 1: this entry adds nothing",
	} {
		t.Run(entries, func(t *testing.T) {
			f := list(entries).Lint()
			if len(f) != 1 || !strings.Contains(fmt.Sprintf("line %d: %s", f[0].Line, f[0].Message), want) {
				t.Errorf("%s: got %v; want one finding with %q", entries, f, want)
			}
		})
	}
}

// A use is a text, and how a list is asked about it.
type use struct {
	text, base   string
	origin, link bool
}

func (u use) allowedBy(l allowlist.List) bool {
	var err error
	switch {
	case u.origin:
		return l.AllowOrigin(u.text)
	case u.link:
		_, err = guard.Links{Allow: l}.Check(u.text)
	case u.base != "":
		var context urlvalue.Context
		if app, err := scheme.App(u.base[:strings.IndexByte(u.base, ':')]); err == nil {
			context.Schemes = []*scheme.Scheme{app}
		}
		context.Base = context.Parse(u.base)
		return l.Classify(context.Parse(u.text)) == match
	default:
		_, err = l.Check(u.text)
	}
	return err == nil
}

func (u use) gained(before, after allowlist.List) bool {
	return u.allowedBy(after) && !u.allowedBy(before)
}

var shownDoubt = regexp.MustCompile(`: only the (new|old) list allows (?:the origin (\S+)|(\S+) under the base (\S+)|a relative link such as "(\S+)" in guard.Links)$`)

// checkExamples fails on a false example, also in a doubt. It reports whether a doubt has none.
func checkExamples(t *testing.T, before, after allowlist.List, d allowlist.Diff) (open bool) {
	t.Helper()
	check := func(u use, isGain bool) {
		if isGain && !u.gained(before, after) || !isGain && !u.gained(after, before) {
			t.Fatalf("%v → %v: %+v is a false example", before, after, u)
		}
	}
	for i, text := range slices.Concat(d.Gained, d.Lost) {
		check(use{text: text}, i < len(d.Gained))
	}
	for _, doubt := range d.Doubts {
		if m := shownDoubt.FindStringSubmatch(doubt); m != nil {
			check(use{m[2] + m[3] + m[5], m[4], m[2] != "", m[5] != ""}, m[1] == "new")
		} else {
			open = true
		}
	}
	if d.Undecided != (len(d.Doubts) > 0) {
		t.Fatalf("%v → %v: %+v", before, after, d)
	}
	return open
}

func removable(l allowlist.List) (lines []int) {
	for _, f := range l.Lint() {
		if strings.HasSuffix(f.Message, "remove it") {
			lines = append(lines, f.Line)
		}
	}
	return lines
}

var oddPieces = strings.Fields(`a a b A i I K ; ; %3B ;v %2F %5C / / / // .j . %61 é e%CC%81 e %CC%81 %CC%87 İ ı ς Σ σ ß ss %CD%BE %E2%84%AA`)

// oddEntries returns valid entries whose paths are made of a few pieces, so that they overlap.
func oddEntries(r *rand.Rand, pieces []string, n int) (entries []string) {
	for len(entries) < n {
		path := "/" + testkit.Several(r, 4, append([]string{"*", "*", "/", "**/"}, pieces...)...) + testkit.Pick(r, "", "", "", "/**", "/?")
		entry := testkit.Pick(r, "", "!", "!") + testkit.Pick(r, "", "", "", "example.com", "example.com", "https://**", "http*://example.com") +
			testkit.Pick(r, path, path, path, path, path, "", "/**", "/*", "/?")
		if l, err := allowlist.New(entry); err == nil && l.String() == entry {
			entries = append(entries, entry)
		}
	}
	return entries
}

// twinOf returns a deny entry that is a small edit of an entry.
func twinOf(r *rand.Rand, entry string, pieces []string) string {
	entry = "!" + strings.TrimPrefix(entry, "!")
	twin := testkit.Pick(r,
		entry+testkit.Pick(r, ";v", "%2Fa", "%5Ca", "/a", "*", testkit.Pick(r, pieces...)),
		strings.Replace(entry, "%2F", "/", 1), strings.Replace(entry, "%5C", "/", 1), strings.Replace(entry, testkit.Pick(r, pieces...), "*", 1),
		strings.ToLower(norm.NFD.String(entry)), entry[:strings.LastIndexByte(entry, '/')+1]+testkit.Pick(r, "/", "%2F", ";", "*")+entry[strings.LastIndexByte(entry, '/')+1:])
	if l, err := allowlist.New(twin); err != nil || l.String() != twin {
		return entry
	}
	return twin
}

// oddPair returns a list, an edit of it, and the pieces of their paths.
func oddPair(r *rand.Rand) (before, after, pieces []string) {
	for range 3 {
		pieces = append(pieces, testkit.Pick(r, oddPieces...))
	}
	before = oddEntries(r, pieces, 2+r.IntN(3))
	if r.IntN(2) == 0 { // proofs go wrong between entries that are nearly the same
		before = append(before[:1], twinOf(r, before[0], pieces))
	}
	if r.IntN(3) > 0 {
		before = append(before, testkit.Pick(r, "example.com", "/**"))
	}
	gone := r.IntN(len(before))
	after = slices.Delete(slices.Clone(before), gone, gone+1)
	return before, append(after, oddEntries(r, pieces, r.IntN(2))...), pieces
}

// oddUses returns texts close to the entries: their paths with the stars filled, and respelt.
func oddUses(r *rand.Rand, entries, pieces []string) []use {
	uses := []use{{text: "../a", link: true}}
	for _, origin := range []string{"https://example.com", "http://example.com", "https://z.example"} {
		uses = append(uses, use{text: origin, origin: true})
	}
	fillers := append([]string{"z", ";", "%2F", "%5C", "/", "%CC%81"}, pieces...)
	for range 60 {
		_, path, _ := strings.Cut(strings.Replace(testkit.Pick(r, entries...), "://", "", 1), "/")
		var b strings.Builder
		for _, c := range percent.Decode(strings.ReplaceAll(strings.TrimSuffix(path, "?"), "%2F", "%252F")) {
			text := strings.ReplaceAll(string(c), `\`, "%5C")
			switch n := r.IntN(16); {
			case c == '*':
				text = testkit.Several(r, 2, fillers...)
			case n == 0:
				text = testkit.Pick(r, strings.ToUpper(text), norm.NFD.String(text), norm.NFD.String(strings.ToUpper(text)))
			case n == 1 && c == '/':
				text = testkit.Pick(r, "%2F", "%5C", "//", ";z/", "/;/")
			case n == 2 && c == ';':
				text = "%CD%BE"
			}
			b.WriteString(text)
		}
		path = "/" + testkit.Pick(r, "", "", "", "", "/", ";/", "%2F") + b.String() + testkit.Pick(r, "", "", "", testkit.Several(r, 2, fillers...))
		if at := 1 + r.IntN(len(path)); r.IntN(4) == 0 {
			path = path[:at] + testkit.Pick(r, "/", ";", "%2F", "%5C") + path[at:]
		}
		uses = append(uses, use{text: path}, use{text: "/." + path, base: testkit.Pick(r, "https://example.com/", "http://example.com/", "https://z.example/")},
			use{text: "https://example.com" + path}, use{text: testkit.Pick(r, "http://example.com", "https://z.example") + path})
	}
	return uses
}

// checkProofs fails on a false example, proof or removal. It returns what Compare says.
func checkProofs(t *testing.T, before, after allowlist.List, uses []use) allowlist.Diff {
	t.Helper()
	d := allowlist.Compare(before, after)
	checkExamples(t, before, after, d)
	doubts := strings.Join(d.Doubts, "\n")
	noGain, noLoss := d.Gained == nil && !strings.Contains(doubts, "the new list"), d.Lost == nil && !strings.Contains(doubts, "the old list")
	lean := before.Entries()
	for _, line := range removable(before) {
		lean[line-1] = ""
	}
	linted := list(strings.Join(lean, " "))
	for _, u := range uses {
		was := u.allowedBy(before)
		if is := u.allowedBy(after); noGain && is && !was || noLoss && was && !is {
			t.Fatalf("%v → %v: %+v misses %+v", before, after, d, u)
		}
		if u.allowedBy(linted) != was {
			t.Fatalf("%v: following Lint, to %v, changes %+v", before, linted, u)
		}
	}
	return d
}

func TestNoProofIsFalse(t *testing.T) {
	const shares = 2
	for share := range uint64(shares) {
		t.Run(fmt.Sprint(share), func(t *testing.T) {
			t.Parallel()
			r, pairs, proofs, open := testkit.Seeded(11+share), pairsToTry()/shares, 0, 0
			for range pairs {
				old, edited, pieces := oddPair(r)
				d := checkProofs(t, allowlist.MustNew(old...), allowlist.MustNew(edited...), oddUses(r, slices.Concat(old, edited), pieces))
				if d.Gained == nil && !d.Undecided {
					proofs++
				}
				if strings.Contains(fmt.Sprint(d.Doubts), "could not be decided") {
					open++
				}
			}
			t.Logf("%d pairs, %d proofs of no gain, %d with a doubt that has no example", pairs, proofs, open)
			if proofs < pairs/5 || open > pairs/10 {
				t.Error("too little was proved for the test to mean much")
			}
		})
	}
}

func TestNoProofAboutOrdinaryListsIsFalseInAnotherUse(t *testing.T) {
	uses := []use{{text: "../a", link: true}}
	for _, host := range universeHosts {
		for _, form := range []string{"https://%s", "http://%s", "https://%s:8443", "http://%s:1", "myapp://%s"} {
			origin := fmt.Sprintf(form, host)
			uses = append(uses, use{text: origin, origin: true})
			for _, path := range []string{"/", "/a", "/a/z/b", "/z.png", "/a;z.png", "/bz", "/é"} {
				uses = append(uses, use{text: path, base: origin + "/"})
			}
		}
	}
	r := testkit.Seeded(15)
	for range pairsToTry() / 3 {
		old, edited := ordinaryPair(r)
		onSite := testkit.Pick(r, "/**", "/a/**", "/*.png", "myapp:")
		checkProofs(t, allowlist.MustNew(append(old, onSite)...), allowlist.MustNew(append(edited, onSite)...), append(uses, use{text: "myapp://cb", origin: true}))
	}
}
