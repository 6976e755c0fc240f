package hostname

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
)

// A Mistake is a host in a rule whose right spelling is known.
type Mistake struct{ Problem, Fix string }

func (m *Mistake) Error() string { return fmt.Sprintf("%s; write %q", m.Problem, m.Fix) }

// A PortMistake is a port where a rule has room only for a host.
type PortMistake struct{ Port string }

func (*PortMistake) Error() string {
	return "a rule on a host cannot have a port; without the port, the rule would cover every port"
}

// ParseRule reads a host in a rule to its [Key]. An IPv6 address needs no brackets.
func ParseRule(text string) (key string, err error) { return ParseRuleAfter("", text) }

// ParseLabel reads one label of a rule to its ASCII form. The label is checked as part of a name,
// lest "163" be taken for an address.
func ParseLabel(label string) (ascii string, ok bool) {
	name, err := ParseRule(label + ".x")
	return strings.TrimSuffix(name, ".x"), err == nil
}

// ParseRuleAfter is [ParseRule] for a host that stands after stars, such as "*.".
func ParseRuleAfter(stars, text string) (key string, err error) {
	host, f := Parse(text)
	if f != fault.None {
		if address, ok := parseLooseIPv6(text); ok {
			host, f = address, fault.None
		}
	}
	switch {
	case f != fault.None:
		return "", diagnose(stars, text, f)
	case host.Address && stars != "":
		return "", errors.New("an address has no subdomains; write it without a star")
	case host.Corners.Has(fault.AmbiguousIPv4):
		return "", ambiguousIPv4(text, host.Text)
	}
	return Key(host.Text), nil
}

// parseLooseIPv6 reads an IPv6 address as it is written outside URLs: the brackets may be
// missing, and so may the escape before a zone.
func parseLooseIPv6(text string) (host Host, ok bool) {
	if !strings.Contains(text, "%25") {
		text = strings.Replace(text, "%", "%25", 1)
	}
	host, f := parseIPv6("[" + strings.Trim(text, "[]") + "]")
	return host, f == fault.None
}

// ambiguousIPv4 names the address only where its writer must have meant that one. To a browser
// "192.168" is 192.0.0.168, "443" is 0.0.1.187 and "010.0.0.1" is 8.0.0.1.
func ambiguousIPv4(text, address string) error {
	inHex := strings.HasPrefix(strings.ToLower(text), "0x")
	bare := strings.TrimSuffix(text, ".")
	if inHex || bare == address {
		return &Mistake{fault.AmbiguousIPv4.Sentence(), address}
	}
	if !strings.Contains(bare, ".") {
		return errors.New("a number alone is not a host; write a port after its host, and an address as four numbers")
	}
	return errors.New(fault.AmbiguousIPv4.Sentence() + "; write all four, with no leading zeros")
}

// diagnose says what is wrong with the host of a rule. It names a fix only if that drops no
// port, path or user name, because a rule on the host alone allows all of them.
func diagnose(stars, text string, f fault.Fault) error {
	trimmed := strings.TrimSpace(text)
	if trimmed == "" {
		return errors.New(`the host is empty; write one like "example.com"`)
	}
	authority, rest, hasScheme := splitURL(trimmed)
	hasUser := strings.Contains(authority, "@")
	hasMoreThanRoot := len(rest) > len("/")
	switch {
	case !hasScheme && rest != "" && isAddressText(authority): // "192.0.2.0/24"
		return errors.New("this is a range or a URL, not a host; write one address (ranges go to authority's Prefixes)")
	case hasUser || hasMoreThanRoot:
		return errors.New("this is a URL, not a host; write each of its parts in a rule of its own, because a rule on a host allows all its URLs")
	}

	name, port := SplitPort(authority)
	port = strings.TrimPrefix(port, ":")
	switch {
	case !isHostOrGlob(name):
		// The host itself is wrong, so dropping what stands around it would not help.
	case port != "":
		if strings.Trim(port, "0123456789*") == "" {
			return &PortMistake{port}
		}
	case hasScheme || rest != "":
		return &Mistake{"this is a URL, not a host", stars + name}
	case name != text:
		return &Mistake{"there is white space around the host", stars + name}
	}
	return fmt.Errorf(`%s; write a host like "example.com"`, f.Sentence())
}

// splitURL returns the authority of text that may be a URL, and what follows the authority.
func splitURL(text string) (authority, rest string, hasScheme bool) {
	_, afterScheme, hasScheme := strings.Cut(text, "://")
	if hasScheme {
		text = afterScheme
	}
	end := strings.IndexAny(text, "/?#")
	if end < 0 {
		return text, "", hasScheme
	}
	return text[:end], text[end:], hasScheme
}

func isAddressText(text string) bool {
	host, _ := Parse(text)
	return host.Address
}

// isHostOrGlob reports whether text is a host, or would be one with a letter for each star.
func isHostOrGlob(text string) bool {
	_, f := Parse(strings.ReplaceAll(text, "*", "x"))
	return f == fault.None
}
