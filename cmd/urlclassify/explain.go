package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A fact is one line of an explanation, and one key of its JSON form.
type fact struct{ key, value string }

func setupExplain(flags *flag.FlagSet) action {
	f := declarePolicy(flags)
	return func(c console, urls []string) (bool, error) {
		if len(urls) != 1 {
			return false, errors.New("explain takes exactly one URL; for a list use check")
		}
		policy, err := f.build(c)
		if err != nil {
			return false, err
		}
		u := f.parse(urls[0])
		e := urlclassifier.Explain(policy, u)
		switch {
		case f.quiet:
		case f.json:
			err = writeJSON(c.out, explanationJSON(u, e))
		default:
			_, err = io.WriteString(c.out, f.explanationText(u, e))
		}
		return e.Class == verdict.Match, err
	}
}

// parts lists the parts that u has.
func parts(u urlvalue.Value) (facts []fact) {
	add := func(key, value string, present bool) {
		if present {
			facts = append(facts, fact{key, value})
		}
	}
	user, hasUser := u.Username()
	query, hasQuery := u.Query()
	fragment, hasFragment := u.Fragment()
	content, hasContent := u.Content()
	add("scheme", u.Scheme().Name(), u.Scheme() != scheme.Unknown)
	add("username", user, hasUser)
	add("host", u.Host(), u.Host() != "")
	add("unicode-host", u.UnicodeHost(), u.UnicodeHost() != u.Host())
	add("domain", u.RegistrableDomain(), u.RegistrableDomain() != "")
	add("port", strconv.Itoa(u.Port()), u.Port() != 0 && !u.UsesPlaceholder())
	add("path", u.Path(), u.Path() != "")
	add("media-type", u.MediaType(), u.MediaType() != "")
	add("content-bytes", strconv.Itoa(len(content)), hasContent)
	add("query", query, hasQuery)
	add("fragment", fragment, hasFragment)
	return facts
}

func cornerCodes(u urlvalue.Value) []string {
	return strings.FieldsFunc(u.CornerCases().String(), func(r rune) bool { return r == '|' })
}

func (f *policyFlags) explanationText(u urlvalue.Value, e verdict.Explanation) string {
	facts := []fact{{"input", strconv.Quote(inspect.Open(&u).Redacted())}}
	// "ann:secret@example.com" has an unknown scheme, and a password for a path.
	if u.Scheme() != scheme.Unknown {
		facts = append(append(facts, fact{"canonical", u.String()}), parts(u)...)
	}
	if u.UsesPlaceholder() {
		facts = append(facts, fact{"base", "unknown, because the URL is relative and has no base URL"})
	}
	u = u.Tolerate(f.tolerated...)
	for _, code := range cornerCodes(u) {
		corner := fault.ByCode(code)
		if inspect.Open(&u).Tolerated.Has(corner) {
			code += " (tolerated)"
		}
		facts = append(facts, fact{"corner case", code + ": " + corner.Sentence()})
	}
	facts = append(facts, fact{"result", e.Class.String()})
	switch {
	case e.Reason != "":
		facts = append(facts, fact{"reason", string(e.Reason) + ": " + e.Reason.Sentence() + f.advice(u, e)})
	case f.usesList():
		facts = append(facts, fact{"why", "an entry allows the URL, and none denies it"})
	default:
		facts = append(facts, fact{"why", "every rule allows the URL"})
	}
	if e.Rule != "" {
		facts = append(facts, fact{"rule", e.Rule})
	}
	var b strings.Builder
	for _, fact := range facts {
		fmt.Fprintf(&b, "%-14s %s\n", fact.key, printable(fact.value))
	}
	return b.String()
}

func explanationJSON(u urlvalue.Value, e verdict.Explanation) record {
	r := result{Explanation: e}.matching(u).record(u.Original())
	r.CornerCases = cornerCodes(u)
	if u.Scheme() != scheme.Unknown {
		r.Parts = map[string]string{}
		for _, f := range parts(u) {
			r.Parts[f.key] = f.value
		}
	}
	return r
}
