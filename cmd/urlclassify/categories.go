package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/rules/category"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// engineFlags are the flags that put rules on a table of categories.
type engineFlags struct{ policy, otherwise *string }

func declareEngine(flags *flag.FlagSet) engineFlags {
	return engineFlags{
		onceFlag(flags, "policy", "decide by the category rules in `FILE`"),
		onceFlag(flags, "otherwise", "with --policy, the `ACTION` where no rule applies: block (the default) or allow"),
	}
}

// A reviewedEngine is an engine, and the findings on the columns of its policy file, which name that file.
type reviewedEngine struct {
	*category.Engine
	onColumns []string
}

// engine returns nil if no policy is named.
func (f engineFlags) engine(c console, table *category.Table) (*reviewedEngine, error) {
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
	return load(c, *f.policy, func(r io.Reader) (*reviewedEngine, error) {
		var again bytes.Buffer
		rules, err := category.ParseRules(rulefile.Tee(r, &again))
		if err != nil {
			return nil, err
		}
		engine, err := category.NewEngine(table, otherwise, rules...)
		if err != nil {
			return nil, err
		}
		reviewed := &reviewedEngine{Engine: engine}
		findings, err := rulefile.IgnoredColumns(&again)
		for _, finding := range findings {
			reviewed.onColumns = append(reviewed.onColumns, *f.policy+": "+finding.String())
		}
		return reviewed, err
	})
}

func lintCategories(c console, name string, f engineFlags) ([]string, error) {
	table, err := loadCategories(c, name)
	if err != nil {
		return nil, err
	}
	engine, err := f.engine(c, table)
	if err != nil {
		return nil, err
	}
	if engine == nil {
		return linesOf(table.Lint()), nil
	}
	return slices.Concat(engine.onColumns, linesOf(engine.Lint())), nil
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
			onPolicy := slices.Concat(engine.onColumns, warningsOf(engine))
			warnOfEach(c.err, onPolicy, "urlclassify lint --format category --policy FILE FILE")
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
