package proof

import (
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// A list is used in four ways, and an entry is searched in each that can tell more than Check does.
//
//   - As an origin, a list takes fewer of its allow entries and all of its deny entries. So a
//     new allow entry may gain an origin whose URLs were allowed before. A lost deny entry
//     gains the root of that origin too, which Check shows.
//   - With a base, an entry for this site allows paths on the base's host. So a lost deny entry
//     on that host, or on its scheme, gains them. A new entry for this site gains nothing more:
//     what was in its way with no base holds under every base.
//   - Links stay relative beside "/**" while no deny entry has a path. That takes no search.

// A use is a way in which a list is asked.
type use uint8

const (
	byCheck use = iota
	asOrigin
	withBase
)

// relativeLink is the example of a list that keeps links relative.
const relativeLink = `a relative link such as "../a" in guard.Links`

// A search looks for what one view allows and another does not.
type search struct {
	before, after view
	budget        *budget
	blockers      []Ref // the entries that were in the way
}

// byAllowEntry searches what an allow entry covers, which only the later view has.
func (s *search) byAllowEntry(allow *entry.Entry) finding {
	f := s.run(query{allow: allow})
	switch {
	case f.outcome == shown:
	case allow.Place == entry.OnSite && f.outcome == undecided: // "/a//b" counts only with a base
		return stronger(f, s.run(query{allow: allow, use: withBase}))
	case mayAllowOrigin(allow):
		root := *allow
		root.Paths = []pathrule.Glob{{""}}
		return stronger(f, s.run(query{allow: &root, use: asOrigin}))
	}
	return f
}

func mayAllowOrigin(e *entry.Entry) bool {
	anyURLOfApp := e.Place == entry.Anywhere && e.App
	return e.CoversWholeOrigin() && (e.NamesHost() || anyURLOfApp)
}

// byDenyEntry searches what a deny entry, which only the earlier view has, shares with each
// allow entry of the later one.
func (s *search) byDenyEntry(deny *entry.Entry, allows *overlaps) finding {
	f := s.withEach(allows.with(deny, s.budget), deny, byCheck)
	holdsWithNoBase := deny.Place == entry.Anywhere && deny.Schemes[0] == ""
	ruledOutUnderAnyBase := f.outcome == ruledOut && holdsWithNoBase
	if f.outcome == shown || ruledOutUnderAnyBase {
		return f
	}
	return stronger(f, s.withEach(allows.onSite, deny, withBase))
}

func (s *search) withEach(allows []index.ID, deny *entry.Entry, u use) (f finding) {
	for _, id := range allows {
		if s.budget.inAll < 0 {
			return finding{outcome: undecided, because: tooMuchWork}
		}
		s.budget.spend(len(s.after.Text(id)) / 4)
		allow := Ref{s.after.Index, id}.entry()
		if !mayShareAPath(allow, deny) {
			continue
		}
		f = stronger(f, s.run(query{allow: allow, deny: deny, use: u}))
		if f.outcome > undecided {
			break
		}
	}
	return f
}

func (s *search) run(q query) finding {
	q.budget = s.budget
	return q.run(func(v urlvalue.Value) ruling {
		r := s.judge(v, &q)
		if r.blocker.Index != nil {
			s.blockers = append(s.blockers, r.blocker)
		}
		return r
	})
}

// judge asks the two views about a candidate.
func (s *search) judge(v urlvalue.Value, q *query) ruling {
	now := s.after.ask(v, q.use == asOrigin, s.budget)
	if now.deny.Index != nil {
		return ruling{blocker: now.deny}
	}
	then := s.before.ask(v, q.use == asOrigin, s.budget)
	switch {
	case !then.allows:
		return ruling{witness: now.allows}
	case q.deny != nil: // an allow entry does not keep a deny entry from denying, so it is no obstacle
		return ruling{}
	}
	return ruling{blocker: then.allow}
}
