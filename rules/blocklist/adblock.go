package blocklist

import (
	"errors"
	"net/netip"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// An adblockRule is one of Adblock's rules on names. Two are equal if they are the same rule.
type adblockRule struct {
	start string // the mark before the name: "||", "|", "://" and the like, or ""
	name  string // in ASCII and lower case, with "*" for any text
	end   string // the mark after it: "^", "|", "^|" or ""

	exception, important, badfilter bool
}

const maxStars = 16

// hostStarts are the marks that stand right before a host. A rule holds for every scheme, so
// one that it names is only such a mark.
var hostStarts = []string{"://", "//", "http://", "https://", "|http://", "|https://", "http*://", "ws://", "wss://", "ws*://", "|"}

func parseAdblock(text string) (r adblockRule, err error) {
	text, r.exception = strings.CutPrefix(text, "@@")
	if strings.HasPrefix(text, "/") && !strings.HasPrefix(text, "//") {
		return r, errExpression
	}
	text, modifiers, hasModifiers := strings.Cut(text, "$")
	if hasModifiers {
		if err := r.setModifiers(modifiers); err != nil {
			return r, err
		}
	}
	r.start = startOf(text)
	text = text[len(r.start):]
	for _, mark := range [...]string{"^|", "^", "|"} {
		if name, found := strings.CutSuffix(text, mark); found {
			text, r.end = name, mark
			break
		}
	}
	r.name, err = parseAdblockName(text)
	if r.end != "" && len(r.name) > 1 { // hosts are compared without a trailing dot
		r.name = strings.TrimSuffix(r.name, ".")
	}
	return r, err
}

func startOf(text string) string {
	if strings.HasPrefix(text, "||") {
		return "||"
	}
	for _, mark := range hostStarts {
		if len(text) >= len(mark) && strings.EqualFold(text[:len(mark)], mark) {
			return mark
		}
	}
	return ""
}

func (r *adblockRule) setModifiers(modifiers string) error {
	for modifier := range strings.SplitSeq(modifiers, ",") {
		switch star.Lower(modifier) {
		case "important":
			r.important = true
		case "badfilter":
			r.badfilter = true
		default:
			return &foreignLine{browserFilter, "the modifier " + redact.Quote(modifier) + " needs more than a host to judge by"}
		}
	}
	return nil
}

// parseAdblockName reads what stands between the marks, which may be only part of a name.
func parseAdblockName(text string) (string, error) {
	switch {
	case text == "":
		return "", errors.New("the rule names no host")
	case strings.Count(text, "*") > maxStars:
		return "", errors.New("the rule has more than 16 stars")
	case text[0] == '[' && strings.HasSuffix(text, "]"):
		return parseName(text)
	case strings.ContainsAny(text, "/^?&=:;"):
		return "", &foreignLine{browserFilter, "this is a rule on more of a URL than its host"}
	}
	if err := notation.CheckTypography(text); err != nil {
		return "", errDamagedName
	}
	labels := strings.Split(text, ".")
	for i, label := range labels {
		isEdge := i == 0 || i == len(labels)-1
		if label == "" && isEdge && text != "." {
			continue // as in ".example^" and "||ads."
		}
		ascii, ok := asciiLabel(label)
		if !ok {
			return "", errDamagedName
		}
		labels[i] = ascii
	}
	name := strings.Join(labels, ".")
	if len(name) > hostname.MaxName+len(".") {
		return "", errDamagedName
	}
	return name, nil
}

// asciiLabel returns a label as hosts have it. One with a star must be in ASCII already, since
// punycode keeps no part of a label whole.
func asciiLabel(label string) (ascii string, ok bool) {
	label = star.Lower(label)
	if hostname.IsName(strings.ReplaceAll(label, "*", "x")) {
		return label, true
	}
	return hostname.ParseLabel(label)
}

// hasMark reports whether the rule has a start, an end or $important. An "@@" does not count.
func (r *adblockRule) hasMark() bool { return r.start != "" || r.end != "" || r.important }

// plainException returns the key of a rule like "@@a.example". It lifts what the line "a.example"
// blocks. As a substring, it would let in "a.example.blocked.example".
func (r *adblockRule) plainException() (key string, ok bool) {
	if !r.exception || r.hasMark() {
		return "", false
	}
	key, err := parseName(r.name)
	return key, err == nil
}

// mayBeCut reports whether a rule, with its text, is like "||g": the start of a longer rule, which
// would cover a great many hosts.
func (r *adblockRule) mayBeCut(text string) bool {
	endsInName := r.end == "" && !r.important && !strings.HasSuffix(r.name, "*") // "*ads*" is whole
	return endsInName && !strings.Contains(text, ".")
}

func (r *adblockRule) rank() rank {
	switch {
	case r.important && r.exception:
		return importantException
	case r.important:
		return importantBlock
	case r.exception:
		return exception
	}
	return block
}

func (r *adblockRule) nameRule() nameRule {
	rule := nameRule{scope: hostindex.Subtree, rank: r.rank()}
	atLabel := r.start == "||"
	if r.start != "" && r.end != "" && isWholeHost(r.name) {
		rule.key = r.name
		if !atLabel {
			rule.scope = hostindex.Self
		}
		return rule
	}
	pattern := strings.ReplaceAll(r.name, "*", star.Any)
	if r.end == "" {
		pattern += star.Any
	}
	if r.start == "" {
		pattern = star.Any + pattern
	}
	pattern = star.Join([]string{pattern})
	rule.key = lastDomainOf(pattern)
	rule.patterns = []string{pattern}
	// Fast path: a pattern that starts with a star covers its subdomains already.
	if atLabel && !strings.HasPrefix(pattern, star.Any) {
		rule.patterns = append(rule.patterns, star.Any+"."+pattern)
	}
	return rule
}

// isWholeHost reports whether the name of a rule is a host, and no pattern or part of an address.
func isWholeHost(name string) bool {
	if hostname.IsAddress(name) {
		_, err := netip.ParseAddr(name)
		return err == nil
	}
	return hostname.IsName(name)
}

// lastDomainOf returns the whole labels in which each host of a pattern ends, or "".
func lastDomainOf(pattern string) string {
	tail := pattern[strings.LastIndex(pattern, star.Any)+1:]
	domain := hostindex.Parent(tail)
	if hostname.IsAddress(domain) { // an address is found whole, or under the root
		return ""
	}
	return domain
}
