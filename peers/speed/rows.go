package main

import (
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/gobwas/glob"
	whatwg "github.com/nlnwa/whatwg-url/url"
	"github.com/valyala/fasthttp"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/rules/camo"
	"github.com/urlclassifier/urlclassifier/rules/haketilo"
	"github.com/urlclassifier/urlclassifier/rules/wildcard"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// each is the work of asking about every text.
func each(texts []string, ok func(string) bool) work {
	return work{len(texts), func() (n int) {
		for _, text := range texts {
			if ok(text) {
				n++
			}
		}
		return n
	}}
}

func netURL(urls []string) work {
	return each(urls, func(text string) bool { _, err := url.Parse(text); return err == nil })
}

func classify(urls []string, p *urlclassifier.Policy) work {
	return each(urls, func(text string) bool { return p.Classify(urlvalue.Parse(text)) == urlclassifier.Match })
}

func policy(globs ...string) *urlclassifier.Builder {
	return urlclassifier.NewBuilder().Schemes(scheme.HTTP, scheme.HTTPS).HostGlobs(globs...).NotPathGlobs("/admin/**")
}

// wide lets most URLs through, so that every rule runs.
func wide() *urlclassifier.Builder { return policy("**.com", "**.org", "**.net", "**.edu", "**.co.uk") }

func beside(name string, limit float64, urls []string, build func() work) row {
	return row{name, "net/url.Parse", limit, func() (work, work) { return build(), netURL(urls) }}
}

func rows(urls []string, lists []traffic) (all []row) {
	for _, t := range append(lists, traffic{name: "real-urls", urls: urls}) {
		all = slices.Concat(all, trafficRows(t), callRows(t))
		if lists != nil { // the corpus is there
			all = append(all, publishedRows(t)...)
		}
	}
	return slices.Concat(all, guardRows(), coreRows(urls), peerRows(urls), listRows(urls), millionRows(urls), largeRows(urls), crowdRows(), shapeRows(), wildcardRows(urls), slowRows(urls))
}

func coreRows(urls []string) []row {
	p := wide().MustBuild()
	canonical := slices.DeleteFunc(slices.Clone(urls), func(text string) bool { safe, _ := p.Check(text); return safe != text })
	return []row{
		beside("parse and classify, most URLs allowed", 0.5, urls, func() work { return classify(urls, p) }),
		beside("parse and classify, few URLs allowed", 0.5, urls, func() work {
			return classify(urls, policy("**.wikipedia.org", "*.example.com", "www.gnu.org").MustBuild())
		}),
		beside("Check of canonical text", 0, canonical, func() work { return checks(canonical, p.Check) }),
		{"two goroutines on one policy", "one goroutine", 1 / 1.8, func() (work, work) {
			return together(2, classify(urls, p)), together(1, classify(urls, p))
		}},
	}
}

func together(goroutines int, w work) work {
	const passes = 10
	return work{goroutines * passes * w.operations, func() (sum int) {
		var group sync.WaitGroup
		counts := make([]int, goroutines)
		for i := range counts {
			group.Go(func() {
				for range passes {
					counts[i] += w.pass()
				}
			})
		}
		group.Wait()
		for _, n := range counts {
			sum += n
		}
		return sum
	}}
}

func fasthttpParser() func(string) bool {
	var uri fasthttp.URI
	var buffer []byte
	return func(text string) bool {
		buffer = append(buffer[:0], text...)
		return uri.Parse(nil, buffer) == nil
	}
}

func peerRows(urls []string) []row {
	peer := func(name string, ok func(string) bool) row {
		return beside("peer: "+name, 0, urls, func() work { return each(urls, ok) })
	}
	suffixes := []string{".com", ".org", ".net", ".edu", ".co.uk"}
	expression := regexp.MustCompile(`(?i)^https?://([a-z0-9_-]+\.)+(com|org|net|edu|co\.uk)\.?(:\d+)?([/?#]|$)`)
	return []row{
		peer("net/url and a hand-written check", func(text string) bool {
			u, err := url.Parse(text)
			if err != nil || u.Scheme != "https" && u.Scheme != "http" || u.User != nil || strings.HasPrefix(u.Path, "/admin/") {
				return false
			}
			host := strings.ToLower(u.Hostname())
			return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(host, suffix) })
		}),
		peer("one regexp", expression.MatchString),
		peer("whatwg-url, parse alone", func(text string) bool { _, err := whatwg.Parse(text); return err == nil }),
	}
}

func filter(urls []string, file string) work {
	rules := parse(camo.Parse, file)
	return each(urls, func(text string) bool { return rules.Classify(urlvalue.Parse(text)) == urlclassifier.Match })
}

