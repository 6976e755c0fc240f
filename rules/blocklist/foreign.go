package blocklist

import (
	"errors"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// This file tells which format a line is in, once the line has been skipped. It changes messages
// only, and never what a list blocks.

// A format is a kind of file that is no block list of ours.
type format uint8

const (
	unknown format = iota
	notText
	html
	browserFilter
	expressions
	unbound
	rpz
	mastodon
	dnsModifiers
	cutDownload
	moreThanHosts

	formats // how many there are
)

const takeAnother = "; download the list as a hosts file, plain domains, dnsmasq lines or Adblock rules on names instead"

// seemsToBe completes "the file seems to be".
var seemsToBe = [formats]string{
	unknown:       "in another format, or the message of a failed download",
	notText:       "compressed, or in another encoding than UTF-8",
	html:          "an HTML page, as a failed download leaves",
	browserFilter: "a browser's filter list, whose publisher may have a version for DNS",
	expressions:   "a list of regular expressions" + takeAnother,
	unbound:       "unbound's configuration" + takeAnother,
	rpz:           "a response policy zone (RPZ)" + takeAnother,
	mastodon:      "Mastodon's CSV of domain blocks; download the list as plain domains instead",
	dnsModifiers:  "an AdGuard list with modifiers that are not supported" + takeAnother,
	cutDownload:   "a download that was cut; fetch it again",
	moreThanHosts: "a list of URLs or ranges, which cannot be exceptions",
}

// A foreignLine says why a line is skipped, and to which format that points.
type foreignLine struct {
	format format
	why    string
}

func (e *foreignLine) Error() string { return e.why }

var (
	errEncoding   = &foreignLine{notText, "the line is not text in UTF-8"}
	errCosmetic   = &foreignLine{browserFilter, "this changes pages, and blocks no host"}
	errExpression = &foreignLine{browserFilter, "this is a regular expression, or a path with no host"}
	errCut        = &foreignLine{cutDownload, "the download was probably cut, since the file ends in the middle of a name; if the rule is whole, add a line end"}
)

// diagnose returns why a line was skipped: its format if that is known, and else the given cause.
func diagnose(text string, inExceptions bool, cause error) error {
	rule, isException := strings.CutPrefix(text, "@@")
	modifier := unsupportedModifier(rule)
	switch {
	case errors.Is(cause, errEncoding), errors.Is(cause, errCosmetic): // these may hold any text
		return cause
	case text[0] == '<':
		return &foreignLine{html, cause.Error()}
	case modifier != "":
		return errUnsupported(modifier, isException || inExceptions)
	case errors.Is(cause, errExpression) && strings.HasSuffix(rule, "/"):
		return &foreignLine{expressions, cause.Error()}
	case isBareExpression(rule):
		return &foreignLine{expressions, "this is a regular expression"}
	case strings.HasPrefix(text, "local-zone:"), strings.HasPrefix(text, "local-data:"):
		return &foreignLine{unbound, "this is a line of unbound's configuration"}
	case isRPZRecord(text):
		return &foreignLine{rpz, "this is a record of a response policy zone (RPZ)"}
	case isMastodonRow(text):
		return &foreignLine{mastodon, "this is a row of Mastodon's CSV"}
	}
	return cause
}

// unsupportedModifier returns the first modifier of a rule, other than $important and $badfilter,
// if that is one of AdGuard's modifiers for DNS.
func unsupportedModifier(rule string) string {
	_, modifiers, _ := strings.Cut(rule, "$")
	for modifier := range strings.SplitSeq(star.Lower(modifiers), ",") {
		name, _, _ := strings.Cut(modifier, "=")
		switch name {
		case "important", "badfilter":
		case "denyallow", "dnstype", "dnsrewrite":
			return name
		default:
			return ""
		}
	}
	return ""
}

func errUnsupported(modifier string, isException bool) error {
	effect := "the host stays open"
	if isException {
		effect = "the exception unblocks nothing"
	}
	return &foreignLine{dnsModifiers, "the modifier " + redact.Quote(modifier) + " is not supported, so " + effect}
}

// isBareExpression reports whether a line is a regular expression with no slashes around it, as Pi-hole has them.
func isBareExpression(rule string) bool {
	if strings.Contains(rule, "/") {
		return false
	}
	return strings.HasPrefix(rule, "^") || strings.HasPrefix(rule, "(") || strings.Contains(rule, `\.`)
}

// isRPZRecord reports whether a line is like "a.example CNAME .", which may have a TTL and a class too.
func isRPZRecord(text string) bool {
	return slices.Index(strings.Fields(star.Lower(text)), "cname") > 0
}

// isMastodonRow reports whether a line is like "a.example,suspend", which may have further cells.
func isMastodonRow(text string) bool {
	_, rest, _ := strings.Cut(text, ",")
	severity, _, _ := strings.Cut(rest, ",")
	return severity == "suspend" || severity == "silence" || severity == "noop"
}
