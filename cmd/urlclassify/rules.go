package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/rules/camo"
	"github.com/urlclassifier/urlclassifier/rules/category"
	"github.com/urlclassifier/urlclassifier/rules/haketilo"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// ruleCommand declares the flags that the commands on rule files share. Prepare is given
// the parsed rules.
func ruleCommand[T any](flags *flag.FlagSet, read loader[T], prepare func(console, T) (decider, error)) action {
	var f commonFlags
	f.declare(flags)
	name := onceFlag(flags, "rules", "read the rules from `FILE`, which for categories may be a folder")
	return func(c console, urls []string) (bool, error) {
		if *name == "" {
			return false, errors.New("name the rule file with --rules FILE")
		}
		rules, err := read(c, *name)
		if err != nil {
			return false, err
		}
		warnings := c
		if f.quiet {
			warnings.err = io.Discard
		}
		decide, err := prepare(warnings, rules)
		if err != nil {
			return false, err
		}
		return f.stream(c, urls, func(u urlvalue.Value) result {
			r := decide(u).matching(u)
			r.withRule = true
			return r
		})
	}
}

func setupFilter(flags *flag.FlagSet) action {
	return ruleCommand(flags, fromFile(camo.Parse), func(c console, rules *camo.Ruleset) (_ decider, err error) {
		warnOfEach(c.err, warningsOf(rules), "urlclassify lint --format camo FILE")
		if rules.Len() == 0 { // as a failed download leaves it
			_, err = fmt.Fprintln(c.err, "urlclassify: the file has no rules, so every http and https URL is allowed")
		}
		return func(u urlvalue.Value) result { return result{Explanation: rules.Explain(u), answer: "allowed"} }, err
	})
}

func setupPatterns(flags *flag.FlagSet) action {
	all := flags.Bool("all", false, "list every matching pattern, the most specific first")
	return ruleCommand(flags, fromFile(haketilo.Parse), func(c console, set *haketilo.Set[string]) (decider, error) {
		warnOfEach(c.err, warningsOf(set), "urlclassify lint --format haketilo FILE")
		return func(u urlvalue.Value) result {
			best, _ := set.Lookup(u)
			r := result{Explanation: set.Explain(u), answer: best.Value, details: details{Pattern: best.Pattern, Value: best.Value}}
			if *all {
				for entry := range set.All(u) {
					r.details.All = append(r.details.All, patternEntry(entry))
				}
			}
			return r
		}, nil
	})
}

func setupRewrite(flags *flag.FlagSet) action {
	return ruleCommand(flags, fromFile(parseAndReviewRedirects), func(c console, redirects reviewedRedirects) (decider, error) {
		warnOfEach(c.err, linesOf(redirects.findings), "urlclassify lint --format wildcard FILE")
		return func(u urlvalue.Value) result {
			target, status, _ := redirects.Rewrite(u)
			return result{
				Explanation: redirects.Explain(u),
				answer:      fmt.Sprintf("%d %s", status, target),
				details:     details{Target: target, Status: status},
			}
		}, nil
	})
}

// engineFlags are the flags that put rules on a table of categories.
type engineFlags struct{ policy, otherwise *string }

func declareEngine(flags *flag.FlagSet) engineFlags {
	return engineFlags{
		onceFlag(flags, "policy", "decide by the category rules in `FILE`"),
		onceFlag(flags, "otherwise", "with --policy, the `ACTION` where no rule applies: block (the default) or allow"),
	}
}

// engine returns nil if no policy is named.
func (f engineFlags) engine(c console, table *category.Table) (*category.Engine, error) {
	otherwise := category.Block
	switch action := strings.ToLower(*f.otherwise); {
	case *f.policy == "" && action != "":
		return nil, errors.New("--otherwise needs --policy FILE")
	case *f.policy == "":
		return nil, nil
	case action == category.Allow.String():
		otherwise = category.Allow
	case action != "" && action != category.Block.String():
		return nil, fmt.Errorf("--otherwise %q: the actions are block and allow", *f.otherwise)
	}
	return load(c, *f.policy, func(r io.Reader) (*category.Engine, error) {
		rules, err := category.ParseRules(r)
		if err != nil {
			return nil, err
		}
		return category.NewEngine(table, otherwise, rules...)
	})
}

func setupCategories(flags *flag.FlagSet) action {
	f := declareEngine(flags)
	var groups []string
	listFlag(flags, &groups, "group", "with --policy, decide for a user in the group `NAME`", verbatim)
	return ruleCommand(flags, loadCategories, func(c console, table *category.Table) (decider, error) {
		if groups != nil && *f.policy == "" {
			return nil, errors.New("--group needs --policy FILE")
		}
		if skipped := lint.CountCapped(table); skipped > 0 {
			const lintCommand = "urlclassify lint --format category FOLDER"
			warnOfSkipped(c.err, skipped, "line or file of the folder was", "lines or files of the folder were", lintCommand)
		}
		warnOfEach(c.err, warningsOf(table), "urlclassify lint --format category FILE")
		engine, err := f.engine(c, table)
		if engine != nil {
			warnOfEach(c.err, warningsOf(engine), "urlclassify lint --format category --policy FILE FILE")
		}
		return func(u urlvalue.Value) result {
			var e verdict.Explanation
			if engine != nil {
				e = engine.Decide(u, groups...)
			} else {
				e = table.Explain(u)
			}
			names, _ := table.Categories(u)
			return result{Explanation: e, answer: strings.Join(names, ", "), details: details{Categories: names}}
		}, err
	})
}
