package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/rules/camo"
	"github.com/urlclassifier/urlclassifier/rules/haketilo"
)

func setupLint(flags *flag.FlagSet) action {
	format := onceFlag(flags, "format", "the `FORMAT` of the file: allowlist, blocklist, camo, haketilo, category or wildcard")
	engine := declareEngine(flags)
	var block blockFlags
	block.declareReading(flags)
	return func(c console, files []string) (bool, error) {
		if len(files) != 1 {
			return false, errors.New("lint takes exactly one FILE")
		}
		lines, err := lintFile(c, strings.ToLower(*format), files[0], engine, block)
		if bad, ok := errors.AsType[*rulefile.BadRules](err); ok {
			lines = errorLines(bad, err, files[0])
		} else if err != nil {
			return false, err
		}
		out := bufio.NewWriter(c.out)
		for _, line := range lines {
			_, _ = fmt.Fprintln(out, legible(line)) // Flush reports it
		}
		return len(lines) == 0, out.Flush()
	}
}

// errorLines lists bad rules as findings are listed. Those of a policy name their file.
func errorLines(bad *rulefile.BadRules, err error, linted string) (lines []string) {
	prefix := ""
	if file, ok := errors.AsType[*fileError](err); ok && file.name != linted {
		prefix = file.name + ": "
	}
	for _, line := range bad.Listed {
		lines = append(lines, prefix+line)
	}
	if bad.More {
		lines = append(lines, prefix+"and more")
	}
	return lines
}

func lintFile(c console, format, name string, f engineFlags, block blockFlags) (findings []string, err error) {
	if format != "category" && *f.policy+*f.otherwise != "" {
		return nil, errors.New("--policy and --otherwise go with --format category")
	}
	if format != "blocklist" && block.hasReadingFlags() {
		return nil, errors.New("--except-file and --exact-names go with --format blocklist")
	}
	switch format {
	case "allowlist":
		list, err := load(c, name, allowlist.Parse)
		if err != nil {
			return nil, err
		}
		for _, f := range list.Lint() {
			if f.Entry != "" {
				f.Message = fmt.Sprintf("line %d: %s: %s", f.Line, f.Entry, f.Message)
			}
			findings = append(findings, f.Message)
		}
		return findings, nil
	case "blocklist":
		return lintBlockList(c, name, block)
	case "camo":
		rules, err := load(c, name, camo.Parse)
		return linesOf(rules.Lint()), err
	case "haketilo":
		set, err := load(c, name, haketilo.Parse)
		if err != nil {
			return nil, err
		}
		return warningsOf(set), nil
	case "wildcard":
		redirects, err := load(c, name, parseAndReviewRedirects)
		return linesOf(redirects.findings), err
	case "category":
		return lintCategories(c, name, f)
	}
	return nil, errors.New("name the format with --format allowlist, blocklist, camo, haketilo, category or wildcard")
}

func warningsOf(rules lint.Warner) []string { return linesOf(lint.ListWarnings(rules)) }

func linesOf(findings []lint.Finding) (lines []string) {
	for _, finding := range findings {
		lines = append(lines, finding.String())
	}
	return lines
}
