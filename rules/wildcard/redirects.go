package wildcard

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
	"github.com/urlclassifier/urlclassifier/internal/syntax/splat"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Redirect sends the URLs that match one pattern to a target.
type Redirect struct {
	// From is a whole URL with stars, like "https://*.example.com/old/*". ASCII case is
	// ignored. A star in the scheme, the host or the port stays there; one in the path
	// runs on into the query. With no port it means the default port.
	From string
	// To is a URL, or a path from the root, with "${1}" for the first star. ":splat" is the last.
	To string
	// Status is 301, 302, 303, 307 or 308. Zero means 301.
	Status int
}

// Redirects is a list of redirects, of which the first that matches wins. It is
// immutable and safe for concurrent use; the zero Redirects and nil answer INVALID.
type Redirects struct {
	built    bool
	rules    []rule
	outlines star.Set
}

type rule struct {
	from   source
	to     target
	status int
	text   string // for explanations
}

// NewRedirects builds a list. The error lists the first 20 bad rules.
func NewRedirects(rules ...Redirect) (*Redirects, error) {
	t := &Redirects{}
	bad := rulefile.BadRules{Format: "wildcard"}
	for i, r := range rules {
		bad.Add("rule", i+1, t.add("rule", i+1, r))
	}
	return t.build(bad.Err())
}

// ParseRedirects reads a file whose lines are "FROM TO" or "FROM TO STATUS". If a line
// is not understood, the error lists the first 20 such lines and no list is returned.
func ParseRedirects(r io.Reader) (*Redirects, error) {
	t := &Redirects{}
	var quota rulefile.Quota
	return t.build(rulefile.ReadRules(r, "wildcard", &quota, func(number int, text string) error {
		quota.Count(text, false)
		fields := strings.Fields(text)
		if len(fields) < 2 || len(fields) > 3 {
			return errors.New(`a rule is FROM TO, and optionally STATUS; write %20 for a space, and comments on lines of their own`)
		}
		redirect := Redirect{From: fields[0], To: fields[1]}
		if len(fields) == 3 {
			var ok bool
			if redirect.Status, ok = rulefile.WholeNumber(fields[2]); !ok || redirect.Status == 0 {
				return badStatus(fields[2])
			}
		}
		return t.add("line", number, redirect)
	}))
}

func badStatus(status string) error {
	return fmt.Errorf("%s is not the status of a redirect; write 301, 302, 303, 307 or 308", redact.Quote(status))
}

func (t *Redirects) add(unit string, number int, r Redirect) error {
	from, captures, err := parseSource(r.From)
	if err != nil {
		return fmt.Errorf("from %s: %w", redact.Quote(r.From), err)
	}
	to, err := parseTarget(splat.Resolve(r.To, captures), captures)
	if err != nil {
		return fmt.Errorf("to %s: %w", redact.Quote(r.To), err)
	}
	switch r.Status {
	case 0:
		r.Status = 301
	case 301, 302, 303, 307, 308:
	default:
		return badStatus(strconv.Itoa(r.Status))
	}
	t.rules = append(t.rules, rule{from, to, r.Status, fmt.Sprintf("%s %d: %s %s", unit, number, r.From, r.To)})
	return nil
}

func (t *Redirects) build(err error) (*Redirects, error) {
	if err != nil {
		return nil, err
	}
	outlines := make([]star.Item, len(t.rules))
	for i := range t.rules {
		outlines[i] = star.Item{Pattern: t.rules[i].from.outline(), ID: uint32(i)}
	}
	t.built, t.outlines = true, star.NewSet(outlines)
	return t, nil
}

// Rewrite returns the canonical target and the status of the first rule that matches
// u without its fragment. If a capture would change the target's host or structure the
// answer is INVALID, and no later rule is tried.
func (t *Redirects) Rewrite(u urlvalue.Value) (target string, status int, c verdict.Classification) {
	target, status, e := t.rewrite(inspect.Open(&u))
	return target, status, e.Class
}

// Explain says why Rewrite answers as it does. The explanation's Rule is the rule that
// matched, like "line 3: FROM TO".
func (t *Redirects) Explain(u urlvalue.Value) verdict.Explanation {
	_, _, e := t.rewrite(inspect.Open(&u))
	return e
}

func (t *Redirects) rewrite(u *parsed.URL) (target string, status int, e verdict.Explanation) {
	built := t != nil && t.built
	if !built || !inspect.RulesCanMatch(u) {
		return "", 0, inspect.WhyRulesCannotMatch(u, built)
	}
	if !u.Is(parsed.Web) {
		return "", 0, inspect.Refused(verdict.SchemeNotAllowed, "")
	}
	url, first := newSubject(u), len(t.rules)
	t.outlines.Find(url.outline, func(id uint32) bool {
		if int(id) < first && t.rules[id].from.matches(&url) {
			first = int(id)
		}
		return false
	})
	if first == len(t.rules) {
		return "", 0, inspect.Refused(verdict.NoRuleMatches, "")
	}
	r := &t.rules[first]
	var few [defaultMaxStars]capture
	target, ok := r.to.expand(r.from.appendCaptures(few[:0], &url))
	if !ok {
		return "", 0, inspect.Invalid(verdict.UnsafeCapture, r.text)
	}
	return target, r.status, verdict.Explanation{Class: verdict.Match, Rule: r.text}
}
