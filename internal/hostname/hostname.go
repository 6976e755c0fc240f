// Package hostname reads hosts, in URLs and in rules, to one canonical form.
package hostname

import (
	"strings"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/fault"
	"github.com/urlclassifier/urlclassifier/internal/percent"
)

// The limits of DNS, in bytes.
const (
	maxLabel = 63
	maxName  = 253
)

// A Host is a host in canonical form.
type Host struct {
	Text    string // as it stands in a URL: with its brackets or its trailing dot
	Address bool
	Corners fault.Corners
}

// The classes of the bytes in a name. Dot and hyphen have a bit of their own so
// that ANDing neighbours finds ".." and the "--" of punycode.
const (
	dot uint8 = 1 << iota
	hyphen
	nameByte
)

var classes = func() (t [256]uint8) {
	for _, c := range []byte("abcdefghijklmnopqrstuvwxyz0123456789_-.") {
		t[c] = nameByte
	}
	t['.'] |= dot
	t['-'] |= hyphen
	return t
}()

// Scan returns the length of the run of lower-case name bytes that starts text.
// If plain is true, that run is a valid name in canonical form; if it is false,
// only [Parse] can tell.
func Scan(text string) (n int, plain bool) {
	var doubled uint8
	previous := dot
	for ; n < len(text); n++ {
		class := classes[text[n]]
		if class == 0 {
			break
		}
		doubled |= class & previous
		previous = class
	}
	return n, n > 0 && n <= maxLabel && doubled&(dot|hyphen) == 0 && !endsInNumber(text[:n])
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
	if isASCII(decoded) {
		host.Text = strings.ToLower(decoded)
	} else {
		var f fault.Fault
		if host, f = mapUnicode(decoded); f != fault.None {
			return Host{}, f
		}
	}
	if f := checkName(host.Text); f != fault.None {
		return Host{}, f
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

// checkName checks a name in ASCII. It runs on the output of IDNA too, which can
// hold slashes, spaces and empty labels.
func checkName(name string) fault.Fault {
	if n, _ := Scan(name); n < len(name) {
		return fault.BadHostCharacter
	}
	bare := strings.TrimSuffix(name, ".")
	if len(bare) > maxName {
		return fault.HostTooLong
	}
	punycode := false
	for label := range strings.SplitSeq(bare, ".") {
		switch {
		case label == "":
			return fault.EmptyLabel
		case len(label) > maxLabel:
			return fault.HostTooLong
		}
		punycode = punycode || strings.HasPrefix(label, acePrefix)
	}
	if punycode && !validPunycode(bare) {
		return fault.BadIDNA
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
