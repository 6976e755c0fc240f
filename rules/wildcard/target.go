package wildcard

// The To of a redirect is a template in which the zone of each capture is fixed by
// the literal text before it. A capture is escaped for its zone, or refused where
// escaping cannot help, so the target has the parts that its writer gave it.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// maxReferences bounds how many times longer than the URL its target can be.
const maxReferences = 64

type target struct {
	steps []step
	zones []zone // of each step's capture
}

func parseTarget(to string, captures int) (t target, err error) {
	if t.steps, err = parseTemplate(to, captures); err != nil {
		return t, err
	}
	if len(t.steps) > maxReferences+1 {
		return t, fmt.Errorf("there are over %d references to captures; use fewer", maxReferences)
	}
	rooted := strings.HasPrefix(to, "/")
	sample := ""
	for _, step := range t.steps {
		sample += step.text
		z := zoneAfter(sample, rooted)
		if t.zones = append(t.zones, z); step.capture > 0 && z == inPort {
			sample += "1"
		} else if step.capture > 0 {
			sample += "x"
		}
	}
	name, rest, absolute := strings.Cut(sample, "://")
	if !rooted && (!absolute || strings.ContainsAny(name, "/?#")) || strings.HasPrefix(to, "//") {
		return t, errors.New(`this is neither a URL nor a path from the root; start it with "https://" or one "/"`)
	}
	if len(t.steps) > 1 && t.zones[0] == inScheme {
		sample = "https://" + rest
	}
	v := urlvalue.Parse(sample)
	switch u := inspect.Open(&v); {
	case !u.Valid():
		return t, fmt.Errorf("%s; fix the URL", u.Fault().Sentence())
	case !u.Is(parsed.Web) || u.Is(parsed.HasUser):
		return t, errors.New("this is not a web URL without a user name; write one like \"https://example.com/new\"")
	case hasDots(sample):
		return t, errors.New(`the path has a "." or ".." segment; write the path that it leads to`)
	}
	return t, nil
}

// zoneAfter returns the zone in which the start of a target ends.
func zoneAfter(start string, rooted bool) zone {
	_, authority, afterScheme := strings.Cut(start, "://")
	switch _, port := hostname.SplitPort(authority); {
	case strings.Contains(start, "#"):
		return inFragment
	case strings.Contains(start, "?"):
		return inQuery
	case rooted || strings.Contains(authority, "/"):
		return inPath
	case !afterScheme:
		return inScheme
	case port != "":
		return inPort
	}
	return inHost
}

func hasDots(url string) bool {
	if end := strings.IndexAny(url, "?#"); end >= 0 {
		url = url[:end]
	}
	return pathform.HasDots(url, pathform.EscapedDots)
}

// A placed capture is one in the target's host.
type placed struct {
	start, end int
	from       zone
}

// expand returns the canonical target, or false if a capture would bend it.
func (t *target) expand(captures []capture) (string, bool) {
	var buffer [128]byte
	var few [defaultMaxStars]placed
	out, inTheHost := buffer[:0], few[:0]
	for i, step := range t.steps {
		if out = append(out, step.text...); step.capture == 0 {
			break
		}
		c := captures[step.capture-1]
		text, ok := t.fit(i, c, out)
		if !ok {
			return "", false
		}
		if t.zones[i] == inHost && text != "" {
			inTheHost = append(inTheHost, placed{len(out), len(out) + len(text), c.zone})
		}
		out = append(out, text...)
	}
	text := string(out)
	v := urlvalue.Parse(text)
	u := inspect.Open(&v)
	rooted := strings.HasPrefix(t.steps[0].text, "/")
	if !u.Valid() || !u.Is(parsed.Web) || u.Is(parsed.HasUser) || u.Is(parsed.Placeholder) != rooted ||
		u.Is(parsed.Relative) != rooted || hasDots(text) ||
		slices.ContainsFunc(inTheHost, func(p placed) bool { return !p.keepsDomain(text, u.HostKey()) }) {
		return "", false
	}
	return u.String(), true
}

// fit returns a capture as it may stand at step i, after the text so far.
func (t *target) fit(i int, c capture, before []byte) (string, bool) {
	next := t.steps[i+1]
	endsBefore := func(delimiters string) bool { // nothing but one of these, or the end, follows
		return next.text == "" && next.capture == 0 || next.text != "" && strings.IndexByte(delimiters, next.text[0]) >= 0
	}
	switch z := t.zones[i]; z {
	case inScheme, inPort:
		return c.text, c.zone == z || c.text == ""
	case inHost:
		return c.text, c.zone == inHost || strings.Trim(c.text, percent.Unreserved) == ""
	case inPath:
		if c.query >= 0 && endsBefore("#") {
			return c.text, true // a last star carries the URL's query over
		}
		return escape(c.text, "?"), true
	case inQuery:
		last := before[len(before)-1]
		startsPair := last == '&' || last == '?' && slices.Index(before, '?') == len(before)-1
		switch {
		case c.zone != inQuery:
			return escape(c.text, "&=+;?"), true
		case !startsPair || !endsBefore("&#"):
			return escape(c.text, "&=;"), true
		}
	case inFragment:
	}
	return c.text, true
}

func escape(text, delimiters string) string {
	return percent.EscapeFunc(text, func(c byte) bool { return strings.IndexByte(delimiters, c) >= 0 })
}

// keepsDomain reports whether a capture in the host of url leaves the choice of the
// site to the rule: a domain that is no public suffix follows it, or it is whole labels
// of the host that the rule matched.
func (p placed) keepsDomain(url, host string) bool {
	after := url[p.end:]
	if end := strings.IndexAny(after, ":/?#"); end >= 0 {
		after = after[:end]
	}
	endsLabel := after == "" || after[0] == '.' || url[p.end-1] == '.'
	domain := after
	if !endsLabel {
		_, domain, _ = strings.Cut(after, ".")
	}
	domain, err := hostname.ParseRule(strings.TrimPrefix(domain, "."))
	if err == nil && !hostname.OpenToStrangers(domain) && !hasSuffixBelow(host, domain) {
		return true
	}
	return p.from == inHost && endsLabel && (url[p.start-1] == '/' || url[p.start-1] == '.')
}

// hasSuffixBelow reports whether a public suffix lies between a host and a domain above it:
// "stranger.s3.amazonaws.com" does not belong to the owner of "amazonaws.com".
func hasSuffixBelow(host, domain string) bool {
	for ; len(host) > len(domain); host = hostindex.Parent(host) {
		if hostname.IsSuffix(host) {
			return true
		}
	}
	return false
}
