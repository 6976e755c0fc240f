// Urlclassify checks untrusted URLs against an allow list, a block list, a policy or a rule file. Use
// it to try rules without writing a program, to see why a URL is refused, and to check rule files in
// CI.
//
//	urlclassify check --allow '**.example.com' https://www.example.com/ https://example.com@evil.example/
//	urlclassify explain --allow '**.example.com' https://example.com@evil.example/
//	urlclassify lint --format allowlist allow.txt
//	urlclassify diff old.txt new.txt
//
// For each URL, check prints MATCH and the normalized URL, or else the refusal and its reason code. The
// exit status is 0 if all URLs match, 1 if some do not, and 2 if the command could not run.
//
// The command sees only the text of a URL. It never looks a name up, and never connects to a server.
//
// Run "urlclassify --help" for all commands. The page docs/command.md has the details.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"
	"syscall"
)

// The exit statuses.
const (
	allMatch = iota
	someDoNot
	couldNotRun
)

// A console is the streams of one run.
type console struct {
	in       io.Reader
	out, err io.Writer
}

type command struct {
	name, arguments, summary, examples string
	// setup declares the flags, and returns what to run once they are parsed.
	setup func(*flag.FlagSet) action
}

// An action runs a command, and reports whether all was well with the input.
type action func(c console, arguments []string) (bool, error)

var commands = []command{
	{"check", "[URL...]", "classify URLs by an allow list, or the policy in the flags", `
  urlclassify check --allow '**.example.com, !ads.example.com' https://www.example.com/a
  urlclassify check --block-file hosts.txt --except-file allowed.txt --exact-names < urls.txt
  urlclassify check --host '**.example.com' https://www.example.com/a
  urlclassify check --relative --not-path '/admin/**' /account //other.example/
  urlclassify check --absolute --public-only --json < urls.txt`, setupCheck},
	{"explain", "URL", "show the parts of a URL, and why the policy decides as it does", `
  urlclassify explain --host example.com 'https://example.com@other.example/'
  urlclassify explain --mode user '例.com/😀'`, setupExplain},
	{"diff", "OLD NEW", "show what a change to an allow list lets in, and shuts out", `
  urlclassify diff old.txt new.txt
  git show main:allow.txt | urlclassify diff --gained - allow.txt`, setupDiff},
	{"convert", "FILE", "print another tool's allow list in our syntax", `
  urlclassify convert --from squid allowed-domains.txt > allow.txt
  urlclassify convert --from kratos - < return-urls.txt | urlclassify diff - allow.txt`, setupConvert},
	{"filter", "[URL...]", "apply a go-camo filter file", `
  urlclassify filter --rules filter.txt https://images.example.com/a.png`, setupFilter},
	{"patterns", "[URL...]", "find the most specific Haketilo pattern", `
  urlclassify patterns --rules patterns.txt --all https://docs.example.com/guide/`, setupPatterns},
	{"categories", "[URL...]", "find the categories of URLs, or decide by rules on them", `
  urlclassify categories --rules categories.csv https://news.example/
  urlclassify categories --rules categories.csv --policy policy.csv --group staff < urls.txt`, setupCategories},
	{"rewrite", "[URL...]", "apply wildcard redirects", `
  urlclassify rewrite --rules redirects.txt https://example.com/old/page`, setupRewrite},
	{"lint", "FILE", "find errors and likely mistakes in a rule file", `
  urlclassify lint --format allowlist allow.txt
  urlclassify lint --format blocklist hosts.txt
  urlclassify lint --format camo filter.txt
  urlclassify lint --format category --policy policy.csv categories.csv`, setupLint},
}

func main() { os.Exit(run(console{os.Stdin, os.Stdout, os.Stderr}, os.Args[1:])) }

func run(c console, args []string) int {
	ok, err := dispatch(c, args)
	switch {
	case errors.Is(err, syscall.EPIPE): // the reader has what it wanted
		return couldNotRun
	case err != nil:
		for line := range strings.SplitSeq(err.Error(), "\n") {
			_, _ = fmt.Fprintln(c.err, "urlclassify:", legible(line)) // nowhere is left to report to
		}
		return couldNotRun
	case !ok:
		return someDoNot
	}
	return allMatch
}

func dispatch(c console, args []string) (bool, error) {
	if len(args) == 0 {
		_, err := io.WriteString(c.err, overview())
		return false, errors.Join(errors.New("name a command"), err)
	}
	if name := strings.TrimLeft(args[0], "-"); name == "help" || name == "h" {
		if len(args) > 1 {
			return dispatch(c, []string{args[1], "--help"})
		}
		_, err := io.WriteString(c.out, overview())
		return true, err
	}
	if strings.TrimLeft(args[0], "-") == "version" {
		info, _ := debug.ReadBuildInfo()
		_, err := fmt.Fprintln(c.out, "urlclassify", version(info))
		return true, err
	}
	for _, cmd := range commands {
		if cmd.name != args[0] {
			continue
		}
		flags := flag.NewFlagSet(cmd.name, flag.ContinueOnError)
		flags.SetOutput(io.Discard)
		act := cmd.setup(flags)
		arguments, err := parseFlags(flags, args[1:])
		if errors.Is(err, flag.ErrHelp) {
			_, err = io.WriteString(c.out, cmd.help(flags))
			return true, err
		} else if err != nil {
			return false, fmt.Errorf("%s; see \"urlclassify %s --help\"", printable(err.Error()), cmd.name)
		}
		return act(c, arguments)
	}
	return false, fmt.Errorf("%q is not a command; see \"urlclassify --help\"", args[0])
}

const statuses = "Exit status: 0 if all match, 1 if some do not, 2 if it could not run.\n"

func overview() string {
	text := "urlclassify decides about untrusted URLs.\n\nUsage: urlclassify COMMAND [flags] [URL...]\n\nCommands:\n"
	for _, cmd := range commands {
		text += fmt.Sprintf("  %-11s %s\n", cmd.name, cmd.summary)
	}
	return text + "\nExamples:" + commands[0].examples + commands[1].examples +
		"\n\nRun \"urlclassify COMMAND --help\" for the flags of a command, and \"urlclassify --version\" for the version.\n" + statuses
}

func (cmd command) help(flags *flag.FlagSet) string {
	text := fmt.Sprintf("Usage: urlclassify %s [flags] %s\n\n%s%s.\n", cmd.name, cmd.arguments, strings.ToUpper(cmd.summary[:1]), cmd.summary[1:])
	if strings.HasPrefix(cmd.arguments, "[") {
		text += "With no URL it reads standard input, a URL a line. Flags may follow URLs, and \"--\" ends flags.\n"
	}
	text += "\nFlags:\n"
	flags.VisitAll(func(f *flag.Flag) {
		value, usage := flag.UnquoteUsage(f)
		text += fmt.Sprintf("  %-19s %s\n", "--"+f.Name+" "+value, usage)
	})
	text += "\nExamples:" + cmd.examples + "\n\n"
	switch cmd.name {
	case "diff":
		return text + "Exit status: 0 if the lists allow the same, 1 if not, 2 if it could not run or could not decide.\n"
	case "convert":
		return text + "Exit status: 0 if the list was printed, 2 if an entry is bad or it could not run.\n"
	case "lint":
		return text + "Exit status: 0 if the file is clean, 1 if it has errors or findings, 2 if it could not run.\n"
	}
	return text + statuses
}
