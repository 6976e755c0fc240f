package allowlist

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// explain gives the cause of the answer that decide gave for v.
func (s *search) explain(v *urlvalue.Value, class verdict.Classification) verdict.Explanation {
	u := inspect.Open(v)
	switch {
	case !u.Valid():
		return inspect.Faulty(u)
	case class == verdict.Invalid:
		return inspect.Invalid(verdict.Username, "")
	case class == verdict.Match:
		return verdict.Explanation{Class: verdict.Match, Rule: s.describe(s.by)}
	case s.denied:
		return inspect.Refused(verdict.RuleDenied, s.describe(s.by))
	}
	if miss := s.closest(u); miss.reason != "" {
		return inspect.Refused(miss.reason, s.describe(miss.id))
	}
	name := u.Scheme.Name()
	switch {
	case u.Is(parsed.Placeholder):
		return inspect.Refused(verdict.RelativeURL, "")
	case name == "https" || name == "http" || name != "" && slices.ContainsFunc(s.shapes, func(s shape) bool { return !s.deny && slices.Contains(s.schemes[:], name) }):
		return inspect.Refused(verdict.HostNotAllowed, "")
	}
	return inspect.Refused(verdict.SchemeNotAllowed, "")
}

// A nearMiss is an allow entry that has the host of a URL, and not all the rest.
type nearMiss struct {
	id        entryID
	reason    verdict.Reason
	closeness int
}

// closest returns the near miss that gets furthest along u: past the scheme, past the port,
// and then by the longest start of the path.
func (x *index) closest(u *parsed.URL) (best nearMiss) {
	x.eachGroup(u, func(g group) bool {
		ruletable.Each(g.rules, func(rule ruletable.Rule) {
			shape := &x.shapes[rule.Data]
			if g.denyOnly || shape.deny || !shape.scope.Covers(g.depth) {
				return
			}
			if reason, closeness := shape.missOf(u); closeness > best.closeness {
				best = nearMiss{entryID(rule.Number), reason, closeness}
			}
		})
		return false
	})
	return best
}

// missOf returns the first part of u that the shape lacks, and how far along u that is.
func (s *shape) missOf(u *parsed.URL) (reason verdict.Reason, closeness int) {
	switch hasScheme := s.coversScheme(schemeOf(u)); {
	case !hasScheme && (s.place == anywhere || s.place == hostless):
		return "", 0 // it has nothing in common with u
	case !hasScheme:
		return verdict.SchemeNotAllowed, 1
	case !s.coversPort(u):
		return verdict.PortNotAllowed, 2
	case s.place == inData:
		return verdict.MediaTypeNotAllowed, 3 + sharedStart(s.rest, u.WrittenPath())
	}
	return verdict.PathNotAllowed, 3 + sharedStart(s.rest, u.WrittenPath())
}

func sharedStart(a, b string) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}
