package inspect

import (
	"slices"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// UnknownPage is a base that stands for every page of this site. A reference such as "../a"
// stays relative on it, and gets the flag parsed.PathUnknown. Only a classifier whose traits
// say IgnoresPath may be asked about such a URL.
var UnknownPage = func() urlvalue.Value {
	v := urlvalue.Parse("/")
	Open(&v).MoveToUnknownPage()
	return v
}()

// HasBase reports whether a base was given, be it sound or not.
func HasBase(c *urlvalue.Context) bool { return Open(&c.Base).Fault() != fault.NoURL }

// ContextFor returns a context that also knows the custom schemes of a classifier.
func ContextFor(context urlvalue.Context, c verdict.Classifier) urlvalue.Context {
	schemes := TraitsOf(c).Schemes
	Recognize(&context.Base, schemes)
	// Fast path: most contexts have no schemes of their own, and need no new slice.
	if len(context.Schemes) == 0 {
		context.Schemes = schemes
		return context
	}
	context.Schemes = slices.Concat(context.Schemes, schemes)
	return context
}

// Recognize reads v again if it names one of the schemes and was parsed without knowing it.
// That happens only to a Value that a caller parsed: text goes through [ContextFor].
func Recognize(v *urlvalue.Value, schemes []*scheme.Scheme) {
	if Open(v).Is(parsed.Unrecognized) {
		reread(v, schemes)
	}
}

// RecognizeFor is [Recognize] for the custom schemes of a classifier.
func RecognizeFor(v *urlvalue.Value, c verdict.Classifier) {
	if Open(v).Is(parsed.Unrecognized) {
		reread(v, TraitsOf(c).Schemes)
	}
}

func reread(v *urlvalue.Value, schemes []*scheme.Scheme) {
	old := *Open(v)
	name, _, _ := strings.Cut(old.Original, ":")
	name = strings.TrimLeftFunc(name, isPadding)
	isNamed := func(s *scheme.Scheme) bool { return strings.EqualFold(s.Name(), name) }
	if !slices.ContainsFunc(schemes, isNamed) {
		return
	}
	// The text has passed the caller's limit on length, which may be above the default.
	context := urlvalue.Context{Schemes: schemes, MaxLength: len(old.Original)}
	switch {
	case old.Is(parsed.FromMachine):
		context.Mode = urlvalue.Machine
	case old.Is(parsed.FromUser):
		context.Mode = urlvalue.User
	}
	*v = context.Parse(old.Original)
	Open(v).TakeSettingsOf(&old)
}

// isPadding reports whether a mode may have trimmed r from the text: white space, or an invisible
// format character such as a direction mark.
func isPadding(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }
