package urltest_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urltest"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// This file measures how often Examples shows a change that makes a classifier allow more.

// A knob is one call with some arguments, from the narrowest to the widest. "-" leaves the call out.
// A change turns one knob to a later argument.
type knob struct {
	call  string
	steps []string
}

func knobs(call string, rows ...string) (all []knob) {
	for _, row := range rows {
		all = append(all, knob{call, strings.Fields(row)})
	}
	return all
}

var policyKnobs = slices.Concat(
	knobs("Schemes", "- http", "- mailto", "- myapp"),
	knobs("Data", "- image/png image/* */*"),
	knobs("Absolute", "on - Relative"),
	knobs("HostGlobs", "git.corp.com **.git.corp.com **.corp.com **", "- pr-1.shop.org pr-*.shop.org *.shop.org", "- cdn.net cdn.*", "- 198.51.100.* 198.51.*"),
	knobs("Hosts", "- partner.de"),
	knobs("Ports", "- 443 443,8443 443,8443,9000 any"),
	knobs("Prefixes", "- 203.0.113.0/28 203.0.113.0/24"),
	knobs("Usernames", "- git git,deploy"),
	knobs("OnlyDefaultPort", "on -"),
	knobs("PublicOnly", "on -"),
	knobs("NotHostGlobs", "**.old.corp.com old.corp.com -"),
	knobs("Paths", "/r/{id} /r/{id}/? /r/{id...} -", "- /u/{name}.png /u/{name}"),
	knobs("Where", `\d{3} \d{3,5} \d+ \w+ .+ -`, `a|bc a|bc|def (?i)a|bc|def`),
	knobs("PathGlobs", "- /docs/*.html /docs/* /docs/** /**"),
	knobs("NotPaths", "/admin /admin/keys -", "/docs/private /docs/private/keys -"),
	knobs("NotPathGlobs", "**.exe /docs/*.exe -"),
	knobs("NoQuery", "on -"),
	knobs("Required", `v=\d{3} v=\d+ v=.* ?v=.* -`),
	knobs("MustHaveKeys", "sig -"),
	knobs("MayHaveKeys", "page page,lang -"),
	knobs("MayNotRepeatKeys", "page -"),
	knobs("ValueAsURL", "/home /** /**,partner.de -"),
	knobs("NotQuery", "debug=.* debug=1 -", "role=admin|root role=admin -"),
	knobs("Fragment", "none /app/a /app/** any"),
	knobs("NotFragment", "/admin/** /admin/keys -"),
	knobs("MaxBytes", "4 10 -"),
	knobs("ContentPrefixes", "ann a -"),
	knobs("MaxLength", "80 100 -"),
	knobs("EncodedDots", "- on"),
	knobs("Tolerate", "- backslash", "- root-parent", "- control-character", "- mapped-host", "- nul"),
	knobs("Require", "**.corp.com,/** http*://**:*,/** -"),
)

var listKnobs = slices.Concat(
	knobs("an entry's host", "git.corp.com **.git.corp.com **.corp.com", "- pr-1.shop.org pr-*.shop.org *.shop.org", "- 203.0.113.0/28 203.0.113.0/24", "- https://**"),
	knobs("an entry's scheme", "- partner.de http*://partner.de", "- mailto:", "- myapp://cb myapp:", "- data:image/png data:image/*"),
	knobs("an entry's port", "cdn.net cdn.net:*", "- cdn.net:9000"),
	knobs("an entry's path", "api.net/r/1 api.net/r/* api.net/r/** api.net", "- /home /home/? /home/** /**"),
	knobs("a deny entry", "!**.old.corp.com !old.corp.com !http://old.corp.com -", "!/admin !/admin/keys -", "!/docs/private !/docs/private/keys -"),
)

// A spec is the step of each knob.
type spec struct {
	knobs []knob
	steps []int
}

func randomSpec(r *rand.Rand, knobs []knob) spec {
	s := spec{knobs, make([]int, len(knobs))}
	for i, k := range knobs {
		s.steps[i] = r.IntN(len(k.steps))
		if out := slices.Index(k.steps, "-"); out >= 0 && r.IntN(2) == 0 { // a real policy has few of the rules
			s.steps[i] = out
		}
	}
	return s
}

// args returns the arguments of a call.
func (s spec) args(call string) (args []string) {
	for i, k := range s.knobs {
		if arg := k.steps[s.steps[i]]; arg != "-" && (call == "" || k.call == call) {
			args = append(args, arg)
		}
	}
	return args
}

func (s spec) list() verdict.Classifier { return allowlist.MustNew(s.args("")...) }

