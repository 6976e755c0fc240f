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
		if codes[m[1]] = true; verdict.Reason(m[1]).Sentence() == m[1] {
			t.Errorf("%s has no sentence", m[1])
		}
		if !strings.Contains(string(docs), "| `"+m[1]+"` |") {
			t.Errorf("%s is in no table of the docs", m[1])
		}
	}
	for f := fault.NUL; f <= fault.BadMediaType; f++ {
		if !codes[f.Code()] {
			t.Errorf("%s has no constant", f.Code())
		}
	}
}

func ExampleClassification() {
	var zero verdict.Classification
	fmt.Println(zero, verdict.NotAMatch, verdict.Match)
	// Output: INVALID NOT_A_MATCH MATCH
}

func ExampleReason_Sentence() {
	fmt.Printf("%s: %s\n", verdict.PathDenied, verdict.PathDenied.Sentence())
	// Output: path-denied: a rule denies the path
}
