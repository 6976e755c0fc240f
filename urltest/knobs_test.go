package urltest_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// This file makes random policies and allow lists with every kind of rule, except a caller's functions.
// Examples cannot look into those.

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
	knobs("DefaultPort", "- on"),
	knobs("NotPrefixes", "203.0.113.96/27 203.0.113.99/32 -"),
	knobs("authority.HostGlobs", "- sso.auth.org **.auth.org"),
	knobs("authority.NotHostGlobs", "**.dev.auth.org dev.auth.org -"),
	knobs("authority.PublicOnly", "on -"),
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
	knobs("Optional", "asc|desc [a-z]+ -"),
	knobs("MustHaveKeys", "sig -"),
	knobs("MayHaveKeys", "page page,lang -"),
	knobs("MayNotRepeatKeys", "page -"),
	knobs("ValueAsURL", "/home /** /**,partner.de -"),
	knobs("NotQuery", "debug=.* debug=1 -", "role=admin|root role=admin -"),
	knobs("Fragment", "none /app/a /app/** any"),
	knobs("NotFragment", "/admin/** /admin/keys -"),
	knobs("MediaTypes", "image/png image/* -"),
	knobs("MaxBytes", "4 10 -"),
	knobs("ContentPrefixes", "ann a -"),
	knobs("MaxLength", "80 100 -"),
	knobs("EncodedDots", "- on"),
	knobs("Tolerate", "- backslash", "- root-parent", "- control-character", "- mapped-host", "- nul"),
	knobs("Require", "**.corp.com,/** http*://**:*,/** -"),
	knobs("And", "**.corp.com,/** http*://**:*,/** -"),
	knobs("Or", "- /home /home/**"),
	knobs("HTTPS", "- other.net **.other.net"),
)

var listKnobs = slices.Concat(
	knobs("an entry's host", "git.corp.com **.git.corp.com **.corp.com", "- pr-1.shop.org pr-*.shop.org *.shop.org", "- 203.0.113.0/28 203.0.113.0/24", "- https://**"),
	knobs("an entry's scheme", "- partner.de http*://partner.de", "- mailto:", "- myapp://cb myapp:", "- data:image/png data:image/*"),
	knobs("an entry's port", "cdn.net cdn.net:*", "- cdn.net:9000"),
	knobs("an entry's path", "api.net/r/1 api.net/r/* api.net/r/** api.net", "- /home /home/? /home/** /**"),
	knobs("a deny entry", "!**.old.corp.com !old.corp.com !http://old.corp.com -", "!/admin !/admin/keys -", "!/docs/private !/docs/private/keys -"),
	knobs("Tolerate on a list", "- backslash", "- root-parent"),
)

var rare = flag.Bool("rare", false, "give the deny rules and the query keys names that Examples does not guess")

var rareNames = strings.NewReplacer("old.", "retired.", "dev.", "qa.", "/admin", "/staff", "/private", "/embargo", "/keys", "/certs",
	".exe", ".apk", "debug", "trace", "role=admin", "scope=write", "role", "scope", "page", "cursor", "next", "back", "sort", "order")

// named returns a text with the common names that it has, or with rare ones in their place.
func named(text string) string {
	if *rare {
		return rareNames.Replace(text)
	}
	return text
}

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
		if arg := named(k.steps[s.steps[i]]); arg != "-" && k.call == call {
			args = append(args, arg)
		}
	}
	return args
}

func (s spec) list() verdict.Classifier {
	var entries []string
	for _, call := range []string{"an entry's host", "an entry's scheme", "an entry's port", "an entry's path", "a deny entry"} {
		entries = append(entries, s.args(call)...)
	}
	var c verdict.Classifier = allowlist.MustNew(entries...)
	for _, code := range s.args("Tolerate on a list") {
		c = urlclassifier.Tolerate(c, cornerNamed(code))
	}
	return c
}

func (s spec) policy() verdict.Classifier {
	b := urlclassifier.NewBuilder().Schemes(scheme.HTTPS)
	a, q, c := authority.NewBuilder().Hosts("auth.org"), query.NewBuilder(), content.NewBuilder()
	list := func(arg string) allowlist.List { return allowlist.MustNew(strings.Split(arg, ",")...) }
	route := func(arg string) *fragment.Classifier {
		return fragment.NewBuilder().AsRelativeURL(list(arg)).MustBuild()
	}
	var alsoNeeded, alternatives []verdict.Classifier
	hasPaths := slices.ContainsFunc(s.args("Paths"), func(pattern string) bool { return strings.HasPrefix(pattern, "/r/") })
	for i, k := range s.knobs {
		arg := named(k.steps[s.steps[i]])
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
			"MayHaveKeys":      func() { q.MayHaveKeys(append(each, named("next"), "v", "sig")...) },
			"MayNotRepeatKeys": func() { q.MayNotRepeatKeys(arg) },
			"ValueAsURL":       func() { q.ValueAsURL(named("next"), list(arg)) },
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

			"DefaultPort":            func() { a.DefaultPort() },
			"NotPrefixes":            func() { a.NotPrefixes(netip.MustParsePrefix(arg)) },
			"authority.HostGlobs":    func() { a.HostGlobs(arg) },
			"authority.NotHostGlobs": func() { a.NotHostGlobs(arg) },
			"authority.PublicOnly":   func() { a.PublicOnly() },
			"Optional":               func() { q.Optional(named("sort"), arg) },
			"MediaTypes":             func() { c.MediaTypes(arg) },

			"And":   func() { alsoNeeded = append(alsoNeeded, list(arg)) },
			"Or":    func() { alternatives = append(alternatives, urlclassifier.HTTPS("api.net").PathGlobs(arg).MustBuild()) },
			"HTTPS": func() { alternatives = append(alternatives, urlclassifier.HTTPS(arg).Paths("/r/123").MustBuild()) },
		}[k.call]()
	}
	when(s.args("NoQuery") == nil, func() { b.Query(q.MustBuild()) })
	when(s.args("Ports") != nil, func() { b.Authority(a.MustBuild()) })
	var policy verdict.Classifier = b.Content(c.MustBuild()).MustBuild()
	for _, member := range alsoNeeded {
		policy = urlclassifier.And(policy, member)
	}
	for _, member := range alternatives {
		policy = urlclassifier.Or(policy, member)
	}
	return policy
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
