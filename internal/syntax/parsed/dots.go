package parsed

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
)

// A path with "%2e%2e" has two readings. Browsers take the segment for "..", and RFC 3986
// takes it for a name: "/a/%2e%2e/b" is "/b" to the one and stays as it is to the other.
// A URL holds the browser's reading, and keeps the other in asNames until a policy asks for it.

// A DotReading is what a policy makes of encoded dot segments.
type DotReading uint8

// The readings.
const (
	DotsIfTolerated DotReading = iota // resolved, and valid only if fault.EncodedDots is tolerated
	DotsResolved                      // resolved, and valid
	DotsKept                          // names, and valid
)

// RemoveDotSegments resolves the dot segments of p.Path, in both readings if they differ.
func (u *URL) RemoveDotSegments(p *Parts) {
	switch {
	case u.Is(PathUnknown):
		u.removeInnerDots(p)
	case !u.Corners.Has(fault.EncodedDots):
		u.removeDots(p, pathform.EscapedDots)
	default:
		u.removeDotsInBothReadings(p)
	}
}

// removeInnerDots is for a path that stays relative, because its page is not known.
func (u *URL) removeInnerDots(p *Parts) {
	p.Path = pathform.RemoveInnerDots(p.Path)
	// On a page near the root, ".//a" and "..//a" resolve to "//a".
	startsWithEmptySegment := strings.HasPrefix(p.Path, ".//") || strings.Contains("/"+p.Path, "/..//")
	if startsWithEmptySegment {
		u.Corners |= fault.AmbiguousPath.Corner()
	}
}

func (u *URL) removeDotsInBothReadings(p *Parts) {
	names, namesParts := *u, *p
	u.removeDots(p, pathform.EscapedDots)
	names.removeDots(&namesParts, pathform.PlainDots)
	if namesParts.Path != p.Path {
		names.Flags |= dotsAsNames
		names.Assemble(&namesParts)
		u.asNames = &names
	}
}

func (u *URL) removeDots(p *Parts, style pathform.DotStyle) {
	path, climbed := pathform.RemoveDots(p.Path, style)
	p.Path = path
	if climbed {
		u.Corners |= fault.RootParent.Corner()
	}
	// With no host before it, "//other.example" would be read as one: an open redirect.
	if p.Host == "" && strings.HasPrefix(p.Path, "//") {
		u.Corners |= fault.AmbiguousPath.Corner()
		u.Flags |= NonCanonical
	}
}

// Tolerate accepts a policy's corner cases, and turns u into that policy's reading.
func (u *URL) Tolerate(cases fault.Corners, reading DotReading) {
	dots := fault.EncodedDots.Corner()
	switch {
	case reading == DotsKept:
		cases |= dots
		u.keepDots()
	case u.Is(dotsAsNames): // an outer policy chose the other reading, and this one has not agreed to it
		cases &^= dots
	case reading == DotsResolved:
		cases |= dots
	}
	u.Tolerated |= cases
}

// keepDots turns u into the reading in which encoded dot segments are names, if it has two.
func (u *URL) keepDots() {
	if u.asNames != nil {
		names := *u.asNames
		names.Original = u.Original
		names.TakeSettingsOf(u)
		*u = names
	}
}

// HasTwoReadings reports whether encoded dot segments give u two different paths.
func (u *URL) HasTwoReadings() bool { return u.asNames != nil }

// Readings returns u with its encoded dot segments as names, and with them resolved. No
// policy can turn one into the other, so a match is a match of that very path.
func (u *URL) Readings() [2]URL {
	names, resolved := *u, *u
	names.keepDots()
	names.Tolerated &^= fault.EncodedDots.Corner()
	resolved.asNames = nil
	return [...]URL{names, resolved}
}
