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
	switch {
	case !ok:
		return Range{}, errors.New(`this is not a media type; write one like "image/png"`)
	case t.Skipped:
		return Range{}, errors.New(`a parameter is unreadable or repeated; write each once, like ";charset=utf-8"`)
	case hasMisplacedStar(t.Essence):
		return Range{}, errors.New(`a star can replace only the whole subtype, or both parts; write each type in full`)
	}
	return Range(t), nil
}

const anyType = "*/*"

// hasMisplacedStar reports whether essence has a star, but is neither "*/*" nor like "image/*".
func hasMisplacedStar(essence string) bool {
	return essence != anyType && strings.Contains(strings.TrimSuffix(essence, "/*"), "*")
}

// Contains reports whether t is of the range's type and has all its parameters.
func (r Range) Contains(t Type) bool {
	if !r.containsEssence(t.Essence) {
		return false
	}
	for _, want := range r.Parameters {
		if !slices.ContainsFunc(t.Parameters, want.equal) {
			return false
		}
	}
	return true
}

func (r Range) containsEssence(essence string) bool {
	if r.Essence == anyType {
		return true
	}
	if typeAndSlash, anySubtype := strings.CutSuffix(r.Essence, "*"); anySubtype {
		return strings.HasPrefix(essence, typeAndSlash)
	}
	return essence == r.Essence
}

// equal compares two parameters. Letter case counts in every value but the name of a charset.
func (p Parameter) equal(q Parameter) bool {
	if p.Name != q.Name {
		return false
	}
	if p.Name == "charset" {
		return strings.EqualFold(p.Value, q.Value)
	}
	return p.Value == q.Value
}
