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
	return "a port is no part of a host; without it the rule would hold for every port"
}

// ParseRule reads a host in a rule to its [Key]. An IPv6 address needs no brackets.
func ParseRule(text string) (key string, err error) { return ParseRuleAfter("", text) }

// ParseRuleAfter is [ParseRule] for a host that stands after stars, such as "*.".
func ParseRuleAfter(stars, text string) (key string, err error) {
	host, f := Parse(text)
	if f != fault.None && strings.Count(text, ":") > 1 {
		zoned := text
		if !strings.Contains(text, "%25") {
			zoned = strings.Replace(text, "%", "%25", 1)
		}
		if address, bad := Parse("[" + strings.Trim(zoned, "[]") + "]"); bad == fault.None {
			host, f = address, bad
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

// ambiguousIPv4 names the address only where its writer must have meant that one. To a browser
// "192.168" is 192.0.0.168, "443" is 0.0.1.187 and "010.0.0.1" is 8.0.0.1.
func ambiguousIPv4(text, address string) error {
	inHex := strings.HasPrefix(strings.ToLower(text), "0x")
	if inHex || strings.TrimSuffix(text, ".") == address {
		return &Mistake{fault.AmbiguousIPv4.Sentence(), address}
	}
	if !strings.Contains(strings.TrimSuffix(text, "."), ".") {
		return errors.New("a number alone is no host; write a port after its host, and an address as four numbers")
	}
	return errors.New(fault.AmbiguousIPv4.Sentence() + "; write all four, with no leading zeros")
}

// diagnose says what is wrong with the host of a rule. It names a fix only if that drops no
// port, path or user name, because a rule on the host alone allows all of them.
func diagnose(stars, text string, f fault.Fault) error {
	host, problem, rest := strings.TrimSpace(text), "there is white space around the host", ""
	if host == "" {
		return errors.New(`the host is empty; write one like "example.com"`)
	}
	if _, after, ok := strings.Cut(host, "://"); ok || strings.ContainsAny(host, "/?#@") {
		if problem = "this is a URL, not a host"; ok {
			host = after
		}
		if end := strings.IndexAny(host, "/?#"); end >= 0 {
			host, rest = host[:end], host[end:]
		}
		if address, isRange := Parse(host); !ok && isRange == fault.None && address.Address {
			return errors.New("this is a range or a URL, not a host; write one address (ranges go to authority's Prefixes)")
		}
	}
	name, port := SplitPort(host)
	switch _, bad := Parse(strings.ReplaceAll(name, "*", "x")); {
	case strings.Contains(host, "@") || len(rest) > len("/"):
		return errors.New("this is a URL, not a host; write each of its parts in a rule of its own, because a rule on a host allows all its URLs")
	case bad == fault.None && len(port) > len(":") && strings.Trim(port[1:], "0123456789*") == "":
		return &PortMistake{port[1:]}
	case bad == fault.None && len(port) <= len(":") && name != text:
		return &Mistake{problem, stars + name}
	}
	return fmt.Errorf(`%s; write a host like "example.com"`, f.Sentence())
}