func largeRows(urls []string) []row {
	return []row{
		beside("loading a name of a block list", 0, urls, func() work {
			file := blockFile(urls)
			return work{million, func() int { return parse(parseBlockList, file).Len() }}
		}),
		beside("Haketilo Lookup in 100,000 patterns", 1.5, urls, func() work {
			set := parse(haketilo.Parse, haketiloFile(urls))
			return each(urls, func(text string) bool { entry, _ := set.Lookup(urlvalue.Parse(text)); return entry.Pattern != "" })
		}),
		beside("loading a camo rule", 4, urls, func() work {
			file := camoFile(urls)
			return work{million, func() int { return parse(camo.Parse, file).Len() }}
		}),
	}
}

// crowdRows compare 10,000 rules with 10. In both, half of the URLs meet a rule.
func crowdRows() []row {
	crowd := func(name string, urlFormats []string, build func(urls []string, rules []int) work) row {
		of := func(n int) work {
			var urls []string
			for i := range 30_000 {
				number := i * 7919 % (2 * n)
				urls = append(urls, fmt.Sprintf(urlFormats[number%len(urlFormats)], number))
			}
			return build(urls, numbers(n))
		}
		return row{"10,000 " + name, "10 of them", 3, func() (work, work) { return of(10_000), of(10) }}
	}
	paths := []string{"https://example.com/dir%d/a/b.png", "https://example.com/a/b/file%d.png", "https://example.com/a/part%d/b.png"}
	return []row{
		crowd("camo path rules on one host", paths, func(urls []string, rules []int) work { return filter(urls, lines(rules, camoPaths...)) }),
		crowd("path globs", paths, func(urls []string, rules []int) work {
			return classify(urls, wide().PathGlobs(strings.Fields(lines(rules, "/dir%d/**", "**/file%d.png", "**/part%d/*"))...).MustBuild())
		}),
		crowd("Adblock rules that are anchored nowhere", []string{"https://www.my-track%dx-cdn.example.com/a"}, func(urls []string, rules []int) work {
			return block(urls, lines(rules, "track%dx*cdn"))
		}),
		crowd("redirects", []string{"https://example.com/old%d/a/b?c=d"}, func(urls []string, rules []int) work {
			redirects := parse(wildcard.ParseRedirects, lines(rules, redirectRule))
			return each(urls, func(text string) bool { _, status, _ := redirects.Rewrite(urlvalue.Parse(text)); return status != 0 })
		}),
	}
}

func wildcardRows(urls []string) (list []row) {
	for _, pattern := range []string{"https://www.gnu.org/*", "*.html", "*wiki*", "*index*", "https://*.org/*/*.htm*"} {
		list = append(list, row{"wildcard " + pattern, "gobwas/glob", 1, func() (work, work) {
			return each(urls, wildcard.MustCompile(pattern, wildcard.Options{CaseSensitive: true}).Match), each(urls, glob.MustCompile(pattern).Match)
		}}, row{"wildcard " + pattern + ", any case", "regexp", 0.2, func() (work, work) {
			expression := regexp.MustCompile("(?is)^" + strings.ReplaceAll(regexp.QuoteMeta(pattern), `\*`, ".*") + "$")
			return each(urls, wildcard.MustCompile(pattern, wildcard.Options{}).Match), each(urls, expression.MatchString)
		}})
	}
	return list
}

func slowRows(urls []string) []row {
	slow := func(name, format string, b *urlclassifier.Builder) row {
		texts := strings.Fields(lines(numbers(10_000), format))
		return beside("slow path: "+name, 0, texts, func() work { return classify(texts, b.MustBuild()) })
	}
	keys := query.NewBuilder().MayHaveKeys("page", "sort").MustHaveKeys("q").MayNotRepeatKeys("q").MustBuild()
	return []row{
		slow("host in Unicode", "https://bücher%d.example.com/a/b", wide()),
		slow("host in punycode", "https://xn--bcher-kva.example.com/a/%d", wide()),
		slow("host in capitals, with a port", "https://WWW.Example.com:8443/a/%d", wide()),
		slow("escapes", "https://example.com/caf%%C3%%A9/a%%20b/%d", wide()),
		slow("dot segments", "https://example.com/a/./b/../c/%d", wide()),
		slow("relative reference", "/account/orders/%d?tab=open", wide().Relative()),
		slow("query rules", "https://example.com/search?q=two+words&page=%d&sort=new", wide().Query(keys)),
		slow("example.*", "https://www.example.co.uk/a/%d", policy("**.example.*")),
		beside("slow path: example.* on other hosts", 0, urls, func() work { return classify(urls, policy("**.example.*").MustBuild()) }),
	}
}
