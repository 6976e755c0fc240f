package syntax

import (
	"iter"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/rulefile"
)

// This file finds the entries in a text.

// IsSeparator reports whether r stands between entries.
func IsSeparator(r rune) bool {
	if ' ' < r && r <= '~' {
		return r == ','
	}
	return rulefile.IsSpace(r)
}

// Split yields the entries of a text.
func Split(text string) iter.Seq[string] { return strings.FieldsFuncSeq(text, IsSeparator) }
