package urltest_test

import (
	"fmt"
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urltest"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func matching(c verdict.Classifier) []string {
	return slices.DeleteFunc(urltest.Examples(c), func(text string) bool {
		return urlclassifier.Explain(c, urlvalue.Parse(text)).Class != verdict.Match
	})
}

// haveEach checks that each of some regular expressions, with white space between them, matches all of a URL.
func haveEach(t *testing.T, urls []string, expressions string) {
	t.Helper()
	for expression := range strings.FieldsSeq(expressions) {
		if !slices.ContainsFunc(urls, regexp.MustCompile(`(?s)^(?:`+expression+`)$`).MatchString) {
			t.Errorf("none of the %d URLs is like %s", len(urls), expression)
		}
	}
}

func shop() *urlclassifier.Builder { return urlclassifier.HTTPS("shop.com") }

func web() *urlclassifier.Builder { return urlclassifier.NewBuilder().Schemes(scheme.HTTPS) }

func keys() *query.Builder { return query.NewBuilder() }

func TestEachRuleThatAllowsHasItsURLs(t *testing.T) {
	prefix := netip.MustParsePrefix
	urn := builder.Must(scheme.New("urn", 0, scheme.Content))
	blocked := builder.Must(blocklist.Parse(strings.NewReader("0.0.0.0 shop.com")))
	where := func(expression string) verdict.Classifier {
		return shop().Paths("/{x}").Where("x", expression).MustBuild()
	}
	for name, c := range map[string]struct {
		c    verdict.Classifier
		want string
	}{
		"schemes": {shop().Schemes(scheme.Mailto, scheme.Tel, scheme.File, scheme.Blob, scheme.WSS, testkit.App, urn).Data("image/*", "text/plain;charset=utf-8").PathGlobs("/x").MustBuild(),
			`mailto:ann@example.com tel:\+\d+ file:///x blob:https://shop.com/a wss://shop.com/x myapp://shop.com/x urn:a data:image/svg\+xml,a data:text/plain;charset=utf-8,a`},
		"media types":  {web().Data("*/*", "text/*", "audio/*").MustBuild(), `data:application/pdf,a data:text/csv,a data:audio/other,a`},
		"an app":       {web().Schemes(testkit.App).PathGlobs("/x").MustBuild(), `myapp:/x /x //example.com/x https://localhost/x`},
		"host globs":   {urlclassifier.HTTPS("**.shop.com", "pr-*.cdn.net", "blog.*", "::1", "192.168.*").MustBuild(), `https://shop.com/ https://a.b.shop.com/ https://pr-.cdn.net/ https://pr-x-1.cdn.net/ https://blog.github.io/ https://\[::1\]/ https://192.168.255.255/`},
		"a long host":  {urlclassifier.HTTPS("*."+strings.Repeat("a.", 125)+"com", "shop.com").MustBuild(), `https://shop.com/`},
		"a wide range": {authority.NewBuilder().Prefixes(prefix("100.0.0.0/8")).MustBuild(), `https://100.64.0.0/`},
		"authorities": {web().Authority(authority.NewBuilder().Hosts("a.com").DefaultPort().MustBuild(),
			authority.NewBuilder().Hosts("b.com", "c.com").Ports(9000, 9001).Usernames("g it").MustBuild()).Paths("/x").MustBuild(),
			`https://a.com/x https://b.com:9000/x https://c.com:9001/x https://g%20it@c.com:900./x`},
		"patterns":         {shop().Paths("/u/@{name}/?", "/f/{path...}", "/é%2A").MustBuild(), `.*/u/@a .*/u/@a/ .*/u/@A-b_c.d .*/f/a/b .*/%C3%A9%2A`},
		"globs":            {shop().PathGlobs("/a/**/*.js", "/b/?").MustBuild(), `.*/a/a.js .*/a/a/b/1.js .*/a/\.js .*/b .*/b/`},
		"alternatives":     {where(`one|two|(?i:three)|[x-z]|(fo)?ur`), `.*/one .*/two .*/three .*/THREE .*/x .*/y .*/z .*/four .*/ur`},
		"repeats":          {where(`a\d{2,4}[\w-]*b+`), `.*/a11ab .*/a111ab .*/a1111ab .*/a11b .*/a11-b .*/a11ab{41}`},
		"a range too wide": {where(`[A-z]`), `.*/_`},
		"any":              {where(`x.y{0}\b`), `.*/xa .*/x1`},
		"two Where":        {shop().Paths("/{x}/{y}").Where("x", `cat|dog`).Where("x", `d.*`).Where("y", "z").MustBuild(), `.*/dog/z`},
		"keys": {shop().Query(keys().Required("v", "yes|no").Optional("t", `\d{3}`).MustHaveKeys("a b").MayHaveKeys("page").
			ValueMustMatch("a b", func(value string, _ bool) bool { return value == "true" }).MustBuild()).MustBuild(),
			`.*\?a%20b=true&v=yes .*\?a%20b=true&v=no .*\?a%20b=true&v=yes&t=111 .*&page=1`},
		"a nested URL": {shop().Query(keys().MustHaveKeys("next").ValueAsURL("next", allowlist.MustNew("/home", "cdn.net/x")).MustBuild()).MustBuild(),
			`.*\?next=%2Fhome .*\?next=https%3A%2F%2Fcdn.net%2Fx`},
		"a route": {shop().Fragment(fragment.NewBuilder().AsRelativeURL(allowlist.MustNew("/app/*")).MustBuild()).MustBuild(), `.*#/app/a .*#/app/1`},
		"content": {web().Data("*/*").Content(content.NewBuilder().MediaTypes("image/gif").Prefixes("GIF8", "%").MaxBytes(6).MustBuild()).MustBuild(),
			`data:image/gif,GIF8 data:image/gif,%25a data:image/gif,GIF8aa`},
		"a list": {allowlist.MustNew("http*://a.com:*", "b.com:9000/x/*", "/home", "myapp:/cb", "data:image/gif", "203.0.113.0/24"),
			`http://a.com/ https://a.com:8443/ https://b.com:9000/x/1 /home myapp:/cb data:image/gif,a https://203.0.113.255/`},
		"Or":                 {urlclassifier.Or(shop().Paths("/a").MustBuild(), allowlist.MustNew("cdn.net/b")), `https://shop.com/a https://cdn.net/b`},
		"And":                {urlclassifier.And(allowlist.MustNew("a.com/x", "b.com/y"), keys().Required("k", "z").MustBuild(), keys().Required("m", "w").MustBuild()), `https://b.com/y\?(k=z&m=w|m=w&k=z)`},
		"Require":            {web().Paths("/x", "/y").Require(allowlist.MustNew("a.com")).MustBuild(), `https://a.com/x https://a.com/y`},
		"Restrict":           {blocked.Restrict(urlclassifier.HTTPS("shop.com", "cdn.net").Paths("/x").MustBuild()), `https://cdn.net/x`},
		"past a deny rule":   {urlclassifier.HTTPS("**.shop.com").NotHostGlobs("shop.com").PathGlobs("/x", "/y").NotPaths("/x").MustBuild(), `https://www.shop.com/y`},
		"the longest":        {shop().Paths("/x").MaxLength(60).MustBuild(), `.{60}`},
		"a tolerated case":   {urlclassifier.Tolerate(allowlist.MustNew("myapp://a", "shop.com/x"), urlvalue.Backslash), `https://shop.com\\x`},
		"a stray percent":    {shop().Paths("/x").Query(keys().MustBuild()).Tolerate(urlvalue.NonUTF8Escape).MustBuild(), `.*%E9`},
		"a strategy on dots": {shop().Paths("/x").EncodedDots(urlclassifier.MatchAsDecoded).MustBuild(), `.*/%2e%2e/x`},
	} {
		t.Run(name, func(t *testing.T) { haveEach(t, matching(c.c), c.want) })
	}
}

