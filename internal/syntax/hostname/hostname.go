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
	for stops := foreign | dot; n < len(text); n++ {
		class := classes[text[n]]
		if class&stops != 0 {
			break
		}
		stops = foreign | class
	}
	// Few names end in a digit or a hex letter, and no number ends in anything else but "x".
	return n, n > 0 && n <= maxLabel && (text[n-1] > 'f' && text[n-1] != 'x' || !endsInNumber(text[:n]))
}

// Parse reads the host of a URL, which may hold escapes.
func Parse(text string) (Host, fault.Fault) {
	if n, plain := Scan(text); plain && n == len(text) {
		return Host{Text: text}, fault.None
	}
	if strings.HasPrefix(text, "[") {
		return parseIPv6(text)
	}
	decoded := percent.Decode(text)
	var host Host
	var f fault.Fault
	stable := false
	if isASCII(decoded) {
		host.Text = strings.ToLower(decoded)
	} else if host, stable, f = mapUnicode(decoded); f != fault.None {
		return Host{}, f
	}
	if f = checkName(host.Text); f != fault.None {
		return Host{}, f
	}
	if !stable && hasPunycode(host.Text) && !validPunycode(host.Text) {
		return Host{}, fault.BadIDNA
	}
	if !endsInNumber(host.Text) {
		return host, fault.None
	}
	address, ok := parseIPv4(host.Text)
	if !ok {
		return Host{}, fault.BadIPv4
	}
	if address != host.Text || decoded != text {
		host.Corners |= fault.AmbiguousIPv4.Corner()
	}
	host.Text, host.Address = address, true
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
		if i += width; c < utf8.RuneSelf && (width > 1 || c == ':' || !percent.Allowed(c)) {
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
	switch last := len(text) - 1; text[last] {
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
