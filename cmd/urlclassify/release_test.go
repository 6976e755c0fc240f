package main

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
)

// A transcribed command is a "$ urlclassify …" line, and what is shown below it.
type transcribed struct{ line, output string }

var (
	prompt    = regexp.MustCompile(`(?m)^\$ (?:urlclassify|go run ./cmd/urlclassify) (.*)\n((?:[^$` + "`" + `].*\n)*)`)
	shellWord = regexp.MustCompile(`'[^']*'|\S+`)
)

func readFile(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func transcript(t *testing.T, name string) (commands []transcribed) {
	for _, m := range prompt.FindAllStringSubmatch(readFile(t, name), -1) {
		commands = append(commands, transcribed{m[1], m[2]})
	}
	return commands
}

func (c transcribed) execute(t *testing.T) (out, errs string, status int) {
	line, file, redirected := strings.Cut(c.line, " < ")
	input := ""
	if redirected {
		input = readFile(t, file)
	}
	args := shellWord.FindAllString(line, -1)
	for i := range args {
		args[i] = strings.Trim(args[i], "'")
	}
	return execute(input, args...)
}

func TestReleasedFilesGiveTheReleasedOutput(t *testing.T) {
	releases := regexp.MustCompile(`(?m)^[0-9a-f]+$`).FindAllString(readFile(t, "../../.ci/releases"), -1)
	if len(releases) == 0 {
		t.Fatal("no release is listed")
	}
	for _, release := range releases {
		t.Run(release, func(t *testing.T) {
			t.Chdir("testdata/releases/" + release)
			commands := transcript(t, "output.txt")
			for _, c := range commands {
				if out, errs, status := c.execute(t); fmt.Sprintf("%s%s[exit %d]\n", out, errs, status) != c.output {
					t.Errorf("%s prints\n%s%s[exit %d]\nand printed\n%s", c.line, out, errs, status, c.output)
				}
			}
			if len(commands) < 20 {
				t.Errorf("only %d commands were found", len(commands))
			}
		})
	}
}