func TestEachToleratedCornerCaseHasAURL(t *testing.T) {
	// So many hosts keep the respellings from finding the one for which a case holds.
	b := web().Relative().Query(keys().MustHaveKeys("q").MustBuild())
	for i := range 100 {
		b.HostGlobs(fmt.Sprintf("h%d.shop.com", i))
		if i == 50 {
			b.HostGlobs("192.0.2.1", "*.cdn.net", "fe80::1")
		}
	}
	strict := b.MustBuild()
	for corner := urlvalue.NUL; corner <= urlvalue.Semicolon; corner <<= 1 {
		t.Run(corner.String(), func(t *testing.T) {
			needsIt := func(text string) bool { return strict.Classify(urlvalue.Parse(text)) != verdict.Match }
			if !slices.ContainsFunc(matching(b.Clone().Tolerate(corner).MustBuild()), needsIt) {
				t.Error("no URL matches through it")
			}
		})
	}
}

func TestChangesAndNearSpellings(t *testing.T) {
	p := urlclassifier.HTTPS("git.shop.com", "**.cdn.net", "192.0.2.*").NotHostGlobs("ads.cdn.net", "192.0.2.7").PathGlobs("/r/**").NotPaths("/r/keys").NotPathGlobs("/r/x/*.exe").
		Query(keys().Required("v", "1").MustBuild()).NotQuery(keys().Required("mode", "raw").MustBuild()).
		NotFragment(fragment.NewBuilder().AsRelativeURL(allowlist.MustNew("/out")).MustBuild()).MaxLength(70).MustBuild()
	haveEach(t, urltest.Examples(p), `
		http://git.shop.com/r/a\?v=1 https://ann@git.shop.com/.* https://git.shop.com:8443/.* https://git.shop.com/r/a/\?v=1 .*/r/a\?v=1#top .*/r/a\?v=1&x=1
		https://www.git.shop.com/.* https://xgit.shop.com/.* https://git.shop.com.other.example/.* https://git.shop.test/.* https://gitxshop.com/.* https://shop.com/.* https://192.0.3.0/.*
		https://www.ads.cdn.net/r/a\?v=1 https://ADS.CDN.NET/r/a\?v=1 https://\[::ffff:192.0.2.7\]/r/a\?v=1 https://192.0.2.6/r/a\?v=1
		.*/R/KEYS\?v=1 .*/r/keys%2Fa\?v=1 .*/r/key%73\?v=1 .*/r/x/a.exe;v=1\?v=1
		.*\?v=1&v=1 .*\?v=1x .*\?mode=raw&mode=x&v=1 .*\?mode=rawx&v=1 .*#/out .{71}
		https://other.example\\@git.shop.com/r/a /\\other.example/r/a https://git.shop.com/r/a/%2e%2e/.*`)
	list := allowlist.MustNew("http*://**.shop.com:*", "!http://old.shop.com:81/x")
	haveEach(t, urltest.Examples(list), `http://old.shop.com:81/x https://old.shop.com:81/x http://old.shop.com/x http://old.shop.com:81/X http://www.old.shop.com:81/x`)
	haveEach(t, urltest.Examples(allowlist.MustNew("a.com", "myapp://cb")), `myapp://a.com/`)
	haveEach(t, urltest.Examples(allowlist.MustNew("a.wiki.co.uk")), `https://axwiki.co.uk/ https://a.wikixco.uk/ https://a.wiki.coxuk/ https://a.wiki.co.u/ https://a.wİki.co.uk/`)
	haveEach(t, matching(allowlist.MustNew("https://**", "!100.64.0.0/16")), `https://100.63.255.255/ https://100.65.0.0/`)
	haveEach(t, matching(shop().Data("text/plain").MustBuild()), `https://shop.com/a{1000}a{1000}a{1000}a+ data:text/plain,a{1000}a{1000}a{1000}a+`)
}

