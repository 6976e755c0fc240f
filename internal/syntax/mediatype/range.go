package mediatype

import (
	"errors"
	"slices"
	"strings"
)

// A Range is a media type that may have stars, as in an Accept header.
type Range Type

// ParseRange reads a range from a rule.
func ParseRange(text string) (Range, error) {
	t, ok := Parse(text)
	major, minor, _ := strings.Cut(t.Essence, "/")
	switch {
	case !ok:
		return Range{}, errors.New(`this is not a media type; write one like "image/png"`)
	case t.Skipped:
		return Range{}, errors.New(`a parameter is unreadable or repeated; write each once, like ";charset=utf-8"`)
	case t.Essence != "*/*" && (strings.Contains(major, "*") || minor != "*" && strings.Contains(minor, "*")):
		return Range{}, errors.New(`a star stands only for a whole subtype or for both parts; write each type in full`)
	}
	return Range(t), nil
}

// Contains reports whether t is of the range's type and has all its parameters.
func (r Range) Contains(t Type) bool {
	prefix, open := strings.CutSuffix(r.Essence, "*")
	if r.Essence != "*/*" && r.Essence != t.Essence && (!open || !strings.HasPrefix(t.Essence, prefix)) {
		return false
	}
	for _, want := range r.Parameters {
		if !slices.ContainsFunc(t.Parameters, want.equal) {
			return false
		}
	}
	return true
}

func (p Parameter) equal(q Parameter) bool {
	return p == q || p.Name == "charset" && q.Name == "charset" && strings.EqualFold(p.Value, q.Value)
}