func (s spec) policy() verdict.Classifier {
	b := urlclassifier.NewBuilder().Schemes(scheme.HTTPS)
	a, q, c := authority.NewBuilder().Hosts("auth.org"), query.NewBuilder(), content.NewBuilder()
	list := func(arg string) allowlist.List { return allowlist.MustNew(strings.Split(arg, ",")...) }
	route := func(arg string) *fragment.Classifier {
		return fragment.NewBuilder().AsRelativeURL(list(arg)).MustBuild()
	}
	hasPaths := slices.ContainsFunc(s.args("Paths"), func(pattern string) bool { return strings.HasPrefix(pattern, "/r/") })
	for i, k := range s.knobs {
		arg := k.steps[s.steps[i]]
		each := strings.Split(arg, ",")
		number, _ := strconv.Atoi(arg)
		key, expression, _ := strings.Cut(arg, "=")
		if arg == "-" || arg == "any" {
			continue
		}
		map[string]func(){
			"Schemes": func() {
				b.Schemes(map[string]*scheme.Scheme{"http": scheme.HTTP, "mailto": scheme.Mailto, "myapp": testkit.App}[arg])
			},
			"Data":      func() { b.Data(arg) },
			"Absolute":  func() { map[string]func() *urlclassifier.Builder{"on": b.Absolute, "Relative": b.Relative}[arg]() },
			"HostGlobs": func() { b.HostGlobs(arg) },
			"Hosts":     func() { b.Hosts(arg) },
			"Ports": func() {
				for _, text := range each {
					port, _ := strconv.Atoi(text)
					a.Ports(port)
				}
			},
			"Prefixes":        func() { a.Prefixes(netip.MustParsePrefix(arg)) },
			"Usernames":       func() { a.Usernames(each...) },
			"OnlyDefaultPort": func() { b.OnlyDefaultPort() },
			"PublicOnly":      func() { b.PublicOnly() },
			"NotHostGlobs":    func() { b.NotHostGlobs(arg) },
			"Paths":           func() { when(hasPaths, func() { b.Paths(arg) }) },
			"Where": func() {
				wildcard := map[bool]string{true: "name", false: "id"}[strings.Contains(arg, "|")]
				when(hasPaths && strings.Contains(fmt.Sprint(s.args("Paths")), wildcard), func() { b.Where(wildcard, arg) })
			},
			"PathGlobs":    func() { when(hasPaths, func() { b.PathGlobs(arg) }) },
			"NotPaths":     func() { b.NotPaths(arg) },
			"NotPathGlobs": func() { b.NotPathGlobs(arg) },
			"NoQuery":      func() { b.NoQuery() },
			"Required": func() {
				map[string]func(string, string) *query.Builder{"v": q.Required, "?v": q.Optional}[key]("v", expression)
			},
			"MustHaveKeys":     func() { q.MustHaveKeys(arg) },
			"MayHaveKeys":      func() { q.MayHaveKeys(append(each, "next", "v", "sig")...) },
			"MayNotRepeatKeys": func() { q.MayNotRepeatKeys(arg) },
			"ValueAsURL":       func() { q.ValueAsURL("next", list(arg)) },
			"NotQuery":         func() { b.NotQuery(query.NewBuilder().Required(key, expression).MustBuild()) },
			"Fragment": func() {
				when(arg == "none", func() { b.NoFragment() })
				when(arg != "none", func() {
					b.Fragment(route(arg), fragment.NewBuilder().Matches(func(_ string, present bool) bool { return !present }).MustBuild())
				})
			},
			"NotFragment":     func() { b.NotFragment(route(arg)) },
			"MaxBytes":        func() { c.MaxBytes(number) },
			"ContentPrefixes": func() { c.Prefixes(arg) },
			"MaxLength":       func() { b.MaxLength(number) },
			"EncodedDots":     func() { b.EncodedDots(urlclassifier.MatchAsDecoded) },
			"Tolerate":        func() { b.Tolerate(cornerNamed(arg)) },
			"Require":         func() { b.Require(list(arg)) },
		}[k.call]()
	}
	when(s.args("NoQuery") == nil, func() { b.Query(q.MustBuild()) })
	when(s.args("Ports") != nil, func() { b.Authority(a.MustBuild()) })
	return b.Content(c.MustBuild()).MustBuild()
}

func when(condition bool, do func()) {
	if condition {
		do()
	}
}

func cornerNamed(code string) urlvalue.CornerCase {
	corner := urlvalue.NUL
	for corner.String() != code {
		corner <<= 1
	}
	return corner
}

// Not every turn of a knob allows more: another rule may refuse what it would let in. So a change counts
// only if some URL shows it. These texts are written from the knobs, with no help from Examples.
var witnessParts = [][]string{
	{"https://", "http://", "//", "myapp://", "https://git@", "https://deploy@", "https://\u00ad", "https://\t"},
	strings.Fields(`git.corp.com a.git.corp.com a.corp.com old.corp.com a.old.corp.com pr-1.shop.org pr-2.shop.org a.shop.org cdn.net cdn.org
		198.51.100.1 198.51.1.1 203.0.113.1 203.0.113.99 partner.de auth.org api.net cb other.net localhost`),
	{"", ":8443", ":9000", ":1"},
	strings.Fields(`/r/123 /r/1 /r/1234 /r/123/ /r/123/4 /r/abc /r/a.b /u/a.png /u/def.png /u/A.png /u/a /u/def /u/A /docs/a.html /docs/a /docs/a/b
		/docs/a.exe /docs/a/b.exe /a.exe /docs/private /docs/private/keys /admin /admin/keys /home /home/ /home/a /other / \r/123 /../r/123 /x/%2e%2e/r/123`),
	{"", "?v=123", "?sig", "?v=123&sig", "?v=1&sig", "?v=a&sig", "?v=1", "?v=a"},
	{"", "&lang", "&x", "&page&page", "&v=123", "&debug=1", "&debug=2", "&role=admin", "&role=root", "&next=/a", "&next=//partner.de", "&next=//other.net", "&page=%00"},
	{"", "#/app/a", "#/app/b", "#/admin/a", "#/admin/keys", "#top", "#" + strings.Repeat("a", 55), "#" + strings.Repeat("a", 99)},
}

