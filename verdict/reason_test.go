package verdict_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestEveryReasonHasASentenceAndIsDocumented(t *testing.T) {
	source, err := os.ReadFile("reason.go")
	if err != nil {
		t.Fatal(err)
	}
	docs, err := os.ReadFile("../docs/reading-urls.md")
	if err != nil {
		t.Fatal(err)
	}
	codes := map[string]bool{}
	for _, m := range regexp.MustCompile(`Reason = "(.*)"`).FindAllStringSubmatch(string(source), -1) {
		code := m[1]
		codes[code] = true
		t.Run(code, func(t *testing.T) {
			if verdict.Reason(code).Sentence() == code {
				t.Errorf("%s has no sentence", code)
			}
			if !strings.Contains(string(docs), "| `"+code+"` |") {
				t.Errorf("%s is in no table of the docs", code)
			}
		})
	}
	for f := fault.NUL; f <= fault.BadMediaType; f++ {
		if !codes[f.Code()] {
			t.Errorf("%s has no constant", f.Code())
		}
	}
}

func ExampleReason_Sentence() {
	fmt.Printf("%s: %s\n", verdict.PathDenied, verdict.PathDenied.Sentence())
	// Output: path-denied: a rule denies the path
}