func TestHostsThatNoRuleNamesAreReserved(t *testing.T) {
	reserved := regexp.MustCompile(`^(|(.*\.)?(localhost|example|test|invalid|internal|local|home\.arpa|example\.(com|net|org)))$`)
	for _, c := range []verdict.Classifier{web().MustBuild(), allowlist.MustNew("/**", "https://**"), nil,
		allowlist.MustNew("https://**", "!http://**", "!https://**/admin"), web().NotHostGlobs("**").MustBuild()} {
		for _, text := range urltest.Examples(c) {
			v := urlvalue.Parse(text)
			isAzure := v.Host() == "168.63.129.16" // which is not public, and not reserved either
			if authority.IsPublic(v.Addr()) || isAzure || !v.Addr().IsValid() && !reserved.MatchString(v.Host()) {
				t.Errorf("%q has the host %s", text, v.Host())
			}
		}
	}
	haveEach(t, urltest.Examples(allowlist.MustNew("/**", "*.example")), `//other.test`)
}

type onlyOdd struct{}

func (onlyOdd) Classify(v urlvalue.Value) verdict.Classification {
	if v.Host() == "odd.shop.com" {
		return verdict.Match
	}
	return verdict.NotAMatch
}

func TestACallersURLsAreAStart(t *testing.T) {
	if got := matching(onlyOdd{}); len(got) > 0 {
		t.Errorf("got the matches %q with no help", got)
	}
	also := []string{"https://ann@odd.shop.com:81/x?k#f", "data:image/gif,GIF", "mailto:bo@shop.com", "blob:https://shop.com/id", "/here", "https://"}
	haveEach(t, urltest.Examples(onlyOdd{}, also...), `https:// https://ann@odd.shop.com:81/x\?k#f http://ann@odd.shop.com:81/x\?k#f https://ann@xodd.shop.com:81/x\?k#f
		https://odd.shop.com@other.example/x data:text/html,GIF mailto:bo@shop.com\?x=1 blob:https://shop.com:8443/id /here/`)
}

