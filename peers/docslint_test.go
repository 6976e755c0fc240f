package peers

// This file lints every policy in the README, the docs, the package comments and the Examples. It copies
// each policy, with the variables that it uses, into a program, and runs that.

import (
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// shownOnPurpose has the place and the code of each finding that a policy is there to show.
var shownOnPurpose = []string{
	"../docs/concepts.md: any-port", "../docs/concepts.md: narrow-deny", // what a builder leaves open
	"ExampleDescribe: any-port", "ExampleExamples: any-port", // two other ways to see an open port
	"ExampleLint: narrow-deny",
	"ExampleBuilder_Build: does not build",
}

func TestThePoliciesOfTheDocsHaveNoFinding(t *testing.T) {
	var body strings.Builder
	count := 0
	for place, source := range documentedCode(t) {
		for _, policy := range policiesIn(t, place, source) {
			count++
			body.WriteString(policy)
		}
	}
	if count < 25 {
		t.Errorf("only %d policies were found", count)
	}
	findings := runLint(t, body.String())
	isExpected := func(line string) bool {
		return slices.ContainsFunc(shownOnPurpose, func(start string) bool { return strings.HasPrefix(line, start) })
	}
	for line := range strings.Lines(findings) {
		if !isExpected(line) {
			t.Error(line)
		}
	}
	for _, start := range shownOnPurpose {
		if !strings.Contains(findings, start) {
			t.Errorf("there is no finding %s", start)
		}
	}
}

// documentedCode returns Go source by its file. The snippets of a page are joined, as one may use another.
func documentedCode(t *testing.T) map[string][]string {
	code := map[string][]string{}
	filesOf := func(patterns string) (files []string) {
		for pattern := range strings.FieldsSeq(patterns) {
			found, _ := filepath.Glob("../" + pattern)
			files = append(files, found...)
		}
		return files
	}
	for _, page := range filesOf("README.md CONTRIBUTING.md docs/*.md") {
		code[page] = snippetsOfPage(t, page)
	}
	for _, file := range filesOf("doc.go */doc.go rules/*/doc.go") {
		code[file] = snippetsOfComment(t, file)
	}
	for _, file := range filesOf("*_test.go */*_test.go rules/*/*_test.go examples/*/main.go") {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		if filepath.Base(file) == "main.go" {
			code[file] = []string{string(text)}
		}
		for _, example := range regexp.MustCompile(`(?ms)^func (Example\w*)\(.*?^}`).FindAllStringSubmatch(string(text), -1) {
			code[example[1]] = append(code[example[1]], example[0])
		}
	}
	return code
}

var isPolicy = regexp.MustCompile(`(?s)^urlclassifier\.((NewBuilder|HTTPS)\(.*Build\(\)|(Or|And|Tolerate)\(.*\))$`)

// policiesIn returns, for each policy in the snippets, a statement that builds and lints it.
func policiesIn(t *testing.T, place string, snippets []string) (policies []string) {
	// defined has an expression for each variable that is made of nothing but packages and such variables.
	defined := map[string]string{}
	define := func(name *ast.Ident, value ast.Expr, wrapping string) {
		if text, ok := inlined(value, defined); ok {
			defined[name.Name] = fmt.Sprintf(wrapping, text)
		}
	}
	for _, snippet := range snippets {
		ast.Inspect(parseSnippet(t, snippet), func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.AssignStmt:
				if name, ok := n.Lhs[0].(*ast.Ident); ok && len(n.Lhs) > len(n.Rhs) {
					define(name, n.Rhs[0], "must(%s)")
				} else if ok {
					define(name, n.Rhs[0], "%s")
				}
			case *ast.ValueSpec:
				for i, value := range n.Values {
					define(n.Names[i], value, "%s")
				}
			case *ast.CallExpr:
				if !isPolicy.MatchString(sourceOf(n)) {
					return true
				}
				text, ok := inlined(n, defined)
				if !ok {
					t.Errorf("%s: this policy uses a variable that is not defined before it: %s", place, text)
				} else {
					policies = append(policies, fmt.Sprintf("lint(%q)(%s)\n", place, withError(text)))
				}
				return false
			}
			return true
		})
	}
	return policies
}

// withError returns an expression that gives a classifier and an error. An Example may show that error.
func withError(policy string) string {
	if strings.HasSuffix(policy, ".Build()") {
		return policy
	}
	return policy + ", nil"
}

func parseSnippet(t *testing.T, snippet string) *ast.File {
	for _, source := range []string{snippet, "package p\n" + snippet, "package p\nfunc _() {\n" + snippet + "\n}"} {
		if file, err := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution); err == nil {
			return file
		}
	}
	t.Fatalf("this is not Go:\n%s", snippet)
	return nil
}

func sourceOf(n ast.Node) string {
	var b strings.Builder
	_ = format.Node(&b, token.NewFileSet(), n) // the node was parsed
	return b.String()
}

// inlined returns an expression with each variable replaced by its definition, and whether all had one.
func inlined(original ast.Expr, defined map[string]string) (text string, ok bool) {
	expression, _ := parser.ParseExpr(sourceOf(original)) // a copy, which may be changed
	ok = true
	var visit func(n ast.Node) bool
	visit = func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.KeyValueExpr:
			ast.Inspect(n.Value, visit)
			return false
		case *ast.SelectorExpr:
			ast.Inspect(n.X, visit)
			return false
		case *ast.Ident:
			isPackage := slices.ContainsFunc(snippetImports, func(p string) bool { return path.Base(p) == n.Name })
			if value, isDefined := defined[n.Name]; isDefined {
				n.Name = value
			} else if !isPackage && types.Universe.Lookup(n.Name) == nil {
				ok = false
			}
		}
		return true
	}
	ast.Inspect(expression, visit)
	return sourceOf(expression), ok
}

// runLint returns a line for each finding.
func runLint(t *testing.T, body string) string {
	const must = "func must[T any](v T, err error) T { if err != nil { panic(err) }; return v }\n"
	program := "package main\n"
	body = `lint := func(place string) func(urlclassifier.Classifier, error) {
		return func(c urlclassifier.Classifier, err error) {
			if err != nil { fmt.Printf("%s: does not build\n", place); return }
			for _, f := range urlclassifier.Lint(c) { fmt.Printf("%s: %s: %s: %s\n", place, f.Code, f.Rule, f.Message) }
		}
	}` + "\n" + body
	withoutStrings := regexp.MustCompile("\"(\\\\.|[^\"\\\\])*\"|`[^`]*`").ReplaceAllString(body, "")
	for _, p := range snippetImports {
		if regexp.MustCompile(`\b` + path.Base(p) + `\.[A-Z]`).MatchString(withoutStrings) {
			program += fmt.Sprintf("import %q\n", p)
		}
	}
	file := filepath.Join(t.TempDir(), "main.go")
	if err := os.WriteFile(file, []byte(program+must+"func main() {\n"+body+"}\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), "go", "run", file).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return string(out)
}
