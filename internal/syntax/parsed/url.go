// Package parsed is the inside of a urlvalue.Value. Package urlvalue fills it,
// and the classifiers read more of it than the public API shows.
package parsed

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// Sealed is the underlying type of urlvalue.Value. Code outside this module
// cannot name it, and so cannot reach the URL.
type Sealed struct{ url URL }

// Open returns the URL inside.
func (s *Sealed) Open() *URL { return &s.url }

// Flags are facts about a URL.
type Flags uint32

// The flags.
const (
	Web          Flags = 1 << iota // http, https, ws, wss or ftp
	Opaque                         // content stands in the place of the path
	Slashes                        // "//" follows the scheme
	HasUser                        // "@" stands before the host
	Address                        // the host is an IP address
	OwnPort                        // the port is not the scheme's default
	Relative                       // the text names no scheme
	Assumed                        // neither the text nor a base names a scheme, so HTTPS is assumed
	Inherited                      // the text names no authority, and takes that of its base
	Placeholder                    // the authority is inherited, and no base names one
	NonPlainPath                   // the path may hold "%", ";" or "//", and so may have to be decoded
	NonCanonical                   // Text may differ from the canonical text
	App                            // the scheme is from scheme.App, so the host is as it was written
	Unrooted                       // there is no base, and the text is a reference that does not start with "/"
	PathUnknown                    // the path is relative to a page that is not known; see inspect.UnknownPage
	Unrecognized                   // the text names a scheme that the parser was not given
	FromMachine                    // with Unrecognized: the text was read in Machine mode
	FromUser                       // with Unrecognized: the text was read in User mode
	RawQuery                       // see [URL.KeepQueryRaw]
	dotsAsNames                    // encoded dot segments were left in the path
)

// AppScheme is the part that only the schemes of scheme.App have.
const AppScheme scheme.Part = 1 << 7

// A URL is a text and the places of its parts:
//
//	https://ann@example.com.:8443/a/b?q=1#top
//	            |           |    |   |   QueryEnd
//	            HostStart   |    |   PathEnd
//	                  HostEnd    PathStart
//
// The user name, host and path in Text are canonical. Text is a slice of the
// original unless one of them had to be rewritten; what else makes the canonical
// text differ, such as a default port, waits until someone asks for that text.
type URL struct {
	Original string
	Text     string
	Scheme   *scheme.Scheme // nil if the URL is malformed

	asNames *URL // see dots.go

	HostStart, HostEnd, PathStart, PathEnd, QueryEnd uint32

	Flags              Flags
	Port               uint16
	Corners, Tolerated fault.Corners
	Malformed          fault.Fault
	Depth              uint8 // how many URLs it is nested in
}

// Is reports whether u has any of the flags.
func (u *URL) Is(f Flags) bool { return u.Flags&f != 0 }

// IsPathOnThisSite reports whether u takes its host from the base, and has a path that is known
// to be on it. With no base, only text that starts with one slash has.
func (u *URL) IsPathOnThisSite() bool { return u.Is(Inherited) && !u.Is(Unrooted|Opaque) }

// IsResolvedWithoutHost reports whether u stands on the placeholder host, at a known path.
func (u *URL) IsResolvedWithoutHost() bool { return u.Is(Placeholder) && !u.Is(PathUnknown) }

// HasQuery reports whether u has a "?", be the query empty or not.
func (u *URL) HasQuery() bool { return u.QueryEnd > u.PathEnd }

// HasFragment reports whether u has a "#", be the fragment empty or not.
func (u *URL) HasFragment() bool { return int(u.QueryEnd) < len(u.Text) }

// Valid reports whether u is well formed and all its corner cases are tolerated.
func (u *URL) Valid() bool { return u.Scheme != nil && u.Corners&^u.Tolerated == 0 }

// Fault returns why u is not valid, or fault.None.
func (u *URL) Fault() fault.Fault {
	switch {
	case u.Scheme != nil:
		return (u.Corners &^ u.Tolerated).First()
	case u.Malformed != fault.None:
		return u.Malformed
	}
	return fault.NoURL
}

// Advice returns, for the end of an error, the call that would accept a fault of u. It is ""
// if none would, as for all that is malformed.
func (u *URL) Advice(f fault.Fault) string {
	if u.Scheme == nil || f.Corner() == 0 {
		return ""
	}
	return "; see Tolerate(urlvalue." + f.Constant() + ")"
}

// User returns the user name, still escaped.
func (u *URL) User() string {
	if !u.Is(HasUser) {
		return ""
	}
	before := u.Text[:u.HostStart-1]
	return before[strings.LastIndexByte(before, '/')+1:]
}

// WrittenQuery returns the query, in which bytes may still want escaping.
func (u *URL) WrittenQuery() (string, bool) {
	return strings.CutPrefix(u.Text[u.PathEnd:u.QueryEnd], "?")
}

// KeepQueryRaw makes u stand for a URL that is sent with a stray "%" in its query. A query
// classifier then answers INVALID, whatever it tolerates, and [URL.Query] escapes nothing.
func (u *URL) KeepQueryRaw() { u.Flags |= RawQuery }

// TakeSettingsOf is for a second parse of the same URL. It gives u what callers have set on the first.
func (u *URL) TakeSettingsOf(first *URL) {
	u.Tolerated = first.Tolerated
	u.Depth = first.Depth
	u.Flags |= first.Flags & RawQuery
}

// Query returns the query in canonical form, unless [URL.KeepQueryRaw] was called.
func (u *URL) Query() (string, bool) {
	if u.Is(RawQuery) {
		return u.WrittenQuery()
	}
	return u.Canonicalize(u.WrittenQuery())
}

// WrittenFragment returns the fragment, in which bytes may still want escaping.
func (u *URL) WrittenFragment() (string, bool) {
	return strings.CutPrefix(u.Text[u.QueryEnd:], "#")
}

// Canonicalize escapes a written query or fragment as the canonical text does.
func (u *URL) Canonicalize(written string, present bool) (string, bool) {
	if u.Is(NonCanonical) {
		written = percent.Escape(written)
	}
	return written, present
}

// hasKnownStructure reports whether the parser has seen that the authority of u holds no password.
// "ann:secret@example.com" is well formed, as a URL of the unknown scheme "ann".
func (u *URL) hasKnownStructure() bool { return u.Scheme != nil && u.Scheme != scheme.Unknown }

// Redacted returns the original text without any password, and cut short.
func (u *URL) Redacted() string {
	if u.hasKnownStructure() {
		return redact.WellFormed(u.Original)
	}
	return redact.Malformed(u.Original)
}

// InError returns what an error may show of u.
func (u *URL) InError() string {
	shown := redact.InError(u.Original, u.Scheme)
	// The parser may have found a scheme that the original lacks, as User mode does for "example.com/a".
	if shown == redact.Omitted && !u.Is(Relative) && u.hasKnownStructure() {
		return redact.InError(u.Text, u.Scheme)
	}
	return shown
}
