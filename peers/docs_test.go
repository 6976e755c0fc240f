package peers

// This file compiles every Go snippet in the README, CONTRIBUTING.md, docs/ and the package comments.
// It is in this module because some snippets use other libraries.

import (
	"errors"
	"fmt"
	"go/ast"
	"go/doc/comment"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const module = "github.com/urlclassifier/urlclassifier"

// snippetImports are the packages that a snippet may use without importing them.
var snippetImports = strings.Fields(strings.ReplaceAll(`
	context encoding/json errors flag fmt html/template io log net net/http net/http/httptest net/http/httputil net/netip net/url os regexp strings sync/atomic testing
	@ @/allowlist @/authority @/checked @/content @/fragment @/guard @/oauth @/query @/scheme @/urltest @/urlvalue @/verdict
	@/rules/blocklist @/rules/camo @/rules/category @/rules/haketilo @/rules/wildcard
	github.com/coder/websocket github.com/hashicorp/go-retryablehttp github.com/microcosm-cc/bluemonday github.com/rs/cors
	github.com/go-playground/validator/v10 github.com/yuin/goldmark/util github.com/yuin/goldmark/v2/text`, "@", module))

// snippetVariables are what a snippet may take from the reader's program, or from an earlier snippet.
const snippetVariables = `
var (
	ctx     context.Context
	w       http.ResponseWriter
	r       *http.Request
	handler, app http.Handler
	login   http.HandlerFunc
	client  *http.Client
	rewrite func(*httputil.ProxyRequest)

	untrusted, untrustedHost, code, state string
	file, event, hostsFile, download, domainList, exceptionsFile io.Reader

	list, hooks, redirects, targets allowlist.List
	repos *urlclassifier.Policy
	meant *regexp.Regexp
	links                  guard.Links
	opts                   guard.ClientOptions

	retrying *retryablehttp.Client
)`

func TestEveryGoSnippetCompiles(t *testing.T) {
	check := newTypeChecker(t)
	count := 0
	pages, _ := filepath.Glob("../docs/*.md")
	for _, page := range append(pages, "../README.md", "../CONTRIBUTING.md") {
		for i, snippet := range snippetsOfPage(t, page) {
			count++
			t.Run(fmt.Sprint(filepath.Base(page), ", ", i+1), func(t *testing.T) {
				if err := check(snippet); err != nil {
					t.Errorf("%v in:\n%s", err, snippet)
				}
			})
		}
	}
	for _, pattern := range []string{"../doc.go", "../*/doc.go", "../rules/*/doc.go"} {
		files, _ := filepath.Glob(pattern)
		for _, file := range files {
			for i, snippet := range snippetsOfComment(t, file) {
				count++
				t.Run(fmt.Sprint(file, ", ", i+1), func(t *testing.T) {
					if err := check(snippet); err != nil {
						t.Errorf("%v in:\n%s", err, snippet)
					}
				})
			}
		}
	}
	if count < 60 {
		t.Errorf("only %d snippets were found", count)
	}
	for _, wrong := range []string{`allowlist.MustNew(1)`, `guard.NoSuchName()`, `unknown.Check("")`, `if {`} {
		if check(wrong) == nil {
			t.Errorf("the check passes %s", wrong)
		}
	}
}

func snippetsOfPage(t *testing.T, page string) (snippets []string) {
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	for _, block := range regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
		snippets = append(snippets, block[1])
	}
	return snippets
}

// snippetsOfComment returns the blocks of a package comment that call a function. The others are tables.
func snippetsOfComment(t *testing.T, file string) (snippets []string) {
	parsed, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	for _, block := range new(comment.Parser).Parse(parsed.Doc.Text()).Content {
		if code, ok := block.(*comment.Code); ok && regexp.MustCompile(`\w\(`).MatchString(code.Text) {
			snippets = append(snippets, code.Text)
		}
	}
	return snippets
}

func newTypeChecker(t *testing.T) func(snippet string) error {
	listed, err := exec.CommandContext(t.Context(), "go", append([]string{"list", "-export", "-deps", "-f", "{{.ImportPath}}={{.Export}}"}, snippetImports...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	exports := map[string]string{}
	for line := range strings.Lines(string(listed)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), "=")
		exports[path] = file
	}
	files := token.NewFileSet()
	compiled := importer.ForCompiler(files, "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })

	return func(snippet string) error {
		isProgram := strings.HasPrefix(snippet, "package ")
		if !isProgram {
			imports := `import ("` + strings.Join(snippetImports, `"; "`) + `")`
			if !strings.HasPrefix(snippet, "func ") {
				snippet = "func _() (_ error) {\n" + snippet + "\nreturn\n}"
			}
			snippet = "package p\n" + imports + snippetVariables + "\n" + snippet
		}
		file, err := parser.ParseFile(files, "", snippet, 0)
		if err != nil {
			return err
		}
		var errs []error
		config := types.Config{Importer: compiled, Error: func(err error) {
			leftToTheReader := regexp.MustCompile(`(declared|imported)( as \w+)? and not used`).MatchString(err.Error())
			if isProgram || !leftToTheReader {
				errs = append(errs, err)
			}
		}}
		_, _ = config.Check("p", files, []*ast.File{file}, nil)
		return errors.Join(errs...)
	}
}
