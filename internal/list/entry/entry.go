// Package entry is the plain type that stands between the syntax of a list, its index and its
// proof, and says what one entry covers. Allow lists and block lists share it.
//
// Its methods are right for an Entry from package notation, and for a URL that is well formed.
// Whether a URL is valid, and how entries combine, is for package index to say.
package entry

import (
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
)

// A Place is the kind of thing that an entry names.
type Place uint8

// The places.
const (
	OnHost   Place = iota // a host glob
	OnRange               // addresses
	OnSite                // "/a": references that name no host
	Hostless              // "myapp:/a": app URLs that have no host
	Anywhere              // "myapp:" and "!/a": with any host or none
	InData                // "data:image/png"
)

// A Form is all of an entry but its host. It is comparable, and many entries share one.
type Form struct {
	Deny    bool
	Place   Place
	Scope   hostindex.Scope // the depths below the key of the host
	App     bool            // the scheme is an app's
	AnyPort bool
	Port    uint16    // 0 is the scheme's default
	Schemes [2]string // "http*" is two; none, in a deny entry or on this site, is all
	Rest    string    // the path or the media type as written; "" is any path
}

// A Shape is a Form with its Rest parsed.
type Shape struct {
	Form
	Paths []pathrule.Glob // none is any path; a deny entry has at most one, which is folded
	Media mediatype.Range
}

// An Entry is one entry of a list, parsed.
type Entry struct {
	Shape
	Host hostglob.Glob
}

// Mark returns what the text of such an entry starts with.
func (f *Form) Mark() string {
	if f.Deny {
		return "!"
	}
	return ""
}

// NamesHost reports whether the entry has a host glob or a range.
func (f *Form) NamesHost() bool { return f.Place == OnHost || f.Place == OnRange }

// HasPath reports whether the entry holds for some paths only.
func (s *Shape) HasPath() bool { return s.Paths != nil }

// DeniesPath reports whether the entry is a deny entry with a path.
func (s *Shape) DeniesPath() bool { return s.Deny && s.HasPath() }

// IsWholeSite reports whether the entry is "/**".
func (s *Shape) IsWholeSite() bool { return s.Place == OnSite && !s.HasPath() }

// IsAnyHost reports whether the host of the entry is "**".
func (e *Entry) IsAnyHost() bool {
	return e.Place == OnHost && e.Host.Key == "" && e.Host.Labels == nil
}
