package urlclassifier_test

import (
	"os"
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
	examples := read("example_test.go") + read("guard/example_test.go") + read("allowlist/example_test.go")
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
