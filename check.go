package urlclassifier

import (
	"cmp"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// Check returns the canonical text of u if c matches u. Use that text, and never the original. If c
// does not match, Check returns "" and an [*Error]. It works for any classifier, and for a URL that was
// parsed in any mode and with any base URL.
//
// The text is safe to give to [net/http.Redirect]. That function would take a ".." in a fragment as
// part of the path, so Check adds an empty query: "/#/../a" becomes "/?#/../a". With no base URL, a
// policy with a rule on paths checks and returns "#top" as "/#top". An allow list refuses "#top".
func Check(c Classifier, u urlvalue.Value) (string, error) {
	url := inspect.Open(&u)
	inspect.RecognizeFor(&u, c)
	e := evaluate(c, u, refusals)
	switch {
	case e.Class != Match:
		return "", &Error{Explanation: e, url: u}
	case url.HasTwoReadings():
		return checkReadings(c, u)
	case url.Scheme == scheme.Unknown:
		return checkUnknown(c, u)
	}
	return checkedText(c, &u), nil
}

// checkUnknown is for a scheme that only a caller's classifier knows. That may have asked a
// policy which reads the URL in another way, so the canonical text must match by itself.
func checkUnknown(c Classifier, v urlvalue.Value) (string, error) {
	text := v.String()
	if text == v.Original() {
		return text, nil // c has just matched this very text
	}
	tolerated := urlvalue.CornerCase(inspect.Open(&v).Tolerated)
	canonical := urlvalue.Parse(text).Tolerate(tolerated)
	e := evaluate(c, canonical, refusals)
	if e.Class != Match {
		return "", &Error{Explanation: e, url: v}
	}
	return text, nil
}

// checkReadings returns the text of a reading of v that matches by itself. The members of
// an And may each have matched another.
func checkReadings(c Classifier, v urlvalue.Value) (string, error) {
	for _, u := range inspect.Open(&v).Readings() {
		var reading urlvalue.Value
		*inspect.Open(&reading) = u
		if evaluate(c, reading, classOnly).Class == Match {
			return checkedText(c, &reading), nil
		}
	}
	return "", &Error{Explanation: inspect.Invalid(verdict.EncodedDots, ""), url: v}
}

// checkedText returns the canonical text of a URL that c matches.
func checkedText(c Classifier, v *urlvalue.Value) string {
	u := inspect.Open(v)
	if u.FragmentLooksLikePath() {
		return pinFragment(c, *v)
	}
	return u.String()
}

// pinFragment is for a reference with a fragment, and no host or query. http.Redirect takes
// all of it up to a "?" for a path: it puts the request's directory before a bare fragment,
// and lets a ".." in the fragment remove segments of the path.
func pinFragment(c Classifier, v urlvalue.Value) string {
	text := v.String()
	path, fragment, _ := strings.Cut(text, "#")
	takenForPath, _, _ := strings.Cut(fragment, "?")
	climbs := strings.Contains(takenForPath, "/../") || strings.HasSuffix(takenForPath, "/..")
	if climbs {
		return cmp.Or(path, "/") + "?#" + fragment // an empty query ends the path
	}
	if path == "" && !matchesOnAnyPage(c, v) {
		return "/" + text // the page that was checked
	}
	return text
}

// matchesOnAnyPage reports whether c matches a bare fragment, whichever page of this site it is on.
func matchesOnAnyPage(c Classifier, v urlvalue.Value) bool {
	inspect.Open(&v).MoveToUnknownPage()
	return evaluate(c, v, classOnly).Class == Match
}
