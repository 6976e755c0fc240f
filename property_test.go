package urlclassifier_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"
	"golang.org/x/text/unicode/norm"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// A grammarURL is a web URL in parts, from which spellings are written.
type grammarURL struct {
	Secure   bool
	Labels   []string
	Segments []string
	Tail     string
}

func some(most int, choices ...any) gopter.Gen {
	return gen.IntRange(1, most).FlatMap(func(n any) gopter.Gen {
		return gen.SliceOfN(n.(int), gen.OneConstOf(choices...), reflect.TypeFor[string]())
	}, reflect.TypeFor[[]string]())
}

var (
	genURL = gen.Struct(reflect.TypeFor[grammarURL](), map[string]gopter.Gen{
		"Secure":   gen.Bool(),
		"Labels":   some(3, "example.com", "example.com", "www", "a_b", "bücher", "de", "r3---sn"),
		"Segments": some(3, "a", "admin", "b.html", "", "café", "~x", "a;v=1"),
		"Tail":     gen.OneConstOf("", "?q=1", "?q=1&q=2", "?next=/a", "?next=/..", "#/admin/", "#top"),
	})
	genText = gen.OneGenOf(
		genURL.Map(func(u grammarURL) string { return u.spell(0) }),
		gen.UInt64().Map(func(seed uint64) string { return testkit.Odd(testkit.Seeded(seed)) }),
		gen.UInt64().Map(func(seed uint64) string { return testkit.OddApp(testkit.Seeded(seed)) }),
		gen.UInt64().Map(func(seed uint64) string { return testkit.OddData(testkit.Seeded(seed)) }),
	)
	genCorners = gen.UInt32Range(0, uint32(testkit.AllCorners)).Map(func(n uint32) urlvalue.CornerCase { return urlvalue.CornerCase(n) })

	builders = []func() *urlclassifier.Builder{
		web, rich,
		func() *urlclassifier.Builder { return web().HostGlobs("*.example.com", "bücher.*") },
		func() *urlclassifier.Builder { return web().PathGlobs("/café/**", "/~x/?", "/a") },
		func() *urlclassifier.Builder { return web().Hosts("example.com").Tolerate(testkit.AllCorners) },
		func() *urlclassifier.Builder {
			return urlclassifier.NewBuilder().Schemes(scheme.HTTP).Authority(authority.NewBuilder().HostGlobs("**").Ports(80).MustBuild())
		},
	}
	genPolicy = gen.IntRange(0, len(builders)-1)
)

// spell writes the URL with one equivalent spelling for each bit that is set.
func (u grammarURL) spell(bits uint8) string {
	name, port := "http", ":80"
	if u.Secure {
		name, port = "https", ":443"
	}
	host, path := strings.Join(u.Labels, "."), "/"+strings.Join(u.Segments, "/")
	for bit, respell := range []func(){
		func() { host = strings.ReplaceAll(host, "bücher", "xn--bcher-kva") },
		func() { name, host = strings.ToUpper(name), strings.ToUpper(host) },
		func() { host = strings.NewReplacer("e", "%65", "W", "%57").Replace(host) + "." },
		func() { host += port },
		func() { path = strings.NewReplacer("a", "%61", "~", "%7e", "é", "%C3%A9").Replace(path) },
		func() { path, host = norm.NFD.String(path), norm.NFD.String(host) },
		func() { path = "/./x/y/../.." + path },
		func() { name = " \t" + name },
	} {
		if bits>>bit&1 != 0 {
			respell()
		}
	}
	return name + "://" + host + path + u.Tail
}

func TestProperties(t *testing.T) {
	parameters := gopter.DefaultTestParametersWithSeed(1)
	parameters.MinSuccessfulTests = 1500
	properties := gopter.NewProperties(parameters)
	classify := func(b *urlclassifier.Builder, text string) urlclassifier.Classification {
		return b.MustBuild().Classify(urlvalue.Parse(text))
	}

	properties.Property("equivalent spellings are valid and get one result", prop.ForAll(func(u grammarURL, bits uint8, i int) bool {
		p, plain, other := builders[i]().MustBuild(), urlvalue.Parse(u.spell(0)), urlvalue.Parse(u.spell(bits))
		return other.Err() == nil && p.Explain(plain) == p.Explain(other)
	}, genURL, gen.UInt8(), genPolicy))

	properties.Property("Machine-valid is Coder-valid with the same parts", prop.ForAll(func(text string) bool {
		for _, text := range []string{text, urlvalue.Parse(text).String()} {
			strict, loose := urlvalue.Context{Mode: urlvalue.Machine}.Parse(text), urlvalue.Parse(text)
			if strict.Err() == nil && (loose.Err() != nil || partsOf(strict) != partsOf(loose) || strict.String() != loose.String()) {
				return false
			}
		}
		return true
	}, genText))

	properties.Property("Or and And commute and associate", prop.ForAll(func(text string, i, j, k int) bool {
		a, b, c, v := builders[i]().MustBuild(), builders[j]().MustBuild(), builders[k]().MustBuild(), urlvalue.Parse(text)
		for _, op := range []func(...urlclassifier.Classifier) urlclassifier.Classifier{urlclassifier.Or, urlclassifier.And} {
			want := op(a, b, c).Classify(v)
			if op(c, a, b).Classify(v) != want || op(b, a, c).Classify(v) != want || op(op(a, b), c).Classify(v) != want || op(a, op(b, c)).Classify(v) != want {
				return false
			}
		}
		return true
	}, genText, genPolicy, genPolicy, genPolicy))

	keys := query.NewBuilder().MustHaveKeys("next").ValueAsURL("next", web().MustBuild()).MustBuild()
	route := fragment.NewBuilder().AsRelativeURL(web().MustBuild()).MustBuild()
	vetoed := func(i int) *urlclassifier.Builder {
		return builders[i]().NotPathGlobs("/a/**", "**.html").NotQuery(keys).NotFragment(route)
	}
	properties.Property("a veto never adds a match", prop.ForAll(func(text string, i int) bool {
		return classify(vetoed(i), text) != match || classify(builders[i](), text) == match
	}, genText, genPolicy))

	properties.Property("Not keeps INVALID", prop.ForAll(func(text string, i int) bool {
		return (classify(builders[i](), text) != invalid || classify(vetoed(i), text) == invalid) &&
			(classify(web().Query(keys), text) == invalid) == (classify(web().NotQuery(keys), text) == invalid) &&
			(classify(web().Fragment(route), text) == invalid) == (classify(web().NotFragment(route), text) == invalid)
	}, genText, genPolicy))

	properties.Property("tolerating more never loses a match", prop.ForAll(func(text string, i int, some, more urlvalue.CornerCase) bool {
		return classify(builders[i]().Tolerate(some), text) != match || classify(builders[i]().Tolerate(some, more), text) == match
	}, genText, genPolicy, genCorners, genCorners))

	properties.TestingRun(t)
}
