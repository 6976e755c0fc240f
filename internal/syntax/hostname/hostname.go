// Package hostname reads hosts, in URLs and in rules, to one canonical form.
package hostname

import (
	"strings"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// The limits of DNS, in bytes.
const (
	maxLabel = 63
	MaxName  = 253
)

const nameBytes = "abcdefghijklmnopqrstuvwxyz0123456789_-."

// A Host is a host in canonical form.
type Host struct {
	Text    string // as it stands in a URL: with its brackets or its trailing dot
	Address bool
	Corners fault.Corners
}

// The classes of bytes. A scan stops at a byte whose class shares a bit with that of the
// byte before it: one test finds a foreign byte, an empty label and the "--" of punycode.
const (
	foreign uint32 = 1 << iota
	dot
	hyphen
)

var classes = func() (t [256]uint32) {
	for c := range t {
		if !strings.ContainsRune(nameBytes, rune(c)) {
			t[c] = foreign
		}
	}
	t['.'], t['-'] = dot, hyphen
	return t
}()

// Scan reads the plain name that starts text, and returns its length: lower-case labels
// that need no closer look. If text does not go on with a delimiter from there, or plain
// is false, only [Parse] can tell what the host is.
func Scan(text string) (n int, plain bool) {
	stops := foreign | dot // a name cannot start with a dot
	for ; n < len(text); n++ {
		class := classes[text[n]]
		if class&stops != 0 {
			break
		}
		stops = foreign | class
	}
	// Up to the length of one label, a name breaks neither limit of DNS. Parse measures a longer one.
	if n == 0 || n > maxLabel {
		return n, false
	}
	if isInNoNumber(text[n-1]) { // Fast path: the last letter of ".com" shows that this is no IPv4 address.
		return n, true
	}
	return n, !endsInNumber(text[:n])
}

// Parse reads the host of a URL, which may hold escapes. With a fault, it returns the zero Host.
func Parse(text string) (Host, fault.Fault) {
	n, plain := Scan(text)
	isPlainName := plain && n == len(text)
	if isPlainName { // Fast path: such a name is canonical, and would pass every check below.
		return Host{Text: text}, fault.None
	}
	if strings.HasPrefix(text, "[") {
		return parseIPv6(text)
	}

	// Browsers decode the host and put it through IDNA before they look for a number.
	decoded := percent.Decode(text)
	host, f := parseName(decoded)
	if f != fault.None {
		return Host{}, f
	}
	if !endsInNumber(host.Text) {
		return host, fault.None
	}
	address, ok := parseIPv4(host.Text)
	if !ok {
		return Host{}, fault.BadIPv4
	}
	isPlainDottedDecimal := address == host.Text && decoded == text
	if !isPlainDottedDecimal {
		host.Corners |= fault.AmbiguousIPv4.Corner()
	}
	host.Text, host.Address = address, true
	return host, fault.None
}

// parseName turns a decoded name into lower-case ASCII, and checks it.
func parseName(name string) (host Host, f fault.Fault) {
	stable := false
	if isASCII(name) {
		host.Text = strings.ToLower(name)
	} else if host, stable, f = mapUnicode(name); f != fault.None {
		return Host{}, f
	}
	if f = checkName(host.Text); f != fault.None {
		return Host{}, f
	}
	if stable { // Fast path: the punycode is our own encoding of a name that IDNA has just checked.
		return host, fault.None
	}
	if !hasPunycode(host.Text) { // Fast path: IDNA has nothing to refuse in a checked name without punycode.
		return host, fault.None
	}
	if !validPunycode(host.Text) {
		return Host{}, fault.BadIDNA
	}
	return host, fault.None
}

// ParseOpaque reads the host of an app URL. Browsers keep it as it is, but for an IPv6
// address and for escaping what is not ASCII. Other escapes are refused, because only some
// apps decode them and net/url takes none.
func ParseOpaque(text string) (Host, fault.Fault) {
	if strings.HasPrefix(text, "[") {
		return parseIPv6(text)
	}
	for i := 0; i < len(text); {
		c, width := percent.Next(text, i)
		i += width
		if c >= utf8.RuneSelf {
			continue
		}
		isEscaped := width > 1
		if isEscaped || c == ':' || !percent.Allowed(c) {
			return Host{}, fault.BadHostCharacter
		}
	}
	return Host{Text: percent.Escape(text), Corners: percent.Check(text)}, fault.None
}

// IsName reports whether text is labels of lower-case name characters, with no trailing dot.
func IsName(text string) bool { return checkName(text) == fault.None && !strings.HasSuffix(text, ".") }

// checkName checks a name in ASCII. It runs on the output of IDNA too, which can
// hold slashes, spaces and empty labels.
func checkName(name string) fault.Fault {
	for i := range len(name) {
		if classes[name[i]] == foreign {
			return fault.BadHostCharacter
		}
	}
	bare := strings.TrimSuffix(name, ".")
	if len(bare) > MaxName {
		return fault.HostTooLong
	}
	for label := range strings.SplitSeq(bare, ".") {
		switch {
		case label == "":
			return fault.EmptyLabel
		case len(label) > maxLabel:
			return fault.HostTooLong
		}
	}
	return fault.None
}

// Bare strips a canonical host of what only a URL needs: the trailing dot, the
// brackets and the escape before a zone.
func Bare(text string) string {
	if text == "" {
		return ""
	}
	last := len(text) - 1
	switch text[last] {
	case '.':
		return text[:last]
	case ']':
		return percent.Decode(text[1:last])
	}
	return text
}

func isASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
