package camo

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/invisible"
	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

const example = `"deny|s|example.com|i|/some/path/*"`

// Parse reads a filter file. If a line is not understood, the error lists the first
// 20 such lines and no Ruleset is returned.
func Parse(r io.Reader) (*Ruleset, error) {
	var b ruletable.Builder
	s := &Ruleset{built: true}
	var quota rulefile.Quota
	err := rulefile.ReadRules(r, "camo", &quota, func(number int, text string) error {
		host, path, rule, err := parseRule(text)
		quota.Count(text, rule.Pattern == "")
		if err == nil {
			rule.Number = uint32(number)
			s.hasAllow = s.hasAllow || !denies(rule)
			b.Add(host, rule)
			lint.AddWarning(&s.warnings, number, invisible.InPath(path))
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	s.table = b.Build(ruletable.SkipRepeats)
	return s, nil
}

// parseRule returns a rule with its host, and with its path as that was written.
func parseRule(text string) (host, path string, rule ruletable.Rule, err error) {
	var fields [5]string
	n := 0
	for more := true; more; n++ {
		if n == len(fields) {
			return "", "", rule, errors.New(`the rule has more than five fields; write %7C for a "|" in a path`)
		}
		fields[n], text, more = strings.Cut(text, "|")
		fields[n] = rulefile.Trim(fields[n])
	}
	action, hostFlag, pathFlag, path := fields[0], fields[1], fields[3], fields[4]
	anyCase := pathrule.Lowered
	if strings.EqualFold(action, "deny") {
		rule.Data = denyBit
		anyCase = pathrule.Folded
	}
	if pathFlag != "" {
		rule.Case = anyCase
	}
	switch {
	case n < 3:
		err = errors.New("the rule has too few fields; write it like " + example)
	case !denies(rule) && !strings.EqualFold(action, "allow"):
		err = fmt.Errorf(`%s is not a type of rule; write "allow" or "deny"`, redact.Quote(action))
	case hostFlag != "" && hostFlag != "s" && hostFlag != "S":
		err = fmt.Errorf(`%s is not a domain flag; write "s" or nothing, like %s`, redact.Quote(hostFlag), example)
	case pathFlag != "" && pathFlag != "i" && pathFlag != "I":
		err = fmt.Errorf(`%s is not a path flag; write "i" or nothing, like %s`, redact.Quote(pathFlag), example)
	default:
		var scope hostindex.Scope
		if host, scope, err = parseHost(fields[2], hostFlag != "", denies(rule)); err == nil {
			rule.Data |= uint32(scope)
			rule.Pattern, err = parsePath(path, rule.Case)
		}
	}
	return host, path, rule, err
}

func parseHost(text string, subdomains, deny bool) (host string, scope hostindex.Scope, err error) {
	if text == "*" {
		return "", hostindex.Subtree, nil
	}
	name, starred := strings.CutPrefix(text, "*.")
	switch {
	case strings.Contains(name, "*"):
		err = errors.New("a star can only be the whole first label; write each host in full")
	case starred:
		scope = hostindex.Child | hostindex.Deeper
		host, err = hostname.ParseRuleAfter("*.", name)
	default:
		scope = hostindex.Self
		host, err = hostname.ParseRule(name)
	}
	if err != nil {
		return "", 0, fmt.Errorf("domain %s: %w", redact.Quote(text), err)
	}
	// To go-camo, "s|*.example.com" is the subdomains alone. A deny rule may be wider than that.
	if subdomains && (deny || !starred) {
		scope = hostindex.Subtree
	}
	return host, scope, nil
}

func parsePath(text string, letterCase pathrule.Case) (string, error) {
	if text != "" && text[0] != '/' && text[0] != '*' {
		return "", fmt.Errorf(`path %s can never match; start it with "/"`, redact.Quote(text))
	}
	path, err := pathrule.Pattern(text)
	if err != nil {
		return "", fmt.Errorf("path %s: %w", redact.Quote(text), err)
	}
	return letterCase.Apply(path), nil
}

// String writes a rule as its line, in canonical spelling.
func (l line) String() string {
	host, rule := l.host, l.rule
	action, hostFlag, pathFlag := "allow", "", ""
	if denies(rule) {
		action = "deny"
	}
	switch host = hostname.Bracket(host); {
	case host == "":
		host = "*"
	case scopeOf(rule) == hostindex.Subtree:
		hostFlag = "s"
	case scopeOf(rule) != hostindex.Self:
		host = "*." + host
	}
	if rule.Case != pathrule.Exact {
		pathFlag = "i"
	}
	path := strings.ReplaceAll(pathrule.Encode(rule.Pattern), "|", "%7C")
	return fmt.Sprintf("line %d: %s|%s|%s|%s|%s", rule.Number, action, hostFlag, host, pathFlag, path)
}
