package review

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
)

var update = flag.Bool("update", false, "write suffixes.txt anew")

const header = `# The public suffixes of two labels or more, from the Public Suffix List (MPL-2.0)
# as golang.org/x/net has it. Made by "go test ./internal/list/review -update".
`

// Only the tests of package publicsuffix have its rules as text.
func TestTheSuffixesAreThoseOfTheListInUse(t *testing.T) {
	folder, err := exec.Command("go", "list", "-f", "{{.Dir}}", "golang.org/x/net/publicsuffix").Output()
	if err != nil {
		t.Fatal(err)
	}
	source, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(folder)), "table_test.go"))
	if err != nil {
		t.Fatal(err)
	}
	rules, _, _ := strings.Cut(string(source), "var nodeLabels")
	var suffixes []string
	for _, m := range regexp.MustCompile(`(?m)^\t"([^!"]+)",$`).FindAllStringSubmatch(rules, -1) {
		if strings.Contains(m[1], ".") {
			suffixes = append(suffixes, m[1])
		}
	}
	// The shortest make the plainest examples.
	slices.SortStableFunc(suffixes, func(a, b string) int { return len(a) - len(b) })
	want := header + strings.Join(suffixes, "\n") + "\n"
	if *update {
		if err := os.WriteFile("suffixes.txt", []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if suffixFile != want {
		t.Error("suffixes.txt is out of date; run this test with -update")
	}
}

func TestTheShortCutHidesNoFinding(t *testing.T) {
	skipped := 0
	for _, name := range strings.Fields("example.com a.example.co.uk com np a.np b.a.np github.io amazonaws.com a.compute.amazonaws.com -a.example a.example. localhost") {
		for _, form := range strings.Fields("%s **.%s *.%s:* http*://*.**.%s *.*.%s !%s !**.%s !https://**.%s:*") {
			text := fmt.Sprintf(form, name)
			if _, err := notation.Parse(text); err == nil && isOrdinary(text) {
				skipped++
				if messages := messagesOn(&index.Index{}, text); messages != nil {
					t.Errorf("%s: %v", text, messages)
				}
			}
		}
	}
	if skipped < 20 {
		t.Errorf("only %d entries took the short cut", skipped)
	}
}
