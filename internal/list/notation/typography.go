package notation

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/invisible"
)

// IDNA takes most punctuation as it takes a letter, so a quote that a word processor put around
// a host would become part of a punycode name that nobody has.

// IsTypographic reports whether r is a mark that is not ASCII, or one that cannot be seen. In a
// path, such a mark is a finding. In a host it is an error, unless a name may hold it.
func IsTypographic(r rune) bool {
	isMark := r >= utf8.RuneSelf && unicode.In(r, unicode.P, unicode.S)
	return isMark || invisible.Is(r)
}

// CheckTypography refuses a host that is written with typographic quotes, bullets or dashes.
func CheckTypography(host string) error {
	if !strings.ContainsFunc(host, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return nil
	}
	letters := []rune(host)
	for i, r := range letters {
		if !IsTypographic(r) || mayBeInName(r) {
			continue
		}
		betweenLetters := i > 0 && unicode.IsLetter(letters[i-1]) && i+1 < len(letters) && unicode.IsLetter(letters[i+1])
		if betweenLetters && strings.ContainsRune(middleDots, r) {
			continue
		}
		return fmt.Errorf("the host contains %q (%U), which is typography and not part of a name; write the host without that character", r, r)
	}
	return nil
}

const (
	// ofNames is the punctuation that IDNA turns into ".", "-" or "_", or that a script needs in its words.
	ofNames = "。．｡－＿\u05f3\u05f4\u0f0b"
	// middleDots stand within Catalan and Japanese words, and are bullets elsewhere.
	middleDots = "·・"
)

// bulletsAndDashes are the symbols, as opposed to punctuation, that mark items or stand for a hyphen.
var bulletsAndDashes = &unicode.RangeTable{R16: []unicode.Range16{
	{Lo: 0x00b4, Hi: 0x00b4, Stride: 1}, // an accent that is typed for a quote
	{Lo: 0x2190, Hi: 0x22ff, Stride: 1}, // arrows and operators, the minus among them
	{Lo: 0x2500, Hi: 0x25ff, Stride: 1}, // lines, squares, triangles and circles
	{Lo: 0x275b, Hi: 0x2760, Stride: 1}, // ornamental quotes
	{Lo: 0x2794, Hi: 0x27be, Stride: 1}, // ornamental arrows
}}

// mayBeInName reports whether a typographic mark is left for IDNA to judge. Most symbols are,
// because names with an emoji exist.
func mayBeInName(r rune) bool {
	if unicode.IsPunct(r) {
		return strings.ContainsRune(ofNames, r)
	}
	return !unicode.Is(bulletsAndDashes, r)
}
