package index

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// Evaluate decides about v, and says why if the detail asks for that.
func (x *Index) Evaluate(v *urlvalue.Value, detail node.Detail) (node.Answer, node.Cause) {
	// Fast path: the search would find a match too, and its entry is not wanted.
	if detail != node.Everything && x.allowsWithoutSearch(inspect.Open(v)) {
		return node.Matched()
	}
	l := lookup{Index: x}
	class := l.decide(v)
	if !detail.WantsCause(class) {
		return node.Answer{Class: class}, node.Cause{}
	}
	return node.Answered(l.explain(v, class))
}

// explain gives the cause of what the lookup has decided.
func (l *lookup) explain(v *urlvalue.Value, class verdict.Classification) verdict.Explanation {
	u := inspect.Open(v)
	switch {
	case !u.Valid():
		return inspect.Faulty(u)
	case class == verdict.Invalid:
		return inspect.Invalid(verdict.Username, "")
	case class == verdict.Match:
		return verdict.Explanation{Class: verdict.Match, Rule: l.Describe(l.by)}
	case l.denied:
		return inspect.Refused(verdict.RuleDenied, l.Describe(l.by))
	}
	miss := l.closest(u)
	switch {
	case miss.reason != "":
		return inspect.Refused(miss.reason, l.Describe(miss.id))
	case u.Is(parsed.Placeholder):
		return inspect.Refused(verdict.RelativeURL, "")
	case l.knowsScheme(u.Scheme.Name()):
		return inspect.Refused(verdict.HostNotAllowed, "")
	}
	return inspect.Refused(verdict.SchemeNotAllowed, "")
}

// knowsScheme reports whether a URL of this scheme was refused for its host, rather than its scheme.
func (x *Index) knowsScheme(name string) bool {
	if name == "https" || name == "http" {
		return true
	}
	allows := func(s entry.Shape) bool { return !s.Deny && slices.Contains(s.Schemes[:], name) }
	return name != "" && slices.ContainsFunc(x.shapes, allows)
}

// A nearMiss is an allow entry that has the host of a URL, and not all the rest.
type nearMiss struct {
	id        ID
	reason    verdict.Reason
	closeness int
}

// closest returns the near miss that gets furthest along u: past the scheme, past the port,
// and then by the longest start of the path.
func (l *lookup) closest(u *parsed.URL) (best nearMiss) {
	consider := func(g group) bool {
		ruletable.Each(g.rules, func(rule ruletable.Rule) {
			shape := &l.shapes[rule.Data]
			if g.denyOnly || shape.Deny || !shape.Scope.Covers(g.depth) {
				return
			}
			reason, closeness := missOf(shape, u)
			if closeness > best.closeness {
				best = nearMiss{ID(rule.Number), reason, closeness}
			}
		})
		return false
	}
	// Fast path: most refused hosts are in no entry, and a second search would find none either.
	if !l.hostIsUnlisted {
		l.eachHostGroup(u, consider)
	}
	l.eachPlaceGroup(u, consider)
	return best
}

// missOf returns the first part of u that a shape lacks, and how far along u that is.
func missOf(s *entry.Shape, u *parsed.URL) (reason verdict.Reason, closeness int) {
	hasScheme := s.CoversScheme(entry.SchemeOf(u))
	foundByScheme := s.Place == entry.Anywhere || s.Place == entry.Hostless
	switch {
	case !hasScheme && foundByScheme:
		return "", 0 // it has nothing in common with u
	case !hasScheme:
		return verdict.SchemeNotAllowed, 1
	case !s.CoversPort(u):
		return verdict.PortNotAllowed, 2
	case s.Place == entry.InData:
		return verdict.MediaTypeNotAllowed, 3 + sharedStart(s.Rest, u.WrittenPath())
	}
	return verdict.PathNotAllowed, 3 + sharedStart(s.Rest, u.WrittenPath())
}

func sharedStart(a, b string) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}
