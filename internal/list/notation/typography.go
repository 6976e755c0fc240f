package notation

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// IDNA takes most punctuation as it takes a letter, so a quote that a word processor put around
// a host would become part of a punycode name that nobody has.

// CheckTypography refuses a host that is written with typographic quotes, bullets or dashes.
func CheckTypography(host string) error {
	if !strings.ContainsFunc(host, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return nil
	}
	letters := []rune(host)
	for i, r := range letters {
		if r < utf8.RuneSelf || !isTypographic(r) {
			continue
		}
		betweenLetters := i > 0 && unicode.IsLetter(letters[i-1]) && i+1 < len(letters) && unicode.IsLetter(letters[i+1])
		if betweenLetters && strings.ContainsRune(middleDots, r) {
			continue
		}
		return fmt.Errorf("the host holds %q (%U), which is typography and no part of a name; write it again without that", r, r)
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

func isTypographic(r rune) bool {
	if strings.ContainsRune(ofNames, r) {
		return false
	}
	return unicode.IsPunct(r) || unicode.Is(bulletsAndDashes, r)
}
