package urlclassifier_test

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestTheREADMEShowsTestedExamples(t *testing.T) {
	read := func(name string) string {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(text), "\t", "")
	}
	examples := read("example_test.go") + read("guard/example_test.go") + read("allowlist/example_test.go") + read("rules/blocklist/example_test.go")
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(read("README.md"), -1)
	for _, block := range blocks {
		if !strings.Contains(examples, block[1]) {
			t.Errorf("no Example has this code:\n%s", block[1])
		}
	}
	if len(blocks) < 4 {
		t.Errorf("only %d blocks of Go were found", len(blocks))
	}
}

func TestEveryLinkInTheDocsLeadsSomewhere(t *testing.T) {
	pages, _ := filepath.Glob("docs/*.md")
	for _, page := range append(pages, "README.md") {
		t.Run(page, func(t *testing.T) {
			text, _ := os.ReadFile(page)
			for _, link := range regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`).FindAllStringSubmatch(string(text), -1) {
				target, err := os.ReadFile(filepath.Join(filepath.Dir(page), cmp.Or(link[1], filepath.Base(page))))
				heading := regexp.MustCompile(`(?im)^#+ ` + strings.ReplaceAll(link[2], "-", "[ -]") + `$`)
				if err != nil || link[2] != "" && !heading.Match(target) {
					t.Errorf("%s: %s leads nowhere: %v", page, link[0], err)
				}
			}
		})
	}
}
