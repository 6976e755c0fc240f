package pathform

import (
	"golang.org/x/text/unicode/norm"

	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// The decoded form of a path gives a meaning to bytes that UTF-8 never uses, so
// that each character stays one unit and no star can match half of an escape.
const (
	// Slash stands for "%2F", which is no separator.
	Slash = "\xfe"
	// Foreign stands for every escape from "%F8" up. No rule can hold it, and
	// the bytes above it are free for marks such as Slash and star.Any.
	Foreign = 0xf8
)

// DecodeByte returns the byte that stands for an escaped c in the decoded form.
func DecodeByte(c byte) byte {
	if c == '/' {
		return Slash[0]
	}
	return min(c, Foreign)
}

// Decode returns the decoded form of an escaped path, in NFC.
func Decode(path string) string {
	return nfc(percent.DecodeFunc(path, DecodeByte))
}

func nfc(s string) string {
	if norm.NFC.QuickSpanString(s) == len(s) { // Fast path: nearly every path is in NFC already.
		return s
	}
	return norm.NFC.String(s)
}
