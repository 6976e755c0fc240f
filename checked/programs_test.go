package checked_test

// These tests give whole programs to the go command.

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// goCommand runs "go VERB" on a program, within this module.
func goCommand(t *testing.T, verb, program string) (string, error) {
	file := filepath.Join(t.TempDir(), "main.go")
	if err := os.WriteFile(file, []byte(program), 0o600); err != nil {
		t.Fatal(err)
	}
	output, err := exec.CommandContext(t.Context(), "go", verb, file).CombinedOutput()
	return string(output), err
}

// The two rules have one underlying type, which is the case that a conversion could get past.
const twoRules = `package p

import "github.com/urlclassifier/urlclassifier/checked"

type A struct{}
type B struct{}

func (A) Check(text string) (string, error) { return text, nil }
func (B) Check(text string) (string, error) { return text, nil }

var (
	text string
	a    checked.URL[A]
	b    checked.URL[B]
)

var _ checked.URL[A] = `

func TestTheCompilerRefusesWhatTheRuleHasNotChecked(t *testing.T) {
	if output, err := goCommand(t, "build", twoRules+"checked.URL[A](a)"); err != nil {
		t.Fatalf("a URL of the same rule does not compile: %v\n%s", err, output)
	}
	for _, c := range []struct{ name, expression, want string }{
		{"a string", `text`, "cannot use text"},
		{"a constant", `"https://example.com/"`, `cannot use "https://example.com/"`},
		{"a converted string", `checked.URL[A](text)`, "cannot convert text"},
		{"a literal", `checked.URL[A]{text: text}`, "unexported field text"},
		{"another rule", `b`, "cannot use b"},
		{"another rule, converted", `checked.URL[A](b)`, "cannot convert b"},
		{"another rule, through a pointer", `*(*checked.URL[A])(&b)`, "cannot convert &b"},
	} {
		t.Run(c.name, func(t *testing.T) {
			output, err := goCommand(t, "build", twoRules+c.expression)
			if err == nil || !strings.Contains(output, c.want) {
				t.Errorf("%s: got %v and %q, want an error with %q", c.expression, err, output, c.want)
			}
		})
	}
}

func TestTheRecipesPrintWhatThePageShows(t *testing.T) {
	page, err := os.ReadFile("../docs/forms.md")
	if err != nil {
		t.Fatal(err)
	}
	recipes := regexp.MustCompile("(?s)```go\n(package main\n.*?)```\n\n```text\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(recipes) != 2 {
		t.Fatalf("%d recipes were found, want 2", len(recipes))
	}
	for i, recipe := range recipes {
		t.Run(strconv.Itoa(i+1), func(t *testing.T) {
			program, want := recipe[1], recipe[2]
			got, err := goCommand(t, "run", program)
			if got != want || err != nil {
				t.Errorf("got %v and:\n%s\nwant:\n%s", err, got, want)
			}
		})
	}
}
