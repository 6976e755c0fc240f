// Package fault lists what can be wrong with the text of a URL.
package fault

import "math/bits"

// A Fault is one thing that is wrong. The zero Fault is none.
type Fault uint8

// The corner cases come first, in the order of their bits in a [Corners].
const (
	None Fault = iota

	NUL
	ControlCharacter
	EncodedNewline
	Backslash
	RootParent
	EncodedDots
	AmbiguousPath
	AmbiguousIPv4
	MappedHost
	IDNADeviation
	ZoneID
	BadEscape
	NonUTF8Escape
	Semicolon

	NoURL
	BadMode
	BadBase
	TooLong
	InvalidUTF8
	BadCharacter
	BadScheme
	MissingHost
	UnexpectedAuthority
	Password
	MultipleAt
	EmptyLabel
	HostTooLong
	BadIDNA
	BadHostCharacter
	BadIPv4
	BadIPv6
	IPvFuture
	BadPort
	BadFile
	BadBlob
	MissingComma
	BadBase64
	BadMediaType
)

var table = [...]struct{ code, sentence string }{
	NUL:              {"nul", "the URL contains a NUL byte, at which some programs stop reading"},
	ControlCharacter: {"control-character", "the URL contains a control character, which browsers drop or escape"},
	EncodedNewline:   {"encoded-newline", "the path or the recipient contains a percent-encoded line break"},
	Backslash:        {"backslash", "the URL contains a backslash, which only some programs read as a slash"},
	RootParent:       {"root-parent", `".." climbs above the root of the path`},
	EncodedDots:      {"encoded-dots", `the path has an encoded "." or ".." segment, which servers read in different ways`},
	AmbiguousPath:    {"ambiguous-path", `the URL has no host and its path starts with "//", so the path could be read as a host`},
	AmbiguousIPv4:    {"ambiguous-ipv4", "the IPv4 address is not written as four plain decimal numbers"},
	MappedHost:       {"mapped-host", "the host has variant characters, which IDNA maps to another name"},
	IDNADeviation:    {"idna-deviation", "the host contains a character that IDNA 2003 and IDNA 2008 read differently"},
	ZoneID:           {"zone-id", "the IPv6 address has a zone, which browsers refuse"},
	BadEscape:        {"bad-escape", `a "%" is not followed by two hex digits`},
	NonUTF8Escape:    {"non-utf8-escape", "the percent-encoded bytes are not valid UTF-8"},
	Semicolon:        {"semicolon", `a key that the rules read is only in pairs with a ";", which Go servers drop`},

	NoURL:               {"no-url", "the Value is the zero Value, not a parsed URL"},
	BadMode:             {"bad-mode", "the Context's mode is not Coder, Machine or User"},
	BadBase:             {"bad-base", "the URL is relative, and its base URL has an error or has no path"},
	TooLong:             {"too-long", `the text is longer than the limit, or a query that a rule would allow has 10,000 "&" or more`},
	InvalidUTF8:         {"invalid-utf8", "the text is not UTF-8"},
	BadCharacter:        {"bad-character", "the text contains a character that RFC 3986 allows only when it is percent-encoded"},
	BadScheme:           {"bad-scheme", "the text before the first colon is not a valid scheme"},
	MissingHost:         {"missing-host", "the scheme needs exactly two slashes and then a host"},
	UnexpectedAuthority: {"unexpected-authority", `a URL with this scheme cannot have a host, or a "." or ".." segment`},
	Password:            {"password", "the URL contains a password"},
	MultipleAt:          {"multiple-at", `the URL has more than one "@" before its host`},
	EmptyLabel:          {"empty-label", "the host has an empty label"},
	HostTooLong:         {"host-too-long", "the host is over 253 bytes, or one of its labels is over 63"},
	BadIDNA:             {"bad-idna", "the host has bad punycode or breaks the rules of IDNA"},
	BadHostCharacter:    {"bad-host-character", `the host contains something other than letters, digits, "-", "_" and "."`},
	BadIPv4:             {"bad-ipv4", "the host ends in a number but is not an IPv4 address"},
	BadIPv6:             {"bad-ipv6", "the host in brackets is not an IPv6 address"},
	IPvFuture:           {"ipvfuture", "the host is an IPvFuture literal, which has no defined meaning"},
	BadPort:             {"bad-port", "the port is not a number from 1 to 65535"},
	BadFile:             {"bad-file", "a file: URL needs a path from the root, and has no user name or port"},
	BadBlob:             {"bad-blob", "a blob: URL needs an http or https origin, a slash and content"},
	MissingComma:        {"missing-comma", "the data: URL has no comma before its content"},
	BadBase64:           {"bad-base64", "the content of the data: URL is not base64"},
	BadMediaType:        {"bad-media-type", `the media type of the data: URL is not valid or contains a "*"`},
}

// Code returns the stable reason code.
func (f Fault) Code() string { return table[f].code }

// Sentence describes the fault for people.
func (f Fault) Sentence() string { return table[f].sentence }

var constants = [...]string{
	NUL: "NUL", ControlCharacter: "ControlCharacter", EncodedNewline: "EncodedNewline", Backslash: "Backslash",
	RootParent: "RootParent", EncodedDots: "EncodedDots", AmbiguousPath: "AmbiguousPath", AmbiguousIPv4: "AmbiguousIPv4",
	MappedHost: "MappedHost", IDNADeviation: "IDNADeviation", ZoneID: "ZoneID", BadEscape: "BadEscape", NonUTF8Escape: "NonUTF8Escape",
	Semicolon: "Semicolon",
}

// Constant returns the name that a corner case has in package urlvalue.
func (f Fault) Constant() string { return constants[f] }

// ByCode returns the fault with a reason code, or None.
func ByCode(code string) Fault {
	for f, entry := range table {
		if entry.code == code {
			return Fault(f)
		}
	}
	return None
}

// Corners is a set of corner cases: the faults that a caller may tolerate.
type Corners uint16

// AllCorners holds every corner case.
const AllCorners Corners = 1<<Semicolon - 1

// Corner returns the set of f alone. It is empty if f is no corner case.
func (f Fault) Corner() Corners { return Corners(uint64(1)<<f>>1) & AllCorners }

// Has reports whether f is in the set.
func (c Corners) Has(f Fault) bool { return c&f.Corner() != 0 }

// First returns the corner case to report for the set, or None.
func (c Corners) First() Fault {
	if c == 0 {
		return None
	}
	f := Fault(bits.TrailingZeros16(uint16(c)) + 1)
	if f == RootParent && c.Has(EncodedDots) {
		return EncodedDots // in "/%2e%2e/a" the climb is only the effect
	}
	return f
}
