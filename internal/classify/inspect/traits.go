package inspect

import (
	"reflect"
	"slices"

	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// Traits are what a classifier says about itself. The zero Traits are those of a caller's
// classifier, of which nothing is known.
//
// A classifier that wraps another must ask for its traits at each use, and never rely on a copy.
// A *allowlist.List may get its entries after it was wrapped, as it does from flag.Parse.
type Traits struct {
	// Own is true of this module's types, whose Explain decides as Classify does. It is
	// false of a caller's type that embeds one of them: that may override Classify, and
	// then inherits an Explain that knows nothing of the override.
	Own bool

	Schemes     []*scheme.Scheme // the custom schemes that it allows
	IgnoresPath bool             // its own rules give every path on this site the same answer
	Usernames   bool             // it has a rule on user names
	SlowExplain bool             // Explain formats its Rule, so a match is cheaper by Classify

	AsVeto verdict.Explainer // how it decides as a deny rule, if that differs
}

// A describer gives the traits of the classifiers of one type. Every check looks through the
// describers, so passing over one is a call of its own, which copies no Traits.
type describer struct {
	fits   func(verdict.Classifier) bool
	traits func(verdict.Classifier) Traits
}

// describers is written only while packages are initialized.
var describers []describer

// Register says how to get the traits of the classifiers of type C. Each package calls it from
// init. A method would have to be exported, and one that is promoted from an embedded internal
// type panics on a nil *Policy, which must answer INVALID even inside a caller's struct.
func Register[C verdict.Classifier](traits func(C) Traits) {
	d := describer{
		fits: func(c verdict.Classifier) bool {
			_, ok := c.(C)
			return ok
		},
		traits: func(c verdict.Classifier) Traits { return traits(c.(C)) },
	}
	// Fast path: a test for an interface costs several times one for a concrete type, so it comes last.
	if reflect.TypeFor[C]().Kind() == reflect.Interface {
		describers = append(describers, d)
		return
	}
	describers = slices.Insert(describers, 0, d)
}

// TraitsOf returns the traits of any classifier. The order of the describers plays no part:
// only one can own a type, and a caller's type brings the schemes of all that it embeds.
func TraitsOf(c verdict.Classifier) Traits {
	var embedded []*scheme.Scheme
	for _, d := range describers {
		if !d.fits(c) {
			continue
		}
		if IsNil(c) {
			return Traits{}
		}
		traits, _ := Call(c, func() Traits { return d.traits(c) })
		if traits.Own {
			return traits
		}
		embedded = append(embedded, traits.Schemes...)
	}
	return Traits{Schemes: embedded}
}

// AppendSchemes appends the custom schemes of the classifiers that are not yet among schemes.
func AppendSchemes(schemes []*scheme.Scheme, cs []verdict.Classifier) []*scheme.Scheme {
	for _, c := range cs {
		for _, s := range TraitsOf(c).Schemes {
			if !slices.Contains(schemes, s) {
				schemes = append(schemes, s)
			}
		}
	}
	return schemes
}
