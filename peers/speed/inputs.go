package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/camo"
	"github.com/urlclassifier/urlclassifier/rules/category"
	"github.com/urlclassifier/urlclassifier/rules/haketilo"
	"github.com/urlclassifier/urlclassifier/rules/wildcard"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

const million = 1_000_000

func loadURLs() (urls []string, source string, err error) {
	if folder := os.Getenv(testkit.CorpusVariable); folder != "" {
		data, err := os.ReadFile(filepath.Join(folder, "real-urls.txt")) //nolint:gosec // the user names the folder
		return strings.Split(strings.Trim(string(data), "\ufeff\n"), "\n"), "real URLs", err
	}
	r := testkit.Seeded(1)
	for range 48_000 {
		urls = append(urls, fmt.Sprintf("https://%ssite%d.%s/%s", testkit.Pick(r, "www.", "www.", "", "blog."), r.IntN(30_000),
			testkit.Pick(r, "com", "com", "org", "co.uk", "de"), testkit.Several(r, 4, "docs/", "2024/", "index.html", "about-us/")))
	}
	return urls, "generated URLs (" + testkit.CorpusVariable + " is not set)", nil
}

// A traffic is a list of URLs as a program meets them, and the most that each row may cost on it.
type traffic struct {
	name                          string
	urls                          []string
	classify, check, list, public float64
	adguard, adaway               float64
}

// loadTraffic returns the lists of page links and browser requests, without their data: URLs.
func loadTraffic() (lists []traffic, err error) {
	folder := os.Getenv(testkit.CorpusVariable)
	if folder == "" {
		return nil, nil
	}
	for _, t := range []traffic{{"page-links", nil, 0.55, 0.65, 0.80, 1.6, 0, 0}, {"browser-requests", nil, 0.65, 0.80, 0.90, 1.6, 1, 0.8}} {
		data, err := os.ReadFile(filepath.Join(folder, t.name+".jsonl")) //nolint:gosec // the user names the folder
		if err == nil {
			t.urls, err = testkit.JSONLines(data)
		}
		if err != nil {
			return nil, err
		}
		t.urls = slices.DeleteFunc(t.urls, func(text string) bool { return strings.HasPrefix(text, "data:") })
		lists = append(lists, t)
	}
	return lists, nil
}

// mixedEntries returns n entries of every kind, on about half of the domains of the URLs if n allows.
func mixedEntries(urls []string, n int) []string {
	entries := []string{"/**", "!/admin", "mailto:", "10.0.0.0/8", "http://localhost:*"}
	return append(entries, strings.Fields(lines(domains(urls, n-len(entries)),
		"http*://**.%s", "http*://**.%s", "**.%s", "www.%s", "*.%s:*", "http*://**.%s", "**.%s/static/**", "cdn*.%s", "!ads.%s", "http*://**.%s"))...)
}

func hostEntries(urls []string) []string {
	return strings.Fields(lines(domains(urls, million), "http*://**.%s"))
}

// domains returns n distinct domains in a mixed order, with about half of those of the
// URLs among them, so that lookups both hit and miss.
func domains(urls []string, n int) []string {
	r, seen := testkit.Seeded(2), map[string]bool{"": true}
	var list []string
	for _, text := range urls {
		if domain := urlvalue.Parse(text).RegistrableDomain(); !seen[domain] {
			if seen[domain] = true; r.IntN(2) == 0 && len(list) < n {
				list = append(list, domain)
			}
		}
	}
	for len(list) < n {
		list = append(list, fmt.Sprintf("%s%d.%s", testkit.Pick(r, "ads", "tracker-", "cdn.metrics", "x"), len(list), testkit.Pick(r, "com", "net", "info", "co.uk")))
	}
	r.Shuffle(n, func(i, j int) { list[i], list[j] = list[j], list[i] })
	return list
}

// lines writes a line for each item, by formats taken in turn.
func lines[T any](items []T, formats ...string) string {
	var b strings.Builder
	for i, item := range items {
		fmt.Fprintf(&b, formats[i%len(formats)]+"\n", item)
	}
	return b.String()
}

func numbers(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}

func camoFile(urls []string) string {
	return lines(domains(urls, million), "deny|s|%s||", "deny|s|%s||", "deny|s|%s||", "deny|s|%s|i|/images/*")
}

func categoryFile(urls []string) string {
	return lines(domains(urls, million), "%s,Ads", "%s,News", "%s,Shops", "%s/forum,Social")
}

func haketiloFile(urls []string) string {
	return lines(domains(urls, 100_000), "https://***.%s/*** all", "http*://*.%s/** deep", "https://***.%s/***", "https://***.%s/docs/* docs")
}

var camoPaths = []string{"deny||example.com||/dir%d/*", "deny||example.com||*/file%d.png", "deny||example.com||*/part%d/*"}

const redirectRule = "https://example.com/old%[1]d/* https://example.com/new%[1]d/${1}"

func parse[T any](read func(io.Reader) (T, error), file string) T {
	return builder.Must(read(strings.NewReader(file)))
}

// A format is a rule file whose memory is measured.
type format struct {
	name string
	file func(urls []string) string
	size func(file string) float64
}

func sizer[T any](read func(io.Reader) (T, error)) func(string) float64 {
	return func(file string) float64 { return testkit.Retained(func() T { return parse(read, file) }) }
}

var formats = []format{
	{"an allow list of 1,000,000 hosts", func(urls []string) string { return lines(hostEntries(urls), "%s") }, sizer(allowlist.Parse)},
	{"a block list of 1,000,000 names", blockFile, sizer(parseBlockList)},
	{"1,000,000 camo rules", camoFile, sizer(camo.Parse)},
	{"10,000 camo path rules on one host", func([]string) string { return lines(numbers(10_000), camoPaths...) }, sizer(camo.Parse)},
	{"1,000,000 category patterns", categoryFile, sizer(category.Parse)},
	{"100,000 Haketilo patterns", haketiloFile, sizer(haketilo.Parse)},
	{"10,000 redirects", func([]string) string { return lines(numbers(10_000), redirectRule) }, sizer(wildcard.ParseRedirects)},
}

func (f format) bytesPerRule(urls []string) float64 {
	file := f.file(urls)
	return f.size(file) / float64(strings.Count(file, "\n"))
}
