package review

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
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

func TestTheFastPathHidesNoPublicSuffix(t *testing.T) {
	skipped := 0
	for suffix := range suffixesUnder() {
		name := strings.Replace(suffix, "*", "a", 1)
		for _, domain := range []string{name, "b." + name, "c.b." + name} {
			if mayBeOpenToStrangers(domain) {
				continue
			}
			skipped++
			if hostname.OpenToStrangers(domain) {
				t.Errorf("%s: the fast path skips it, but it is open to strangers", domain)
			}
		}
	}
	if skipped < 1000 {
		t.Errorf("only %d domains took the fast path", skipped)
	}
}
