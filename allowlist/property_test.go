package allowlist_test

import (
	"cmp"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// ordinaryEntry returns an entry such as operators write, from few enough parts that entries overlap.
func ordinaryEntry(r *rand.Rand) string {
	pick := func(choices ...string) string { return testkit.Pick(r, choices...) }
	path := pick("", "", "", "/", "/**", "/a", "/a/", "/a/**", "/a/*", "/A", "/*.png", "/**/b", "/a/*/b", "/b*/**", "/é")
	mark := pick("", "", "!")
	switch r.IntN(12) {
	case 0:
		return mark + cmp.Or(path, "/**")
	case 1:
		return mark + pick("10.0.0.0/8", "10.0.0.0/9", "10.128.0.0/9", "10.1.0.0/16", "fd00::/8", "::/0", "10.1.*", "http://10.1.0.1:8443", "[fd00::1]")
	case 2:
		return mark + pick("mailto:", "myapp:", "myapp://**", "myapp://cb", "myapp://cb/a", "myapp:/a", "myapp:/**", "myapp://*.example.com", "data:image/*", "data:image/png")
	case 3:
		return mark + pick("https://", "http*://", "http://") + "**" + pick("", ":*", ":8443") + path
	}
	return mark + pick("", "", "", "https://", "http://", "http*://") +
		pick("", "", "", "a.", "*.", "**.", "*.**.", "*.*.", "a*.", "*b.", "a.*.", "b.a.") + pick("example.com", "example.com", "other.example") +
		pick("", "", "", ":443", ":8443", ":*") + path
}

func ordinaryEntries(r *rand.Rand, most int) (entries []string) {
	for range r.IntN(most + 1) {
		entries = append(entries, ordinaryEntry(r))
	}
	return entries
}

// The universe has a URL of each kind that ordinary entries can tell apart.
var (
	universeHosts = strings.Fields(`example.com a.example.com ab.example.com az.example.com zb.example.com z.example.com b.a.example.com z.a.example.com
		a.z.example.com z.z.example.com z.z.z.example.com other.example a.other.example z.other.example z.z.other.example z.example
		10.0.0.1 10.1.0.1 10.1.0.2 10.200.0.1 [fd00::1] [fd00::2] [2001:db8::1] [::ffff:10.1.0.1]`)
	universePaths = strings.Fields(`/ /a /A /a/ /a/z /a/b /a/z/b /a/z/z /a//b /z /b /bz /bz/z /z/b /z.png /b.png /a%2Fz.png /a;z.png /a;z/b /é /z/z/z`)
)

func universe() []string {
	origins := []string{"", "myapp:", "myapp://cb", "myapp://cb:8443", "myapp://a.example.com", "myapp://z", "myapp://10.1.0.1"}
	for _, host := range universeHosts {
		origins = append(origins, "https://"+host, "http://"+host, "https://"+host+":8443", "http://"+host+":8443", "http://"+host+":443", "https://"+host+":1", "http://"+host+":1")
	}
	urls := []string{"mailto:z", "myapp:z", "myapp:a", "data:image/png,", "data:image/gif,", "data:,"}
	for _, origin := range origins {
		for _, path := range universePaths {
			urls = append(urls, origin+path)
		}
	}
	return urls
}

var everyURL = universe()

func TestProperties(t *testing.T) {
	parameters := gopter.DefaultTestParametersWithSeed(1)
	parameters.MinSuccessfulTests = 300
	properties := gopter.NewProperties(parameters)
	// forLists holds a relation between two lists' answers on a sample of the universe.
	forLists := func(change func(*rand.Rand, []string) allowlist.List, holds func(before, after bool) bool) gopter.Prop {
		return prop.ForAll(func(seed uint64) bool {
			r := testkit.Seeded(seed)
			entries := ordinaryEntries(r, 12)
			before, after := allowlist.MustNew(entries...), change(r, slices.Clone(entries))
			for range 200 {
				if v := urlvalue.Parse(testkit.Pick(r, everyURL...)); !holds(before.Classify(v) == match, after.Classify(v) == match) {
					return false
				}
			}
			return true
		}, gen.UInt64())
	}
	same := func(before, after bool) bool { return before == after }
	adding := func(mark string) func(*rand.Rand, []string) allowlist.List {
		return func(r *rand.Rand, entries []string) allowlist.List {
			return allowlist.MustNew(append(entries, mark+strings.TrimPrefix(ordinaryEntry(r), "!"))...)
		}
	}
	properties.Property("order never matters", forLists(func(r *rand.Rand, entries []string) allowlist.List {
		r.Shuffle(len(entries), reflect.Swapper(entries))
		return allowlist.MustNew(entries...)
	}, same))
	properties.Property("an allow entry never removes a match", forLists(adding(""), func(before, after bool) bool { return !before || after }))
	properties.Property("a deny entry never adds a match", forLists(adding("!"), func(before, after bool) bool { return before || !after }))
	properties.Property("text, JSON, a file and Entries round-trip", forLists(func(_ *rand.Rand, entries []string) allowlist.List {
		var fromText, fromJSON allowlist.List
		text, err1 := allowlist.MustNew(entries...).MarshalText()
		err2 := fromText.UnmarshalText(text)
		data, err3 := json.Marshal(fromText)
		err4 := json.Unmarshal(data, &fromJSON)
		fromFile, err5 := allowlist.Parse(strings.NewReader(fromJSON.String()))
		if err := errors.Join(err1, err2, err3, err4, err5); err != nil || !slices.Equal(fromFile.Entries(), entries) {
			t.Errorf("%q comes back as %q, %v", entries, fromFile, err)
		}
		return allowlist.MustNew(fromFile.Entries()...)
	}, same))
	properties.TestingRun(t)
}

func checkAgainstReference(t *testing.T, l allowlist.List, text string) verdict.Classification {
	t.Helper()
	v := urlvalue.Parse(text)
	safe, err := l.Check(text)
	got, want := l.Classify(v), reference(l.Entries(), text)
	if got != want || l.Explain(v).Class != want || (err == nil) != (want == match) {
		t.Fatalf("%v on %q: got %v, %+v and %v; want %v", l, text, got, l.Explain(v), err, want)
	}
	if again, err := l.Check(safe); got == match && again != safe {
		t.Fatalf("%v on %q: Check gives %q, and then %q, %v", l, text, safe, again, err)
	}
	return got
}

func TestAgainstTheReference(t *testing.T) {
	r, answers := testkit.Seeded(2), map[verdict.Classification]int{}
	for range 600 {
		l := allowlist.MustNew(ordinaryEntries(r, testkit.Pick(r, 3, 10, 60))...)
		for range 30 {
			answers[checkAgainstReference(t, l, testkit.Pick(r, everyURL...))]++
		}
	}
	if answers[match] < 500 || answers[notAMatch] < 500 {
		t.Errorf("the cases are one-sided: %v", answers)
	}
}

func FuzzAgainstTheReference(f *testing.F) {
	r := testkit.Seeded(3)
	for _, odd := range testkit.Seeds() {
		f.Add(strings.Join(ordinaryEntries(r, 6), " "), testkit.Pick(r, odd, testkit.Pick(r, everyURL...)))
	}
	f.Fuzz(func(t *testing.T, entries, text string) {
		var l allowlist.List
		if len(entries)+len(text) < 400 && l.Set(entries) == nil {
			checkAgainstReference(t, l, text)
		}
	})
}

func FuzzEntry(f *testing.F) {
	r := testkit.Seeded(4)
	for range 200 {
		f.Add(ordinaryEntry(r))
		f.Add(testkit.Odd(r))
		f.Add(damage(r, "!"+ordinaryEntry(r)))
	}
	advice := regexp.MustCompile(`; write "([^"]*)"$`)
	f.Fuzz(func(t *testing.T, entry string) {
		l, err := allowlist.New(entry)
		if err != nil {
			if m := advice.FindStringSubmatch(err.Error()); m != nil && strings.HasPrefix(m[1], "!") != strings.HasPrefix(rulefile.Trim(entry), "!") && !strings.Contains(entry, ";") {
				t.Fatalf("%q: the advice changes its sense: %v", entry, err)
			}
			if strings.ContainsFunc(strings.ReplaceAll(err.Error(), "\nallowlist: ", ""), unicode.IsControl) || l != (allowlist.List{}) {
				t.Fatalf("%q: got %v and %q", entry, l, err)
			}
			return
		}
		if again, err := allowlist.Parse(strings.NewReader(l.String())); !slices.Equal(again.Entries(), l.Entries()) || len(l.Entries()) != 1 && !strings.Contains(entry, ";") {
			t.Fatalf("%q comes back as %q, %v", entry, again.Entries(), err)
		}
		l.Lint() // which must not panic
		for _, script := range []string{"javascript:a", "vbscript:a", "file:///a", "blob:https://example.com/a"} {
			if _, err := l.Check(script); err == nil {
				t.Fatalf("%q allows %s", entry, script)
			}
		}
	})
}
