package urlvalue

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// scan finds the parts of text in one pass from left to right, and records their places in u.
// It changes no byte, and returns the classes that it saw in each part.
//
// In "https://Example.com/a%20b?q", it finds that the host is unchecked, that the path has an
// escape, and that the query is plain. normalize then looks at the host and the path only.
func (c *Context) scan(u *parsed.URL, text string) (found partClasses, f fault.Fault) {
	u.Text = text

	// The scheme.
	s, at, isLower := c.cutScheme(text)
	if !isLower {
		u.Flags |= parsed.NonCanonical
	}
	switch {
	case at == 0:
		if s, f = c.inheritScheme(u, text); f != fault.None {
			return found, f
		}
	case s.Has(scheme.Content):
		return c.scanOpaque(u, s, at)
	case s == scheme.Unknown:
		// A classifier that knows the scheme parses the text again, in the same mode.
		u.Flags |= parsed.Unrecognized | modeFlags[c.Mode]
	}
	u.Scheme = s
	u.Port = uint16(s.DefaultPort())
	u.Flags |= schemeFlags(s)

	// The authority.
	u.HostStart, u.HostEnd = uint32(at), uint32(at)
	if strings.HasPrefix(text[at:], "//") {
		if at, found, f = scanAuthority(u, at+len("//")); f != fault.None {
			return found, f
		}
	}

	// The path.
	var pathLength int
	pathLength, found.path = scanPath(text[at:])
	end := at + pathLength
	u.PathStart, u.PathEnd, u.QueryEnd = uint32(at), uint32(end), uint32(end)
	if pathLength == 0 && u.Is(parsed.Slashes) {
		u.Flags |= parsed.NonCanonical // "https://example.com" lacks its "/"
	}

	// The query and the fragment.
	if end < len(text) {
		found.tail = c.scanTail(u)
	}

	// Whether the scheme allows an authority like this one, or none.
	switch {
	case u.Is(parsed.Inherited):
		// The authority is that of the base, which has been checked.
	case s == scheme.File:
		f = checkFile(u)
		if u.HasHost() {
			found.host |= unchecked // normalizeHost drops "localhost"
		}
	case !u.HasHost():
		f = checkHostless(u)
	}
	return found, f
}

var modeFlags = [...]parsed.Flags{Machine: parsed.FromMachine, User: parsed.FromUser}

// segmentEndsAt reports whether an authority or a path segment that reaches text[i] ends there.
func segmentEndsAt(text string, i int) bool {
	return i == len(text) || classes[text[i]].has(slash|endsPath)
}
