package node

import (
	"cmp"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// NewError returns a *urlclassifier.Error. The root package sets it, so that a guard can try two readings
// of a text and make an error of only one.
var NewError func(n Node, a Answer, c Cause, v urlvalue.Value) error

// CheckedText is urlclassifier.Check, for a caller that has the node already.
func (n Node) CheckedText(v *urlvalue.Value) (text string, err error) {
	a, cause := n.Check(v, &text, nil)
	if a.Class != verdict.Match {
		return "", NewError(n, a, cause, *v)
	}
	return text, nil
}

// Check is [Node.CheckedText] with no error made. On a match it sets text to the canonical text. It changes v
// to the reading with the custom schemes of the classifier. A trace gets the values of the text that is returned.
func (n Node) Check(v *urlvalue.Value, text *string, trace *Trace) (Answer, Cause) {
	n.Recognize(v)
	u := inspect.Open(v)
	a, c := n.Evaluate(v, Ask{Detail: Refusals, Trace: trace})
	switch {
	case a.Class != verdict.Match:
		return a, c
	case u.HasTwoReadings():
		return n.checkReadings(v, text, trace)
	case u.Scheme == scheme.Unknown:
		return n.checkUnknown(v, text)
	}
	*text = n.textOfMatch(v)
	return Matched()
}

// checkUnknown is for a scheme that only a caller's classifier knows. That may have asked a
// policy which reads the URL in another way, so the canonical text must match by itself.
func (n Node) checkUnknown(v *urlvalue.Value, text *string) (Answer, Cause) {
	canonical := v.String()
	if canonical != v.Original() { // or else the classifier has just matched this very text
		tolerated := urlvalue.CornerCase(inspect.Open(v).Tolerated)
		a, c := n.Decide(urlvalue.Parse(canonical).Tolerate(tolerated), Ask{Detail: Refusals})
		if a.Class != verdict.Match {
			return a, c
		}
	}
	*text = canonical
	return Matched()
}

// checkReadings gives the text of a reading of v that matches by itself. The members of
// an And may each have matched another.
func (n Node) checkReadings(v *urlvalue.Value, text *string, trace *Trace) (Answer, Cause) {
	for _, u := range inspect.Open(v).Readings() {
		var reading urlvalue.Value
		*inspect.Open(&reading) = u
		trace.RemoveSince(0)
		if a, _ := n.Decide(reading, Ask{Trace: trace}); a.Class == verdict.Match {
			*text = n.textOfMatch(&reading)
			return Matched()
		}
	}
	return Answered(inspect.Invalid(verdict.EncodedDots, ""))
}

// textOfMatch returns the canonical text of a URL that the classifier matches.
func (n Node) textOfMatch(v *urlvalue.Value) string {
	u := inspect.Open(v)
	if u.FragmentLooksLikePath() {
		return n.pinFragment(*v)
	}
	return u.String()
}

// pinFragment is for a reference with a fragment, and no host or query. http.Redirect takes
// all of it up to a "?" for a path: it puts the request's directory before a bare fragment,
// and lets a ".." in the fragment remove segments of the path.
func (n Node) pinFragment(v urlvalue.Value) string {
	text := v.String()
	path, fragment, _ := strings.Cut(text, "#")
	if inspect.Open(&v).FragmentClimbs() {
		return cmp.Or(path, "/") + "?#" + fragment // an empty query ends the path
	}
	if path == "" && !n.matchesOnAnyPage(v) {
		return "/" + text // the page that was checked
	}
	return text
}

// matchesOnAnyPage reports whether a bare fragment matches, whichever page of this site it is on.
func (n Node) matchesOnAnyPage(v urlvalue.Value) bool {
	inspect.Open(&v).MoveToUnknownPage()
	a, _ := n.Evaluate(&v, Ask{})
	return a.Class == verdict.Match
}
