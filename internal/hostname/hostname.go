// Package hostname reads hosts, in URLs and in rules, to one canonical form.
package hostname

import (
	"strings"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/fault"
	"github.com/urlclassifier/urlclassifier/internal/percent"
	"github.com/urlclassifier/urlclassifier/internal/word"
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

// Scan returns where the run of lower-case name bytes from text[start] ends. If plain is
// true, that run is a valid name in canonical form; if it is false, only [Parse] can tell.
func Scan(text string, start int) (end int, plain bool) {
	// Two of "." and "-" side by side may be an empty label, or punycode.
	var doubled word.Mask
	earlier, padded := word.Last, word.Pad(text)
	for end = start; ; end += word.Size {
		w := word.At(padded, end)
		marks := w.Between('-', '.')
		others := (marks | w.Between('a', 'z') | w.Between('0', '9') | w.Between('_', '_')).Not()
		doubled |= marks & marks.After(earlier) & (others - 1) &^ others // up to the first other byte
		if earlier = marks; others != 0 {
			end += others.First()
			break
		}
	}
	return end, end > start && end-start <= maxLabel && doubled == 0 && !endsInNumber(text[start:end])
}

// Parse reads the host of a URL, which may hold escapes.
func Parse(text string) (Host, fault.Fault) {
	if n, plain := Scan(text, 0); plain && n == len(text) {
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
	if n, _ := Scan(name, 0); n < len(name) {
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
