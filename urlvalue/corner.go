package urlvalue

import (
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
)

// CornerCase is a set of spellings that programs read in different ways. Each
// makes a URL INVALID unless it is tolerated. A tolerated URL is read as the
// constant says, and only its canonical text is safe to pass on.
type CornerCase uint32

const (
	// NUL is a raw NUL, or "%00" outside data: content. It reads as "%00".
	NUL CornerCase = 1 << iota
	// ControlCharacter is any other raw control byte. It reads as in a browser:
	// tabs and newlines are dropped, and the rest are escaped.
	ControlCharacter
	// EncodedNewline is "%0A" or "%0D" in the path, or in the address of a mailto:,
	// tel:, cid: or mid: URL. It reads as written.
	EncodedNewline
	// Backslash is a raw backslash before the query of a web, file or relative
	// URL. It reads as a slash.
	Backslash
	// RootParent is a ".." that climbs above the root. It stays at the root.
	RootParent
	// EncodedDots is a segment that is or hides a dot segment once decoded.
	// "%2e%2e" reads as "..", and "..%2F" and "..;x" read as names.
	EncodedDots
	// AmbiguousPath is a path that starts with "//" when no host is known.
	// The canonical text starts it with "/.//".
	AmbiguousPath
	// AmbiguousIPv4 is an address in hex, in octal, in fewer than four parts,
	// with escapes or with a trailing dot. It reads as in a browser.
	AmbiguousIPv4
	// MappedHost is a host that IDNA changes by more than letter case and NFC.
	// It reads as the mapped host.
	MappedHost
	// IDNADeviation is ß, ẞ, ς, ZWJ or ZWNJ in a host that is not in punycode.
	// It reads by the non-transitional rules, so ß stays ß.
	IDNADeviation
	// ZoneID is an IPv6 address with a zone. It reads as that address.
	ZoneID
	// BadEscape is a "%" without two hex digits, outside data: content. It reads
	// as "%25". In a query or fragment it counts only as "%u0412", or where a classifier
	// reads that part.
	BadEscape
	// NonUTF8Escape is escapes that are not minimal UTF-8, outside data: and
	// blob: content. They read as those bytes. In a query or fragment they count only
	// where a classifier reads that part.
	NonUTF8Escape
)

// String returns the reason codes of the set, joined by "|".
func (c CornerCase) String() string {
	var codes []string
	for f := fault.NUL; f.Corner() != 0; f++ {
		if fault.Corners(c).Has(f) {
			codes = append(codes, f.Code())
		}
	}
	unknown := c &^ CornerCase(fault.AllCorners)
	if unknown != 0 {
		codes = append(codes, fmt.Sprintf("%#x", uint32(unknown)))
	}
	return strings.Join(codes, "|")
}
