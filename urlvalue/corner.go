package urlvalue

import (
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
)

// A CornerCase is a spelling that programs read in different ways, or a set of such spellings. A URL
// with a corner case is INVALID, unless you tolerate that case. Each constant says how a tolerated URL
// is read. After you tolerate a case, pass on only the canonical text.
type CornerCase uint32

const (
	// NUL is a raw NUL, or "%00" outside data: content. It is read as "%00".
	NUL CornerCase = 1 << iota
	// ControlCharacter is any other raw control byte. It is read as in a browser:
	// tabs and newlines are dropped, and the rest are escaped.
	ControlCharacter
	// EncodedNewline is "%0A" or "%0D" in the path, or in the address of a mailto:,
	// tel:, cid: or mid: URL. It is read as written.
	EncodedNewline
	// Backslash is a raw backslash before the query of a web, file or relative
	// URL. It is read as a slash.
	Backslash
	// RootParent is a ".." that climbs above the root. It stays at the root.
	RootParent
	// EncodedDots is a path segment that some servers read as "." or "..". "%2e%2e" is read as "..".
	// "..%2F" and "..;x" are read as ordinary segments.
	EncodedDots
	// AmbiguousPath is a path that starts with "//" in a URL with no host, so that the path could be
	// taken for a host. The canonical text starts with "/.//".
	AmbiguousPath
	// AmbiguousIPv4 is an address in hex, in octal, in fewer than four parts,
	// with escapes or with a trailing dot. It is read as in a browser.
	AmbiguousIPv4
	// MappedHost is a host with variant characters, such as "ⓖoogle.com". It is read as the host that
	// IDNA maps it to. A change of letter case or to NFC alone is no corner case.
	MappedHost
	// IDNADeviation is ß, ẞ, ς, or a zero-width joiner or non-joiner, in a host that is not in
	// punycode. It is read by the rules of IDNA 2008, so ß does not become "ss".
	IDNADeviation
	// ZoneID is an IPv6 address with a zone. It is read as that address.
	ZoneID
	// BadEscape is a "%" without two hex digits, outside data: content. It is read as "%25". In a query
	// or a fragment, such a "%" is accepted with no error, unless it starts a "%uXXXX" escape or the
	// classifier has a rule on that part.
	BadEscape
	// NonUTF8Escape is percent-escapes that are not valid UTF-8, outside data: and blob: content. They
	// are read as those bytes. In a query or a fragment, they are a corner case only if the classifier
	// has a rule on that part.
	NonUTF8Escape
	// Semicolon is a raw ";" in every pair of a key of the query rules MustHaveKeys, Required or
	// Optional, as in "?dry_run=1;".
	// Package net/url drops such a pair, so a Go server sees no such key. The ";" is read as part of the
	// key or the value. Only a query classifier finds this case, and only in a web URL or a relative
	// one, so it is never in [Value.CornerCases].
	Semicolon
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
