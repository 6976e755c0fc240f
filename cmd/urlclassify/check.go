package main

import (
	"errors"
	"flag"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func setupCheck(flags *flag.FlagSet) action {
	f := declarePolicy(flags)
	return func(c console, urls []string) (bool, error) {
		policy, err := f.build(c)
		if err != nil {
			return false, err
		}
		return f.stream(c, urls, func(u urlvalue.Value) result {
			safe, err := urlclassifier.Check(policy, u)
			if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok {
				namesLine := f.blockFiles != nil && refusal.Reason == verdict.RuleDenied
				return result{Explanation: refusal.Explanation, advice: f.advice(u, refusal.Explanation), withRule: namesLine}
			}
			r := result{Explanation: urlclassifier.Explanation{Class: urlclassifier.Match}, url: safe}
			if f.json && f.usesList() {
				r.Rule = urlclassifier.Explain(policy, u).Rule
			}
			return r
		})
	}
}
