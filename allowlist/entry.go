package allowlist

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
)

// A place is the kind of thing that an entry names.
type place uint8

const (
	onHost   place = iota // a host glob
	onRange               // addresses
	onSite                // "/a": references that name no host
	hostless              // "myapp:/a": app URLs that have no host
	anywhere              // "myapp:" and "!/a": with any host or none
	inData                // "data:image/png"
)

// A form is all of an entry but its host. Many entries share one.
type form struct {
	deny    bool
	place   place
	scope   hostindex.Scope // the depths below the key of the host
	app     bool            // the scheme is an app's
	anyPort bool
	port    uint16    // 0 is the scheme's default
	schemes [2]string // "http*" is two; none, in a deny entry or on this site, is all
	rest    string    // the path or the media type as written; "" is any path
}

// A shape is a form with its rest parsed.
type shape struct {
	form
	paths []pathrule.Glob // none is any path; in a deny entry, in lower case
	media mediatype.Range
}

// An entry is one that was parsed.
type entry struct {
	shape
	host hostglob.Glob
}

func (f *form) coversScheme(name string) bool {
	return f.schemes[0] == name || f.schemes[0] == "" || f.schemes[1] == name && name != ""
}

func (f *form) coversPort(u *parsed.URL) bool {
	return f.anyPort || f.port == u.Port || f.port == 0 && !u.Is(parsed.OwnPort)
}

// coversRest reports whether the shape has a reading of the path of u, or its media type.
func (s *shape) coversRest(u *parsed.URL, path string) bool {
	switch {
	case s.place == inData:
		return u.HasMediaType([]mediatype.Range{s.media})
	case s.paths == nil:
		return true
	case u.Is(parsed.Opaque):
		return false
	case s.deny:
		path = pathrule.Fold(path)
	}
	return slices.ContainsFunc(s.paths, func(g pathrule.Glob) bool { return g.Match(path) })
}

// mark returns what the text of such an entry starts with.
func (f *form) mark() string {
	if f.deny {
		return "!"
	}
	return ""
}
