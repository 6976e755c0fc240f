package allowlist_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestCompare(t *testing.T) {
	// Each row is the old list, the new list, what is gained and what is lost.
	for _, row := range [][4]string{
		{"", "", "", ""},
		{"*.example.com", "**.example.com", "https://example.com/", ""},
		{"example.com *.example.com", "**.example.com", "https://a.a.example.com/", ""},
		{"**.example.com", "example.com *.**.example.com", "", ""},
		{"pr-*.example.com", "*.example.com b.example", "https://a.example.com/ https://b.example/", ""},
		{"*a.example.com", "*a.example.com xn--bcher-kva.example.com", "https://xn--bcher-kva.example.com/", ""},
		{"example.com", "https://**", "https://a/", ""},
		{"http://example.com example.com", "http*://example.com:443 http://example.com:80", "http://example.com:443/", ""},
		{"example.com example.com:8080", "example.com:*", "https://example.com:8081/", ""},
		{"example.com:* !example.com:443", "example.com:*", "https://example.com/", ""},
		{"10.0.0.0/9 10.128.0.0/9", "10.0.0.0/8", "", ""},
		{"10.0.0.0/8 !10.0.0.0/9", "10.128.0.0/10", "", "https://10.192.0.0/"},
		{"::/0 !10.0.0.0/8", "::/0", "https://[::ffff:a00:0]/", ""},
		{"/a /a/* /a/*/*/**", "/a/**", "", ""},
		{"/a/*.png", "/a/**.png", "/a/a/a.png", ""},
		{"/** !/admin", "/** !/admin/*", "/admin", ""},
		{"/** !/admin", "/** !/ADMIN/** !/admin/a", "", ""},
		{"/app/** !/admin", "/app/**", "", ""},
		{"/*.png !/admin", "/*.png", "/admin;.png", ""},
		{"/a;v/b /c//d !/a/b !/c/d /app/**", "/a;v/b /app/**", "/a;v/b", ""},
		{"/Admin !/admin", "/Admin", "/Admin", ""},
		{"/café !/cafe*", "/café", "/cafe%CC%81", ""},
		{"/café !/c*", "/café !/café", "", ""},
		{"data:image/png", "data:image/* !data:image/a", "data:image/aa,", ""},
		{"data:text/plain;charset=utf-8", "data:text/plain", "data:text/plain,", ""},
		{"myapp://** myapp:/**", "myapp: mailto:", "myapp:a mailto:a", ""},
		{"myapp://12345 !0.0.0.0/8", "myapp://12345", "myapp://12345/", ""},
		{"https://** !tracker.*", "https://**", "https://tracker.com/", ""},
		{"tracker.co.uk a.example !tracker.*", "a.example", "", ""},
		{"**.com !**.*", "", "", ""},
	} {
		t.Run(row[0]+" → "+row[1], func(t *testing.T) {
			want := allowlist.Diff{Gained: strings.Fields(row[2]), Lost: strings.Fields(row[3])}
			for range 2 {
				if got := allowlist.Compare(list(row[0]), list(row[1])); fmt.Sprint(got) != fmt.Sprint(want) {
					t.Errorf("%s → %s: got %+v, want %+v", row[0], row[1], got, want)
				}
				row[0], row[1], want.Gained, want.Lost = row[1], row[0], want.Lost, want.Gained
			}
		})
	}
}

func TestManyEntriesTogetherCoverOne(t *testing.T) {
	var parts []string
	for i := range 1024 {
		parts = append(parts, fmt.Sprintf("10.%d.%d.0/24", i/256, i%256))
	}
	whole := list("10.0.0.0/14")
	if d := allowlist.Compare(allowlist.MustNew(parts...), whole); fmt.Sprint(d) != "{[] [] false []}" {
		t.Errorf("got %+v", d)
	}
	if d := allowlist.Compare(allowlist.MustNew(slices.Delete(parts, 1000, 1001)...), whole); fmt.Sprint(d) != "{[https://10.3.232.0/] [] false []}" {
		t.Errorf("got %+v", d)
	}
}

// The public suffix list may have an entry anywhere below a domain, and cannot be searched for one.
func TestWhatCannotBeKnownIsUndecided(t *testing.T) {
	if d := allowlist.Compare(list("**.example.com !tracker.*"), list("**.example.com")); !d.Undecided || d.Gained != nil {
		t.Errorf("got %+v", d)
	}
}

var universeValues = sync.OnceValue(func() (values []urlvalue.Value) {
	for _, text := range everyURL {
		values = append(values, urlvalue.Context{Schemes: []*scheme.Scheme{testkit.App}}.Parse(text))
	}
	return values
})

