package hostname

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/net/idna"
	"golang.org/x/text/unicode/norm"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
)

const (
	// ACEPrefix starts each label that is in punycode.
	ACEPrefix = "xn--"

	// maxUnicode bounds the text that IDNA is given. No name of 253 bytes
	// takes as much to write, even fully decomposed.
	maxUnicode = 16 * MaxName
)

// browsers is IDNA as the URL Standard sets it up: underscores and hyphens in
// any place are ordinary.
var browsers = idna.New(idna.MapForLookup(), idna.BidiRule(), idna.Transitional(false),
	idna.StrictDomainName(false), idna.CheckHyphens(false))

// mapUnicode turns a name that is not all ASCII into ASCII. Stable means that IDNA left
// the name as it was, so that decoding the result would only repeat the checks.
func mapUnicode(name string) (host Host, stable bool, f fault.Fault) {
	if len(name) > maxUnicode {
		return host, false, fault.HostTooLong
	}
	if !utf8.ValidString(name) {
		return host, false, fault.BadHostCharacter
	}
	if strings.ContainsFunc(name, isDeviation) {
		host.Corners |= fault.IDNADeviation.Corner()
		// Tables older than Unicode 15.1 map the capital to "ss"; browsers do not.
		name = strings.ReplaceAll(name, "ẞ", "ß")
	}
	// Encoding takes quadratic time, so the mapped name is measured first.
	mapped, err := browsers.ToUnicode(name)
	if err != nil {
		return host, false, fault.BadIDNA
	}
	if utf8.RuneCountInString(mapped) > MaxName+len(".") {
		return host, false, fault.HostTooLong
	}
	var ok bool
	host.Text, ok = encode(mapped)
	if !ok { // Cannot happen: see encode.
		return host, false, fault.BadIDNA
	}
	if mapped == name { // Fast path: no label has changed.
		return host, true, fault.None
	}
	corners, ok := compareLabels(name, mapped, host.Text)
	if !ok {
		return host, false, fault.BadIDNA
	}
	host.Corners |= corners
	return host, false, fault.None
}

// encode writes in punycode a name that IDNA has decoded and checked, and whose length is bounded.
func encode(checked string) (ascii string, ok bool) {
	if hasPunycode(checked) { // Cannot happen: IDNA refuses a label that still starts with "xn--" once it is decoded.
		return "", false
	}
	ascii, err := idna.Punycode.ToASCII(checked)
	return ascii, err == nil // the encoder fails only on labels far longer than a name may be
}

// isDeviation reports whether IDNA 2003 maps r to something else, where IDNA 2008 keeps it.
func isDeviation(r rune) bool {
	return r == 'ß' || r == 'ẞ' || r == 'ς' || r == '\u200c' || r == '\u200d'
}

func hasPunycode(name string) bool {
	return strings.HasPrefix(name, ACEPrefix) || strings.Contains(name, "."+ACEPrefix)
}

// compareLabels holds each label as it was written against what IDNA made of it, and finds the
// corner case MappedHost. It is not ok if a label is one that browsers refuse.
func compareLabels(name, mapped, ascii string) (found fault.Corners, ok bool) {
	for label := range strings.SplitSeq(name, ".") {
		var mappedLabel, asciiLabel string
		mappedLabel, mapped, _ = strings.Cut(mapped, ".")
		asciiLabel, ascii, _ = strings.Cut(ascii, ".")
		label = lower(label)
		isUnchanged := label == asciiLabel || label == lower(mappedLabel)
		if isUnchanged {
			continue
		}
		found = fault.MappedHost.Corner()
		if strings.HasPrefix(label, ACEPrefix) && !isASCII(label) {
			return found, false // package idna decodes "xn--é-", and browsers do not
		}
	}
	return found, true
}

// lower removes the differences of letter case and of normal form. The dotted
// capital I is the one letter whose lower case is two characters.
func lower(s string) string {
	return norm.NFC.String(strings.ToLower(strings.ReplaceAll(s, "İ", "i\u0307")))
}

// validPunycode reports whether an ASCII name is the one encoding of a valid name.
func validPunycode(name string) bool {
	decoded, err := browsers.ToUnicode(name)
	if err != nil {
		return false
	}
	again, ok := encode(decoded)
	if !ok || again != name { // Cannot happen: lower-case punycode has one spelling, and IDNA refuses "xn--abc-" for "abc".
		return false
	}
	return true
}

// Unicode returns a canonical name with its punycode labels decoded.
func Unicode(name string) string {
	if decoded, err := idna.Punycode.ToUnicode(name); err == nil {
		return decoded
	}
	return name
}
