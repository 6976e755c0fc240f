package index

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A lookup is one decision about one URL.
type lookup struct {
	*Index
	forOrigin bool // an allow entry must hold for its whole origin

	allowed, denied bool
	by              ID // the deny entry, else the first allow entry of the most specific host

	hostIsUnlisted bool // a search was made, and has found no group under the host
}

// Classify decides about v, which it changes to the list's reading.
func (x *Index) Classify(v *urlvalue.Value) verdict.Classification {
	a, _ := x.Evaluate(v, node.ClassOnly)
	return a.Class
}

// allowsWithoutSearch reports whether an entry such as "http*://**:*" allows u, in a list that denies nothing.
func (x *Index) allowsWithoutSearch(u *parsed.URL) bool {
	if x.denies || !u.Valid() || u.Is(parsed.HasUser) || !u.HasHost() {
		return false
	}
	for i := range x.anyHost {
		form := &x.anyHost[i]
		// Fast path: the search would find this entry too.
		if form.CoversScheme(entry.SchemeOf(u)) && form.CoversPort(u) {
			return true
		}
	}
	return false
}

// AllowedBy reports whether v is allowed, and by which entry: one of those with the most specific host.
func (x *Index) AllowedBy(v *urlvalue.Value) (by ID, allowed bool) {
	l := lookup{Index: x}
	allowed = l.decide(v) == verdict.Match
	return l.by, allowed
}

// DeniedBy reports whether a deny entry covers a well-formed URL, be that valid or not, and which.
func (x *Index) DeniedBy(u *parsed.URL) (by ID, denied bool) {
	l := lookup{Index: x}
	l.search(u)
	return l.by, l.denied
}

// AllowsOrigin reports whether the value of an Origin header is allowed.
func (x *Index) AllowsOrigin(origin string) bool {
	v := urlvalue.Context{Mode: urlvalue.Machine, Schemes: x.apps}.Parse(origin)
	u := inspect.Open(&v)
	endsAfterPort := int(u.PathStart) == len(u.Text)
	if !u.HasHost() || !endsAfterPort {
		return false
	}
	// Browsers send the canonical text, which always has a scheme. So "//example.com" is no origin.
	canonical := strings.TrimSuffix(u.String(), "/")
	l := lookup{Index: x, forOrigin: true}
	return origin == canonical && l.decide(&v) == verdict.Match
}

func (l *lookup) decide(v *urlvalue.Value) verdict.Classification {
	inspect.Recognize(v, l.apps)
	u := inspect.Open(v)
	if !u.Valid() || u.Is(parsed.HasUser) {
		return verdict.Invalid
	}
	if u.Scheme == scheme.Unknown {
		return verdict.NotAMatch
	}
	l.search(u)
	if l.allowed && !l.denied {
		return verdict.Match
	}
	return verdict.NotAMatch
}

// search notes what the groups that fit u say of it, until the answer is settled.
func (l *lookup) search(u *parsed.URL) {
	l.hostIsUnlisted = true
	settled := l.eachHostGroup(u, func(g group) bool {
		l.hostIsUnlisted = false
		return l.settles(u, &g)
	})
	if !settled {
		l.eachPlaceGroup(u, func(g group) bool { return l.settles(u, &g) })
	}
}

// settles searches a group, and reports whether no later group can change the answer.
func (l *lookup) settles(u *parsed.URL, g *group) bool {
	return l.searchGroup(u, g) ||
		l.allowed && !l.denies // fast path: only a deny entry could take an allowed URL back
}

// searchGroup notes what the rules of a group say of u, and reports whether one denies it.
// The search only reads g. It takes a pointer because a copy for each call costs time.
func (l *lookup) searchGroup(u *parsed.URL, g *group) bool {
	mayAllow := !l.allowed && !g.denyOnly
	// Fast path: u has content and no path, so only the entries with no path can cover it.
	if u.Is(parsed.Opaque) {
		return l.searchPath(u, g, "/", mayAllow)
	}
	// Fast path: a plain path has one reading, and most rules differ from the start of every reading.
	readingsMatter := u.Is(parsed.NonPlainPath) && ruletable.PathMayMatter(g.rules, u.PathStartInAnyReading())
	if !readingsMatter { // fast path: the path as written stands for all its readings
		return l.searchPath(u, g, u.RootedPath(), mayAllow)
	}
	if mayAllow {
		l.searchServedPaths(u, g)
		// Fast path: the search below would find the same deny entry in its first reading.
		if l.denied {
			return true
		}
		// Fast path: a deny entry with no path would have been found above.
		if !l.deniesPaths {
			return false
		}
	}
	// A deny entry holds however a server may read the path.
	return u.AnyPathReading(func(path string) bool { return l.searchPath(u, g, path, false) })
}

// searchServedPaths allows u only if each path that may be served for it is allowed.
func (l *lookup) searchServedPaths(u *parsed.URL, g *group) {
	l.allowed = u.EachServedPath(func(path string) bool {
		l.allowed = false
		denied := l.searchPath(u, g, path, true)
		// Only a path on this site is served in two ways, and its allow and deny entries have different keys.
		// So it cannot happen that a denied path is allowed too, and another follows it.
		if denied {
			return false
		}
		return l.allowed
	})
}

// searchPath is searchGroup for one reading of the path.
func (l *lookup) searchPath(u *parsed.URL, g *group, path string, mayAllow bool) bool {
	return g.table.FindRule(g.key, g.rules, path, func(rule ruletable.Rule) bool {
		shape := &l.shapes[rule.Data]
		id := ID(rule.Number)
		if !shape.Deny {
			if !mayAllow || !l.wantsAllowEntry(shape, id) {
				return false
			}
		}
		if !covers(shape, u, g.depth, path) {
			return false
		}
		l.by = id
		if shape.Deny {
			l.denied = true
		} else {
			l.allowed = true
		}
		return l.denied
	})
}

// wantsAllowEntry reports whether an allow entry would count, if it covered the URL.
func (l *lookup) wantsAllowEntry(shape *entry.Shape, id ID) bool {
	if l.allowed && l.by < id { // an earlier entry has allowed it
		return false
	}
	return !l.forOrigin || shape.CoversWholeOrigin()
}

// covers reports whether an entry whose key fits u, at the given depth, has the rest of u too.
func covers(shape *entry.Shape, u *parsed.URL, depth hostindex.Scope, path string) bool {
	return shape.Scope.Covers(depth) &&
		shape.CoversScheme(entry.SchemeOf(u)) &&
		shape.CoversPort(u) &&
		shape.CoversRest(u, path)
}
