package inspect

import (
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// UnknownPage is a base that stands for every page of this site. A reference such as "../a"
// stays relative on it, and gets the flag parsed.PathUnknown. Only a classifier whose node
// says IgnoresPath may be asked about such a URL.
var UnknownPage = func() urlvalue.Value {
	v := urlvalue.Parse("/")
	Open(&v).MoveToUnknownPage()
	return v
}()

// HasBase reports whether a base was given, be it sound or not.
func HasBase(c *urlvalue.Context) bool { return Open(&c.Base).Fault() != fault.NoURL }

// Recognize reads v again if it names one of the schemes and was parsed without knowing it.
func Recognize(v *urlvalue.Value, schemes []*scheme.Scheme) {
	if Open(v).Is(parsed.Unrecognized) {
		Reread(v, func(name string) *scheme.Scheme { return SchemeNamed(schemes, name) })
	}
}

// SchemeNamed returns the first of the schemes that has a name, in any letter case, or nil.
func SchemeNamed(schemes []*scheme.Scheme, name string) *scheme.Scheme {
	for _, s := range schemes {
		if strings.EqualFold(s.Name(), name) {
			return s
		}
	}
	return nil
}

// Reread parses v again, if find knows the scheme that v names.
func Reread(v *urlvalue.Value, find func(name string) *scheme.Scheme) {
	old := *Open(v)
	name, _, _ := strings.Cut(old.Original, ":")
	s := find(strings.TrimLeftFunc(name, IsPadding))
	if s == nil {
		return
	}
	// The text has passed the caller's limit on length, which may be above the default.
	context := urlvalue.Context{Schemes: []*scheme.Scheme{s}, MaxLength: len(old.Original)}
	switch {
	case old.Is(parsed.FromMachine):
		context.Mode = urlvalue.Machine
	case old.Is(parsed.FromUser):
		context.Mode = urlvalue.User
	}
	*v = context.Parse(old.Original)
	Open(v).TakeSettingsOf(&old)
}

// IsPadding reports whether a mode may have trimmed r from the text: white space, or an invisible
// format character such as a direction mark.
func IsPadding(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }
