package urlclassifier_test

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/scheme"
)

func readDoc(t *testing.T, name string) string {
	text, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// A test in peers/ compiles every snippet. Those of the README must also run, as part of an Example.
func TestTheREADMEShowsTestedExamples(t *testing.T) {
	read := func(name string) string { return strings.ReplaceAll(readDoc(t, name), "\t", "") }
	examples := read("example_test.go") + read("example_shapes_test.go") + read("guard/example_test.go") +
		read("examples/login/main.go") + read("examples/login/main_test.go")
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

func TestTheURLsInTheREADME(t *testing.T) {
	list := allowlist.MustNew("/**", "**.example.com")
	rows := regexp.MustCompile("(?m)^\\| `(.*?)` \\| (?:refused:|allowed as) `(.*?)` \\|").FindAllStringSubmatch(readDoc(t, "README.md"), -1)
	for _, row := range rows {
		t.Run(row[1], func(t *testing.T) {
			got, err := list.Check(row[1])
			if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok {
				got = string(refusal.Reason)
			}
			if got != row[2] {
				t.Errorf("got %q, but the README says %q", got, row[2])
			}
		})
	}
	if len(rows) != 6 {
		t.Errorf("%d rows were found, want 6", len(rows))
	}
}

func TestWhereListsAndBuildersDiffer(t *testing.T) {
	list := allowlist.MustNew("/**", "**.example.com", "!/admin")
	policy := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Relative().HostGlobs("**.example.com").NotPathGlobs("/admin/**").MustBuild()
	rows := regexp.MustCompile("(?m)^\\| `(.*?)` \\| refuses \\| allows \\|").FindAllStringSubmatch(readDoc(t, "docs/concepts.md"), -1)
	for _, row := range rows {
		t.Run(row[1], func(t *testing.T) {
			_, listErr := list.Check(row[1])
			_, policyErr := policy.Check(row[1])
			if listErr == nil || policyErr != nil {
				t.Errorf("the list gives %v, and the policy %v", listErr, policyErr)
			}
		})
	}
	if len(rows) != 4 {
		t.Errorf("%d rows were found, want 4", len(rows))
	}
}

func TestEveryLinkInTheDocsLeadsSomewhere(t *testing.T) {
	pages, _ := filepath.Glob("docs/*.md")
	for _, page := range append(pages, "README.md", "CONTRIBUTING.md") {
		t.Run(page, func(t *testing.T) {
			text, _ := os.ReadFile(page)
			// In a block of Go, "Parse[R](text)" is a call and no link.
			text = regexp.MustCompile("(?s)```go\n.*?```").ReplaceAll(text, nil)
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