func TestAnyClassifierHasExamples(t *testing.T) {
	var self urlclassifier.Classifier = allowlist.MustNew("/**")
	for range 12 {
		self = web().Query(keys().ValueAsURL("a", self).ValueAsURL("b", self).MustBuild()).MustBuild()
	}
	for _, c := range []verdict.Classifier{
		nil, (*urlclassifier.Policy)(nil), &urlclassifier.Policy{}, allowlist.List{}, urlclassifier.Or(), struct{ *allowlist.List }{},
		web().Hosts().Paths().Query(&query.Classifier{}).MustBuild(), shop().Paths("/{x}").Where("x", `[^\x00-\x{10FFFF}]|(a{1000}){1}\d{900}`).MaxLength(1 << 30).MustBuild(), self,
	} {
		if got := urltest.Examples(c); len(got) < 100 {
			t.Errorf("%T: got only %d URLs", c, len(got))
		}
	}
}

func longList(n int) allowlist.List {
	entries := make([]string, n)
	for i := range entries {
		entries[i] = fmt.Sprintf([]string{"**.h%d.com", "h%d.com:*/a/**", "!ads.h%d.com/x", "http*://*.h%d.com"}[i%4], i)
	}
	return allowlist.MustNew(entries...)
}

func TestTheLimitsOfExamples(t *testing.T) {
	list := longList(664) // 498 of them allow
	examples := urltest.Examples(list)
	if len(examples) != 5000 || len(slices.Compact(slices.Sorted(slices.Values(examples)))) != 5000 || !slices.Equal(examples, urltest.Examples(longList(664))) {
		t.Errorf("got %d URLs; want the same 5000 distinct ones each time", len(examples))
	}
	used := map[string]bool{}
	for _, text := range examples {
		if e := list.Explain(urlvalue.Parse(text)); e.Class == verdict.Match {
			used[e.Rule] = true
		}
	}
	if len(used) != 498 {
		t.Errorf("%d of the 498 allow entries have a URL", len(used))
	}
	haveEach(t, urltest.Examples(longList(20_000)), `https://h0.com/.* https://a.h19999.com/.* https://www.ads.h2.com/x ftp://.* .*#top .*\.com@other.example/.*`)
}

func BenchmarkExamplesOfAnOrOf1000(b *testing.B) {
	var members []verdict.Classifier
	for i := range 1000 {
		members = append(members, urlclassifier.HTTPS(fmt.Sprintf("h%d.shop.com", i)).Paths("/v/{id}").Where("id", `\d+`).Query(keys().Required("k", "a|b").MustBuild()).MustBuild())
	}
	c := urlclassifier.Or(members...)
	for b.Loop() {
		urltest.Examples(c)
	}
}

func BenchmarkExamplesOf100000Entries(b *testing.B) {
	list := longList(100_000)
	for b.Loop() {
		urltest.Examples(list)
	}
}

func ExampleExamples() {
	// The writer meant only port 443.
	repos := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Absolute().Hosts("git.example").Paths("/{owner}/{repo}").MustBuild()
	for _, text := range urltest.Examples(repos) {
		if safe, err := repos.Check(text); err == nil && strings.HasPrefix(safe, "https://git.example:") {
			fmt.Println("another port is allowed")
			break
		}
	}
	// Output: another port is allowed
}

func TestRulesThatLeaveAPartOpenHaveURLsForIt(t *testing.T) {
	onShop := func() *authority.Builder { return authority.NewBuilder().Hosts("shop.com") }
	anyFragment := fragment.NewBuilder().Matches(func(f string, _ bool) bool { return f == "top" }).MustBuild()
	for name, c := range map[string]struct {
		c    verdict.Classifier
		want string
	}{
		"any host":               {web().Absolute().Paths("/x").MustBuild(), `https://\[2001:db8::1\]/x`},
		"any port":               {onShop().MustBuild(), `https://shop.com:8080/`},
		"a function on ports":    {onShop().PortFunc(func(port int) bool { return port == 8080 }).MustBuild(), `https://shop.com:8080/`},
		"a function on the rest": {shop().Paths("/x").Fragment(anyFragment).MustBuild(), `.*/x#top`},
	} {
		t.Run(name, func(t *testing.T) { haveEach(t, matching(c.c), c.want) })
	}
}

func TestASearchHasABudget(t *testing.T) {
	asked := 0
	refuses := urlclassifier.Func(func(urlvalue.Value) urlclassifier.Classification { asked++; return urlclassifier.NotAMatch })
	urltest.Examples(urlclassifier.And(longList(664), refuses))
	if asked > 50_000 {
		t.Errorf("Examples asked about %d URLs", asked)
	}
}