var hostlessWitnesses = strings.Fields("mailto:ann mailto:a mailto:b mailto:annnnnn mailto:annnnnnnnnnnnnn myapp:/r/123 data:image/png,ann data:image/gif,ann data:text/html,ann")

// hasWitness looks for a URL that shows a difference, among random URLs and those one part away from a match.
func hasWitness(r *rand.Rand, shows func(string) bool, changed verdict.Classifier) bool {
	matches := 0
	for try := 0; try < 3000 && matches < 15; try++ {
		parts := make([]string, len(witnessParts))
		for i, choices := range witnessParts {
			parts[i] = choices[r.IntN(len(choices))*r.IntN(2)]
			if i == 1 || i == 3 {
				parts[i] = testkit.Pick(r, choices...)
			}
		}
		join := func(parts []string) string {
			text := strings.Join(parts, "")
			if !strings.Contains(text, "?") {
				text = strings.Replace(text, "&", "?", 1)
			}
			return text
		}
		if changed.Classify(urlvalue.Parse(join(parts))) != verdict.Match {
			continue
		}
		matches++
		for i, choices := range witnessParts {
			for _, choice := range choices {
				other := slices.Replace(slices.Clone(parts), i, i+1, choice)
				if shows(join(other)) || shows(join(other[3:])) {
					return true
				}
			}
		}
	}
	return slices.ContainsFunc(hostlessWitnesses, shows)
}

var seed = flag.Uint64("seed", 37, "the seed of the random changes")

// A tally counts the changes that some URLs show.
type tally struct{ shown, total int }

func (c *tally) add(shown bool) {
	c.total++
	if shown {
		c.shown++
	}
}

func (c tally) String() string { return fmt.Sprintf("%d of %d", c.shown, c.total) }

// randomChange changes a rule of one kind. It returns the two classifiers, and whether the rule is gone.
func randomChange(r *rand.Rand, call string) (narrow, wide verdict.Classifier, isDeleted bool) {
	knobs, build := policyKnobs, spec.policy
	if slices.ContainsFunc(listKnobs, func(k knob) bool { return k.call == call }) {
		knobs, build = listKnobs, spec.list
	}
	i := r.IntN(len(knobs))
	for knobs[i].call != call {
		i = r.IntN(len(knobs))
	}
	steps := r.Perm(len(knobs[i].steps))[:2]
	before := randomSpec(r, knobs)
	after := spec{knobs, slices.Clone(before.steps)}
	before.steps[i], after.steps[i] = slices.Min(steps), slices.Max(steps)
	return build(before), build(after), knobs[i].steps[after.steps[i]] == "-"
}

func TestExamplesShowAChangeThatAllowsMore(t *testing.T) {
	const perKind = 30
	if testing.Short() {
		t.Skip("a smaller sample would say little")
	}
	kinds := map[string]*tally{}
	for _, k := range slices.Concat(policyKnobs, listKnobs) {
		kinds[k.call] = new(tally)
	}
	r := testkit.Seeded(*seed)
	var all, deletions, others, withOld tally
	for _, call := range slices.Sorted(maps.Keys(kinds)) {
		for tries := 0; kinds[call].total < perKind; tries++ {
			if tries == 100*perKind {
				t.Fatalf("too few changes of %s allow more", call)
			}
			narrow, wide, isDeleted := randomChange(r, call)
			shows := func(text string) bool {
				v := urlvalue.Parse(text)
				return wide.Classify(v) == verdict.Match && narrow.Classify(v) != verdict.Match
			}
			if !hasWitness(r, shows, wide) {
				continue
			}
			shown := slices.ContainsFunc(urltest.Examples(wide), shows)
			all.add(shown)
			kinds[call].add(shown)
			map[bool]*tally{true: &deletions, false: &others}[isDeleted].add(shown)
			withOld.add(shown || slices.ContainsFunc(urltest.Examples(narrow), shows))
		}
		if kinds[call].shown < perKind {
			t.Logf("%s: %v", call, kinds[call])
		}
	}
	t.Logf("%d kinds; all: %v; deleted rules: %v; other changes: %v; with the examples from before the change: %v", len(kinds), all, deletions, others, withOld)
	if all.shown*100 < all.total*95 {
		t.Errorf("Examples shows only %v changes, want 95 in 100", all)
	}
}
