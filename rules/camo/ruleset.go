// Package camo applies the filter files of go-camo, the image proxy.
//
// A line is "type|domain flag|domain|path flag|path":
//
//	allow|s|example.com||
//	deny||*.example.com|i|/private/*
//
// The flag "s" adds subdomains, and "i" ignores the letter case of the path. If there
// is any allow rule, a URL needs one; then any deny rule refuses it. Each rule stands
// alone, and order never matters.
package camo

import (
	"github.com/urlclassifier/urlclassifier/internal/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/inspect"
	"github.com/urlclassifier/urlclassifier/internal/parsed"
	"github.com/urlclassifier/urlclassifier/internal/ruletable"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Ruleset is a filter file. MATCH means allowed, and only http and https URLs can
// match. It is immutable and safe for concurrent use; the zero Ruleset and nil
// answer INVALID.
type Ruleset struct {
	table           ruletable.Table[kind]
	built, hasAllow bool
}

type kind struct {
	deny  bool
	scope hostindex.Scope
}

// A witness is the rule that decided, if one did.
type witness struct {
	found bool
	id    ruletable.ID
	host  string
}

// Len returns the number of rules.
func (s *Ruleset) Len() int {
	if s == nil {
		return 0
	}
	return s.table.Len()
}

// Classify decides about v.
func (s *Ruleset) Classify(v urlvalue.Value) verdict.Classification {
	e, _ := s.decide(inspect.Open(&v))
	return e.Class
}

// Explain decides about v and says why. The explanation's Rule is the line that
// decided, like "line 3: deny|s|example.com||".
func (s *Ruleset) Explain(v urlvalue.Value) verdict.Explanation {
	e, by := s.decide(inspect.Open(&v))
	if by.found {
		e.Rule = s.describe(by.host, by.id)
	}
	return e
}

func (s *Ruleset) decide(u *parsed.URL) (verdict.Explanation, witness) {
	if e := inspect.AdmitAbsolute(u, s != nil && s.built); e.Class != verdict.Match {
		return e, witness{}
	}
	if u.Scheme != scheme.HTTPS && u.Scheme != scheme.HTTP {
		return inspect.Refused(verdict.SchemeNotAllowed, ""), witness{}
	}
	var allow, deny witness
	s.table.FindHost(u.HostKey(), u.Is(parsed.Address), func(host hostindex.Hit) bool {
		lenient := false // the first reading is the strict one, and alone can allow
		return u.AnyPathReading(func(path string) bool {
			s.table.FindRule(host, path, func(id ruletable.ID) bool {
				switch rule := s.table.Rule(id).Data; {
				case !rule.scope.Covers(host.Below):
				case rule.deny:
					deny = witness{true, id, host.Key}
				case !lenient && !allow.found:
					allow = witness{true, id, host.Key}
				}
				return deny.found
			})
			lenient = true
			return deny.found
		})
	})
	switch {
	case deny.found:
		return inspect.Refused(verdict.RuleDenied, ""), deny
	case s.hasAllow && !allow.found:
		return inspect.Refused(verdict.NoRuleMatches, ""), witness{}
	}
	return inspect.Matched(), allow
}