func TestContentThatCannotFitItsLimit(t *testing.T) {
	gif := func(limit int) verdict.Classifier {
		return content.NewBuilder().Prefixes("GIF8").MaxBytes(limit).MustBuild()
	}
	if got := matching(gif(1)); len(got) > 0 {
		t.Errorf("got the matches %q, though the prefix is over the limit", got)
	}
	haveEach(t, matching(gif(1<<30)), `data:.*,GIF8`)
}

// A handler may allow what the classifier refuses, so the likeliest guesses come whether they match or not.
func TestOftenDeniedNamesAreTriedWhereTheyAreRefused(t *testing.T) {
	haveEach(t, urltest.Examples(allowlist.MustNew("/", "/app/**")), `/internal /admin /admin/a`)
	haveEach(t, urltest.Examples(shop().NoQuery().MustBuild()), `https://admin.shop.com/ https://shop.com/\?debug=true`)
	haveEach(t, matching(shop().Paths("/{x}").Where("x", "[a-z]{6,20}").MustBuild()), `https://shop.com/private`)
}

func TestEachLimitOnContentHasAURLThatReachesIt(t *testing.T) {
	atMost := func(n int) *content.Builder { return content.NewBuilder().MaxBytes(n) }
	data := func(mediaType string, n int) verdict.Classifier {
		return urlclassifier.NewBuilder().Data(mediaType).Content(atMost(n).MustBuild()).MustBuild()
	}
	for name, c := range map[string]struct {
		c    verdict.Classifier
		want string
	}{
		"in a nested URL": {shop().Query(keys().ValueAsURL("img", data("image/png", 900)).MustBuild()).MustBuild(), `.*png%2Ca{900}`},
		"beside a list":   {urlclassifier.And(allowlist.MustNew("mailto:"), atMost(500).MustBuild()), `mailto:a{500}`},
		"in each member": {urlclassifier.Or(data("a/a", 51), data("a/b", 52), data("a/c", 53), data("a/d", 54), data("a/e", 55), data("a/f", 56)),
			`data:a/a,a{51} data:a/b,a{52} data:a/c,a{53} data:a/d,a{54} data:a/e,a{55} data:a/f,a{56}`},
		"with each prefix": {web().Schemes(scheme.Tel).Content(atMost(90).Prefixes("49").MustBuild(), atMost(40).Prefixes("33").MustBuild()).MustBuild(), `tel:49a{88} tel:33a{38}`},
	} {
		t.Run(name, func(t *testing.T) { haveEach(t, matching(c.c), c.want) })
	}
}

// A long seed slows a fuzzer down, and fills the screen when it fails.
func TestLongExamplesAreFew(t *testing.T) {
	images := shop().Data("image/png").Schemes(scheme.Mailto).Content(content.NewBuilder().MaxBytes(1 << 20).MustBuild()).MustBuild()
	var long []int
	for _, text := range urltest.Examples(images) {
		if len(text) > 5000 {
			long = append(long, len(text))
		}
	}
	if len(long) != 2 || slices.Max(long) > 66_000 {
		t.Errorf("got long URLs of %d bytes, want two of about 65,536", long)
	}
}

func TestEachOfManyDenyEntriesHasItsSpellings(t *testing.T) {
	entries := []string{"https://**"}
	for i := range 200 {
		entries = append(entries, fmt.Sprintf("!bad%d.com", i), fmt.Sprintf("good%d.com", i/2))
	}
	haveEach(t, urltest.Examples(allowlist.MustNew(entries...)), `https://BAD199.COM/ https://bad199.com./ https://www.bad199.com/`)
}

func TestLongContentDoesNotMultiply(t *testing.T) {
	image := func(subtype int) verdict.Classifier {
		return urlclassifier.NewBuilder().Data(fmt.Sprint("image/x", subtype)).Content(content.NewBuilder().MaxBytes(1 << 20).MustBuild()).MustBuild()
	}
	var members []verdict.Classifier
	for i := range 100 {
		members = append(members, image(i))
	}
	for name, c := range map[string]verdict.Classifier{
		"in a nested URL": shop().Query(keys().ValueAsURL("img", image(0)).MustBuild()).MustBuild(),
		"in an Or":        urlclassifier.Or(members...),
	} {
		if size := len(strings.Join(urltest.Examples(c), "")); size > 3<<20 {
			t.Errorf("%s: got %d bytes of examples, want at most 3 MiB", name, size)
		}
	}
}
