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
		return "", &Mistake{fault.AmbiguousIPv4.Sentence(), host.Text}
	}
	return Key(host.Text), nil
}

func diagnose(stars, text string, f fault.Fault) error {
	host, problem := strings.TrimSpace(text), "there is white space around the host"
	if host == "" {
		return errors.New(`the host is empty; write one like "example.com"`)
	}
	if _, rest, ok := strings.Cut(host, "://"); ok || strings.ContainsAny(host, "/?#@") {
		if problem = "this is a URL, not a host"; ok {
			host = rest
		}
		if end := strings.IndexAny(host, "/?#"); end >= 0 {
			host = host[:end]
		}
		host = host[strings.LastIndexByte(host, '@')+1:]
		if address, isRange := Parse(host); !ok && isRange == fault.None && address.Address {
			return errors.New("this is a range or a URL, not a host; write one address (ranges go to authority's Prefixes)")
		}
	}
	if name, port := SplitPort(host); port != "" && strings.Trim(port[1:], "0123456789") == "" {
		if host == text {
			problem = "a port is no part of a host"
		}
		host = name
	}
	if _, bad := Parse(strings.TrimLeft(host, "*.")); bad == fault.None && host != text {
		return &Mistake{problem, stars + host}
	}
	return fmt.Errorf(`%s; write a host like "example.com"`, f.Sentence())
}
