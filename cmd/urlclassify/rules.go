package main

import (
	"errors"
	"flag"
	"fmt"
	"io"

	"github.com/urlclassifier/urlclassifier/rules/camo"
	"github.com/urlclassifier/urlclassifier/rules/haketilo"
	"github.com/urlclassifier/urlclassifier/urlvalue"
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
