package wildcard_test

import (
	"cmp"
	"strconv"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/wildcard"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func redirects(t testing.TB, file string) *wildcard.Redirects {
	t.Helper()
	list, err := wildcard.ParseRedirects(strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return list
}

func TestRewrite(t *testing.T) {
	const none, unsafe = "NOT_A_MATCH", "INVALID"
	for rule, cases := range map[string]map[string]string{
		"https://example.com/*/t*st https://${1}.example.com/t${2}st": {
			"https://example.com/uk/test": "https://uk.example.com/test", "https://example.com/images/toast#f": "https://images.example.com/toast",
			"https://example.com/other.example/x/test": unsafe, "https://example.com/a@b/test": unsafe, "https://example.com/a:1/test": unsafe,
			"https://example.com/a?/test": unsafe, "https://example.com/a%2F/test": unsafe, "https://example.com//test": unsafe,
			"https://ann@example.com/uk/test": unsafe, "/uk/test": none, "https://example.com:8443/uk/test": none,
		},
		"https://example.com/old-path/* https://example.com/new-path/$1": {
			"HTTPS://Example.com.:443/x/../%4Fld-path/A%2fb%41?sig=%3D": "https://example.com/new-path/A%2fb%41?sig=%3D",
			"https://example.com/old-path%2Fa":                          none, "http://example.com/old-path/a": none,
		},
		"https://*.example.com/blog/* https://example.com:8443/news/:splat/:splatter?from=:splat": {
			"https://a.example.com/blog/2024/x": "https://example.com:8443/news/2024/x/:splatter?from=2024/x",
		},
		"https://example.com/a /b/:splat": {"https://example.com/a": "/b/:splat"},
		"https://example.com/*/page/* https://example.com/products/${1}?page=${2}": {
			"https://example.com/tea/page/2":           "https://example.com/products/tea?page=2",
			"https://example.com/tea/page/2&admin=a+b": "https://example.com/products/tea?page=2%26admin%3Da%2Bb",
			"https://example.com/tea/page/2?a=b":       "https://example.com/products/tea?page=2%3Fa%3Db",
			"https://example.com/a?x=/page/1&b=c+d":    "https://example.com/products/a%3Fx=?page=1%26b%3Dc+d",
		},
		"https://h/* https://${1}.np/":            {"https://h/stranger.com": unsafe},
		"https://h/* https://${1}.amazonaws.com/": {"https://h/stranger.s3": unsafe, "https://h/docs": "https://docs.amazonaws.com/"},
		"https://h/a*z /b/${1}/c":                 {"https://h/a..z": unsafe, "https://h/a%2ez": unsafe, "https://h/a../xz": unsafe, "https://h/axz": "/b/x/c"},
		"https://h/go/* /${1}":                    {"https://h/go//other.example": unsafe, "https://h/go/a:b": "/a:b", "https://h/go/": "/"},
		"https://h/?to=* /${1}":                   {"https://h/?to=/other.example": unsafe, "https://h/?to=../a": unsafe, "https://h/?to=a?b": "/a%3Fb", "https://h/%3Fto=a": none},
		"https://h/s?* /find?v=2&${1}#top":        {"https://h/s?q=a&p=2": "/find?v=2&q=a&p=2#top"},
		"http*://*.bücher.example/* http${1}://${2}.new.example/${3}": {
			"https://a.b.bücher.example/c": "https://a.b.new.example/c", "http://a.xn--bcher-kva.example": "http://a.new.example/",
			"https://other.example/.xn--bcher-kva.example/": none, "https://a.bücher.example.other.example/": none, "ftp://a.bücher.example/": none,
		},
		"http://*/* https://${1}/${2}":            {"http://example.com/a/b": "https://example.com/a/b", "http://[::1]/": "https://[::1]/"},
		"https://h:*/* https://new.example:${1}/": {"https://h:8443/": "https://new.example:8443/", "https://h/": "https://new.example/"},
		"https://h/* https://${1}/":               {"https://h/other.example": unsafe},
		"https://h/* https://example.com${1}":     {"https://h/.other.example": unsafe, "https://h/": "https://example.com/"},
		"https://h/* https://${1}example.com":     {"https://h/other": unsafe, "https://h/www.": "https://www.example.com/"},
		"https://h/* https://${1}.github.io":      {"https://h/other": unsafe},
		"https://h/* https://example.com:${1}":    {"https://h/22": unsafe},
		"https://h/* ${1}://example.com":          {"https://h/ftp": unsafe},
		"https://h*/ https://new.com${1}/":        {"https://h.other.example/": unsafe},
		`https://h/\*/é /a`:                       {"https://h/*/%C3%A9": "/a", "https://h/x/é": none},
	} {
		list := redirects(t, rule)
		for url, want := range cases {
			t.Run(rule+" on "+url, func(t *testing.T) {
				target, status, class := list.Rewrite(urlvalue.Parse(url))
				if got := cmp.Or(target, class.String()); got != want || (status == 301) != (class == verdict.Match) || list.Explain(urlvalue.Parse(url)).Class != class {
					t.Errorf("%s on %s: got %d %s, want %s", rule, url, status, got, want)
				}
			})
		}
	}
	for name, list := range map[string]*wildcard.Redirects{"nil": nil, "zero": {}} {
		t.Run(name, func(t *testing.T) {
			testkit.Explains(t, list, "https://h/", verdict.NoClassifier, "")
		})
	}
	testkit.Explains(t, redirects(t, "\nhttps://h/* /${1}\nhttps://h/* /a"), "https://h//a", verdict.UnsafeCapture, "line 2: https://h/* /${1}")
}

func TestBadRedirects(t *testing.T) {
	for _, line := range []string{
		"https://h/", "https://h/ /a 301 x", "https://h/ /a 200", "https://h/ /a 0", "https://h/ /a x", "h/* /a", "/old /a", "htps://h/ /a", "https://ann@h/ /a",
		"https://h:0/ /a", "https://h:x*/ /a", "https://*..h/ /a", "https://é*.h/ /a", "https://h/#f /a", "https://h/*/../a /a", `https://h/\a /a`, "https://h/********* /a",
		"https://h/* /${2}", "https://h/* ${1}", "https://h/ example.com/a", "https://h/ //a", "https://h/ javascript:a", "https://h/ other://a", "https://h/ https://ann@a",
		"https://h/* /%${1}", "https://h/ /a/../b",
	} {
		t.Run(line, func(t *testing.T) {
			_, err := wildcard.ParseRedirects(strings.NewReader("https://h/ /a\n" + line))
			testkit.ErrorHas(t, err, "wildcard: line 2: ", "; ")
		})
	}
	_, err := wildcard.NewRedirects(wildcard.Redirect{From: "https://h/", To: "/$1"})
	testkit.ErrorHas(t, err, "rule 1: ", "no capture 1")
}

// The reference tries each rule in turn, with one plain pattern for the host and one for the rest.
func TestAgainstALinearReference(t *testing.T) {
	r, matches := testkit.Seeded(2), 0
	for range 300 {
		var rules []wildcard.Redirect
		var hosts, rests []*wildcard.Pattern
		for i := range testkit.Pick(r, 2, 40) {
			host, rest := testkit.Several(r, 2, "a.", "*.", "*")+testkit.Pick(r, "example", "e*"), "/"+testkit.Several(r, 4, "a", "B", "/", "*", "?")
			rules = append(rules, wildcard.Redirect{From: "https://" + host + rest, To: "/" + strconv.Itoa(i), Status: 307})
			hosts, rests = append(hosts, wildcard.MustCompile(host, wildcard.Options{})), append(rests, wildcard.MustCompile(rest, wildcard.Options{}))
		}
		list, err := wildcard.NewRedirects(rules...)
		if err != nil {
			t.Fatal(err)
		}
		for range 30 {
			host, rest, want := testkit.Several(r, 2, "a.", "b.")+"example", "/"+testkit.Several(r, 4, "a", "b", "/", "?", "x.example/"), ""
			for i := len(rules) - 1; i >= 0; i-- {
				if hosts[i].Match(host) && rests[i].Match(rest) {
					want = rules[i].To
				}
			}
			if got, _, _ := list.Rewrite(urlvalue.Parse("https://" + host + rest)); got != want {
				t.Fatalf("%s%s in %v: got %q, want %q", host, rest, rules, got, want)
			}
			matches += min(1, len(want))
		}
	}
	if matches < 1000 {
		t.Errorf("only %d matches", matches)
	}
}

func FuzzParseRedirects(f *testing.F) {
	f.Add("http*://*.example.com:*/a/*?b=* https://${2}.example.org:$3/x/${4}?y=${5}#${1} 302\n", "https://a.example.com/a/b%2F?b=c&d")
	f.Add("https://h/* /$1", "https://h/a.b/c?d=/e")
	fixed := redirects(f, "http*://h/*/* https://${2}.example.com/base/${3}/end?k=${3}")
	f.Fuzz(func(t *testing.T, file, url string) {
		list, err := wildcard.ParseRedirects(strings.NewReader(file))
		if (list == nil) == (err == nil) {
			t.Fatalf("got %v and %v", list, err)
		}
		target, _, class := list.Rewrite(urlvalue.Parse(url))
		if v := (urlvalue.Context{Mode: urlvalue.Machine}).Parse(target); class == verdict.Match && (v.Err() != nil || v.String() != target) {
			t.Fatalf("the target %q is not canonical: %v", target, v.Err())
		}
		if target, _, class = fixed.Rewrite(urlvalue.Parse(url)); class == verdict.Match {
			u := urlvalue.Parse(target).URL()
			if q := u.Query(); !strings.HasSuffix(u.Host, ".example.com") || !strings.HasPrefix(u.Path, "/base/") || !strings.HasSuffix(u.Path, "/end") || len(q) != 1 || len(q["k"]) != 1 || u.Fragment != "" {
				t.Fatalf("a capture has bent the target: %s", target)
			}
		}
	})
}

func TestAFromThatIsOnlyAPathSaysWhatToWrite(t *testing.T) {
	_, err := wildcard.ParseRedirects(strings.NewReader("/old/* /new/:splat 301"))
	testkit.ErrorHas(t, err, "only a path", "write your site before it", "Netlify", `"/old?utm=1"`, `"?*"`)
}

func TestTheAdviceOnQueriesWorks(t *testing.T) {
	redirects, err := wildcard.ParseRedirects(strings.NewReader("https://example.com/old /new\nhttps://example.com/old?* /new?${1}"))
	if err != nil {
		t.Fatal(err)
	}
	for url, want := range map[string]string{"https://example.com/old": "/new", "https://example.com/old?utm=1&a=b": "/new?utm=1&a=b"} {
		if got, _, _ := redirects.Rewrite(urlvalue.Parse(url)); got != want {
			t.Errorf("%s: got %q, want %q", url, got, want)
		}
	}
}
