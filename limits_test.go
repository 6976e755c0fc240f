package urlclassifier_test

import (
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// shapes are the texts that could make a parser or a matcher slow, each about n bytes long.
var shapes = map[string]func(n int) string{
	"segments":           repeated("/", "a/", ""),
	"parent runs":        func(n int) string { return strings.Repeat("/a", n/5) + strings.Repeat("/..", n/5) },
	"encoded dots":       repeated("/a", "/b/%2e%2e", ""),
	"lenient readings":   repeated("/a", ";p%2F;q%5C//e%CC%81..%2F", ""),
	"combining marks":    repeated("/e", "\u0323\u0301", ""),
	"labels":             repeated("https://", "a.", "com"),
	"unicode labels":     repeated("https://", "ü.", "com"),
	"controls":           repeated("/", "\t\\a", ""),
	"distinct keys":      numbered("/?", "k%d=1&", ""),
	"type parameters":    numbered("data:text/plain", "; p%d=1", ",a"),
	"base64":             repeated("data:;base64,", "QUJD", ""),
	"nested URLs":        repeated("", "/?next=", ""),
	"nested URLs, wide":  repeated("/?", "next=/?next=/a&", ""),
	"blobs":              repeated("", "blob:", "https://example.com/a"),
	"colons and at":      repeated("https://", "a:%3A@", ""),
	"many stars, within": repeated("/", "a", ""),
}

func repeated(head, unit, tail string) func(int) string {
	return func(n int) string { return head + strings.Repeat(unit, n/len(unit)) + tail }
}

func numbered(head, format, tail string) func(int) string {
	return func(n int) string {
		b := []byte(head)
		for i := 100_000; len(b) < n; i++ {
			b = fmt.Appendf(b, format, i)
		}
		return string(b) + tail
	}
}

// workout returns all that can be done with one text, by a policy that goes a long way with it.
func workout() func(text string) {
	var p *urlclassifier.Policy
	self := urlclassifier.Func(func(u urlvalue.Value) urlclassifier.Classification { return p.Classify(u) })
	p = rich().NotPathGlobs("/*a*a*a*a*a*a*a*a*b", "/**/a/**/a/**/a/**/b/**/a/", "/**/a*/a*/b/**").Tolerate(testkit.AllCorners).
		NotQuery(query.NewBuilder().MustHaveKeys("x").ValueAsURL("next", self).MustBuild()).MustBuild()
	return func(text string) {
		for _, mode := range []urlvalue.Mode{urlvalue.Coder, urlvalue.User} {
			if _, err := urlclassifier.Check(p, urlvalue.Context{Mode: mode}.Parse(text)); err != nil {
				_ = err.Error()
			}
		}
	}
}

const smallShape, largeShape = 200_000, 2_000_000

func BenchmarkLimits(b *testing.B) {
	run := workout()
	for _, name := range slices.Sorted(maps.Keys(shapes)) {
		for _, n := range []int{smallShape, largeShape} {
			b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
				text := shapes[name](n)
				b.ReportAllocs()
				for b.Loop() {
					run(text)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(text)), "ns/byte")
			})
		}
	}
}

func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestMemoryIsLinear(t *testing.T) {
	run := workout()
	for name, shape := range shapes {
		t.Run(name, func(t *testing.T) {
			small, large := shape(smallShape/10), shape(largeShape/10)
			// Ten times the text may cost twenty times the memory, for the steps in which slices grow.
			if few, many := allocated(func() { run(small) }), allocated(func() { run(large) }); many > 20*few+10_000 {
				t.Errorf("%s: %d bytes, and %d for ten times the text", name, few, many)
			}
		})
	}
}

func TestLongTextIsRefusedUnread(t *testing.T) {
	text := strings.Repeat("\xff\t", 2<<20)
	for _, mode := range []urlvalue.Mode{urlvalue.Coder, urlvalue.Machine, urlvalue.User} {
		t.Run(fmt.Sprint("mode ", mode), func(t *testing.T) {
			var e urlclassifier.Explanation
			if n := testing.AllocsPerRun(5, func() { e = anyValid.Explain(urlvalue.Context{Mode: mode}.Parse(text)) }); n != 0 || e.Reason != verdict.TooLong {
				t.Errorf("mode %d: %v allocations for %+v", mode, n, e)
			}
		})
	}
}

func TestPlainURLsCostNoAllocation(t *testing.T) {
	p := web().HostGlobs("**.example.com", "192.0.2.1").Relative().PathGlobs("/", "/docs/**", "**.html").NotPathGlobs("/docs/private/**").
		Authority(authority.NewBuilder().HostGlobs("**.example.org", "2001:db8::1").NotHostGlobs("x.example.org").Ports(443).MustBuild()).
		Query(query.NewBuilder().MayHaveKeys("a", "b").MayNotRepeatKeys("a").MustBuild()).MustBuild()
	for text, canonical := range map[string]bool{
		"https://www.example.com/docs/a?a=1&b=x%20y#top": true, "http://example.com:8080/a/b.html": true, "/docs/.well-known/x": true,
		"https://192.0.2.1/": true, "https://[2001:db8::1]/": true, "https://a.example.org/": true,
		"https://example.com": false, "HTTPS://example.com:443/?a=[]": false, "//example.com/": false,
		"https://other.example/": false, "https://x.example.org/": false, "/docs/private/a": false, "/?a&a": false, "//ann@example.com/": false,
	} {
		t.Run(text, func(t *testing.T) {
			if n := testing.AllocsPerRun(20, func() { p.Classify(urlvalue.Parse(text)) }); n != 0 {
				t.Errorf("Classify(Parse(%q)): %v allocations", text, n)
			}
			if n := testing.AllocsPerRun(20, func() { _, _ = p.Check(text); _, _ = urlclassifier.Check(p, urlvalue.Parse(text)) }); canonical && n != 0 {
				t.Errorf("Check(%q): %v allocations", text, n)
			}
		})
	}
}

func TestCheckDoesNotFormatTheRuleOfAMatch(t *testing.T) {
	list, err := allowlist.Parse(strings.NewReader("example.com")) // Explain puts "line 1: " before the entry
	if err != nil {
		t.Fatal(err)
	}
	v := urlvalue.Parse("https://example.com/")
	if n := testing.AllocsPerRun(10, func() { _, err = urlclassifier.Check(list, v) }); n != 0 || err != nil {
		t.Errorf("got %v allocations and %v; want 0 and a match", n, err)
	}
}