// checkDiff fails on a false example, and on a difference among the values that d misses.
func checkDiff(t *testing.T, before, after allowlist.List, d allowlist.Diff, values []urlvalue.Value) {
	t.Helper()
	for _, side := range []struct {
		examples   []string
		has, lacks allowlist.List
	}{{d.Gained, after, before}, {d.Lost, before, after}} {
		for _, text := range side.examples {
			if reference(side.has.Entries(), text) != match || reference(side.lacks.Entries(), text) == match {
				t.Fatalf("%v → %v: %s is a false example", before, after, text)
			}
		}
		if len(side.examples) > 0 || strings.Contains(fmt.Sprint(d.Doubts), "could not be decided") {
			continue
		}
		for _, v := range values {
			if side.has.Classify(v) == match && side.lacks.Classify(v) != match {
				t.Fatalf("%v → %v: %+v misses %s", before, after, d, v)
			}
		}
	}
}

// ordinaryPair returns two lists, most often one an edit of the other.
func ordinaryPair(r *rand.Rand) (before, after []string) {
	before = ordinaryEntries(r, 8)
	if r.IntN(5) == 0 {
		return before, ordinaryEntries(r, 8)
	}
	after = slices.DeleteFunc(slices.Clone(before), func(string) bool { return r.IntN(4) == 0 })
	return before, append(after, ordinaryEntries(r, 2)...)
}

func TestCompareAgainstEveryURL(t *testing.T) {
	pairs, r, proofs := 10_000, testkit.Seeded(5), 0
	if testing.Short() {
		pairs = 500
	}
	for range pairs {
		old, edited := ordinaryPair(r)
		before, after := allowlist.MustNew(old...), allowlist.MustNew(edited...)
		d := allowlist.Compare(before, after)
		checkDiff(t, before, after, d, universeValues())
		if open := checkExamples(t, before, after, d); open { // a doubt about a base or an origin must be shown to be true
			t.Errorf("%v → %v is undecided", before, after)
		}
		if d.Gained == nil && !slices.Equal(old, edited) {
			proofs++
		}
	}
	if proofs < pairs/5 || proofs > pairs*4/5 {
		t.Errorf("the pairs are one-sided: %d proofs", proofs)
	}
}

func FuzzCompare(f *testing.F) {
	r := testkit.Seeded(6)
	for range 100 {
		before, after := ordinaryPair(r)
		f.Add(strings.Join(before, " "), strings.Join(after, " "), testkit.Pick(r, everyURL...))
		before, after, pieces := oddPair(r)
		f.Add(strings.Join(before, " "), strings.Join(after, " "), "/"+strings.Join(pieces, ""))
	}
	f.Fuzz(func(t *testing.T, old, edited, extra string) {
		var before, after allowlist.List
		if len(old)+len(edited) < 400 && before.Set(old) == nil && after.Set(edited) == nil {
			values := append(slices.Clip(universeValues()), urlvalue.Parse(extra))
			for entry := range strings.FieldsSeq(strings.NewReplacer("!", "", "*", "z").Replace(old + " " + edited)) {
				values = append(values, urlvalue.Parse(entry), urlvalue.Parse("https://"+entry))
			}
			uses := oddUses(testkit.Seeded(uint64(len(extra))), slices.Concat(before.Entries(), after.Entries(), []string{extra}), oddPieces)
			checkDiff(t, before, after, checkProofs(t, allowlist.MustNew(before.Entries()...), after, uses), values)
		}
	})
}

// slowLists returns two lists whose globs take more states to tell apart than there is memory for.
func slowLists(n int) (before, after allowlist.List) {
	var old, edited []string
	for i := range n {
		stars := strings.Repeat("/*", 13)
		old = append(old, fmt.Sprintf("h%d.example/**/a%s", i, stars), fmt.Sprintf("!h%d.example/**/a*b%s", i, stars[2:]))
		edited = append(edited, old[2*i], fmt.Sprintf("!h%d.example/**/A*B%s", i, stars[2:]))
	}
	return allowlist.MustNew(old...), allowlist.MustNew(edited...)
}

func TestWorkIsBounded(t *testing.T) {
	if d := allowlist.Compare(slowLists(1)); !d.Undecided || d.Gained != nil || d.Lost != nil {
		t.Errorf("got %+v", d)
	}
}

func BenchmarkSlowLists(b *testing.B) {
	before, after := slowLists(5000)
	for b.Loop() {
		allowlist.Compare(before, after)
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	b.ReportMetric(float64(stats.Sys)/1e6, "MB")
}
