package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

var byteClasses = func() (t [256]byte) {
	t['%'] = 1
	return t
}()

// lookUpEachByte is the least that a parser can do which reads byte by byte.
func lookUpEachByte(text string) bool {
	var found byte
	for i := range len(text) {
		found |= byteClasses[text[i]]
	}
	return found == 0
}

func decide(urls []string, l allowlist.List) work {
	return each(urls, func(text string) bool { return l.Classify(urlvalue.Parse(text)) == urlclassifier.Match })
}

func trafficRows(t traffic) []row {
	on := func(name string, limit float64, build func() work) row {
		return beside(t.name+": "+name, limit, t.urls, build)
	}
	p := policy("**.com", "**.org", "**.net", "**.de").Relative().MustBuild()
	public := urlclassifier.NewBuilder().Schemes(scheme.HTTP, scheme.HTTPS).Authority(authority.NewBuilder().HostGlobs("**").PublicOnly().MustBuild()).MustBuild()
	return []row{
		on("a table look-up for each byte", 0, func() work { return each(t.urls, lookUpEachByte) }),
		on("fasthttp, parse alone", 0, func() work { return each(t.urls, fasthttpParser()) }),
		on("parse alone", 0, func() work {
			return each(t.urls, func(text string) bool { return urlvalue.Parse(text).Scheme() != scheme.Unknown })
		}),
		on("parse and classify", t.classify, func() work { return classify(t.urls, p) }),
		on("Check", t.check, func() work { return checks(t.urls, p.Check) }),
		on("an allow list of 1,000 mixed entries", t.list, func() work { return decide(t.urls, allowlist.MustNew(mixedEntries(t.urls, 1000)...)) }),
		on("any host with PublicOnly", t.public, func() work { return classify(t.urls, public) }),
	}
}

// once is the work of doing one thing.
func once(do func() bool) work { return each([]string{""}, func(string) bool { return do() }) }

func listRows(urls []string) []row {
	previews := func(format string, n int) work {
		var texts []string
		for i := range 30_000 {
			texts = append(texts, "https://"+strings.Replace(fmt.Sprintf(format, i*7919%(2*n)), "*", "123", 1)+"/a")
		}
		return decide(texts, allowlist.MustNew(strings.Fields(lines(numbers(n), format))...))
	}
	crowd := func(format string) row {
		return row{"10,000 entries like " + strings.Replace(format, "%d", "N", 1), "10 of them", 3, func() (work, work) { return previews(format, 10_000), previews(format, 10) }}
	}
	return []row{
		beside("loading an entry of an allow list", 5, urls, func() work {
			file := lines(hostEntries(urls), "%s")
			return work{million, func() int { parse(allowlist.Parse, file); return million }}
		}),
		beside("building an allow list of three entries", 0, urls, func() work {
			return once(func() bool { _, err := allowlist.New("/**", "**.example.com", "http://localhost:*"); return err == nil })
		}),
		crowd("pr-*.site%d.example.com"), crowd("app%d-*.example.com"),
		{"comparing two allow lists of 10,000 that differ in 6", "building them", 0, func() (work, work) {
			old := mixedEntries(urls, 10_000)
			// Among the edits are a deny entry on a path and one on a host, which are the dear ones.
			edited := slices.Concat(old[:1], old[2:13], old[15:], []string{"!/admin/**", "*.example.com", "example.org/a/*.png"})
			before, after := allowlist.MustNew(old...), allowlist.MustNew(edited...)
			// The lost deny entry on a host counts under a base, so the answer has a doubt that is true.
			decided := func() bool {
				return !strings.Contains(fmt.Sprint(allowlist.Compare(before, after).Doubts), "could not be decided")
			}
			return once(decided),
				once(func() bool { return allowlist.MustNew(old...) != allowlist.MustNew(edited...) })
		}},
	}
}
