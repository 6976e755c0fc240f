// Package inspect holds the first steps that all classifiers share: opening a
// Value, and refusing one that no rule should be asked about.
package inspect

import (
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// Open returns the inside of v. Changes to it change only the caller's copy.
func Open(v *urlvalue.Value) *parsed.URL { return (*parsed.Sealed)(v).Open() }

// Matched returns the explanation of a match.
func Matched() verdict.Explanation { return verdict.Explanation{Class: verdict.Match} }

// Refused returns the explanation of a NOT_A_MATCH.
func Refused(reason verdict.Reason, rule string) verdict.Explanation {
	return verdict.Explanation{Class: verdict.NotAMatch, Reason: reason, Rule: rule}
}

// Invalid returns the explanation of an INVALID.
func Invalid(reason verdict.Reason, rule string) verdict.Explanation {
	return verdict.Explanation{Class: verdict.Invalid, Reason: reason, Rule: rule}
}

// Faulty returns the explanation for a URL that has an error.
func Faulty(u *parsed.URL) verdict.Explanation {
	return Invalid(verdict.Reason(u.Fault().Code()), "")
}

// Admit returns a match if a classifier may go on to its rules. Built is false
// for a classifier that is nil or zero.
func Admit(u *parsed.URL, built bool) verdict.Explanation {
	switch {
	case !u.Valid():
		return Faulty(u)
	case !built:
		return Invalid(verdict.NoClassifier, "")
	case u.Scheme == scheme.Unknown:
		return Refused(verdict.SchemeNotAllowed, "")
	}
	return Matched()
}

// AdmitEscapes is [Admit] for a classifier that decodes a query or a fragment. Programs decode
// a stray "%" and bytes that are not UTF-8 in different ways, so no rule can be sure of them.
func AdmitEscapes(u *parsed.URL, built bool, part string) verdict.Explanation {
	e := Admit(u, built)
	if e.Class != verdict.Match {
		return e
	}
	accepted := u.Tolerated | fault.EncodedNewline.Corner() // "%0A" is ordinary in a query or a fragment
	f := (percent.Check(part) &^ accepted).First()
	if f != fault.None {
		return Invalid(verdict.Reason(f.Code()), "")
	}
	return e
}

// RulesCanMatch reports whether the rule formats can match u: it is valid, has a known scheme
// and a path, and has no user name.
func RulesCanMatch(u *parsed.URL) bool {
	return u.Valid() && !u.Is(parsed.HasUser|parsed.Assumed|parsed.Opaque) && u.Scheme != scheme.Unknown
}

// WhyRulesCannotMatch explains the answer of a rule format if [RulesCanMatch] is false, or if the rules
// are nil or zero.
func WhyRulesCannotMatch(u *parsed.URL, built bool) verdict.Explanation {
	switch {
	case !u.Valid():
		return Faulty(u)
	case u.Is(parsed.HasUser):
		return Invalid(verdict.Username, "")
	case !built:
		return Invalid(verdict.NoClassifier, "")
	case u.Is(parsed.Assumed):
		return Refused(verdict.RelativeURL, "")
	case u.Is(parsed.Opaque):
		return Refused(verdict.SchemeNotAllowed, "")
	}
	return Admit(u, built)
}
