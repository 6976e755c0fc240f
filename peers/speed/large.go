package main

import (
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
	"github.com/urlclassifier/urlclassifier/rules/category"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// This file has the rows on long lists of hosts.

// mapWalk is what a program writes by hand for such a list: net/url.Parse, and a walk of the
// host's parents in a Go map. It waits for memory as we do, so the ratio moves less between machines.
func mapWalk(urls []string) work {
	listed := map[string]bool{}
	for _, domain := range domains(urls, million) {
		listed[domain] = true
	}
	return each(urls, func(text string) bool {
		u, err := url.Parse(text)
		if err != nil {
			return false
		}
		for host := strings.ToLower(u.Hostname()); host != ""; _, host, _ = strings.Cut(host, ".") {
			if listed[host] {
				return true
			}
		}
		return false
	})
}

func millionRows(urls []string) []row {
	against := func(name string, build func() work) row {
		return row{name, "net/url.Parse and a map", 0.7, func() (work, work) { return build(), mapWalk(urls) }}
	}
	return []row{
		against("a block list of 1,000,000 names", func() work { return block(urls, blockFile(urls)) }),
		against("an allow list of 1,000,000 hosts", func() work { return decide(urls, allowlist.MustNew(hostEntries(urls)...)) }),
		against("1,000,000 host globs", func() work {
			return classify(urls, policy(strings.Fields(lines(domains(urls, million), "**.%s"))...).MustBuild())
		}),
		against("1,000,000 camo rules", func() work { return filter(urls, camoFile(urls)) }),
		against("1,000,000 category patterns", func() work {
			table := parse(category.Parse, categoryFile(urls))
			return each(urls, func(text string) bool { names, _ := table.Categories(urlvalue.Parse(text)); return names != nil })
		}),
	}
}

func blockFile(urls []string) string { return lines(domains(urls, million), "%s", "||%s^") }

func parseBlockList(r io.Reader) (*blocklist.List, error) { return blocklist.Parse(r) }

// block is the work of the docs' recipe: any http or https URL that a file does not block.
func block(urls []string, file string) work {
	c := parse(parseBlockList, file).Restrict(allowlist.MustNew("http*://**:*"))
	return each(urls, func(text string) bool { return c.Classify(urlvalue.Parse(text)) == urlclassifier.Match })
}

func published(name string) string {
	return string(builder.Must(os.ReadFile(filepath.Join(os.Getenv(testkit.CorpusVariable), "lists", name)))) //nolint:gosec // the user names the folder
}

// publishedRows time real block lists on one list of real traffic.
func publishedRows(t traffic) []row {
	on := func(name string, limit float64) row {
		return beside(t.name+": the block list "+name, limit, t.urls, func() work { return block(t.urls, published(name)) })
	}
	return []row{on("adguard-dns-filter.txt", t.adguard), on("adaway-hosts.txt", t.adaway)}
}
