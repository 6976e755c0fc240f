package category

import (
	"errors"
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// A pattern is one that was parsed.
type pattern struct {
	host string
	path string // decoded, and without a trailing slash
	page *page  // nil unless it has a query or a fragment
}

// A page is what a pattern with a query or a fragment demands beside its path, which it then covers alone.
type page struct {
	pairs    []pair // the URL's query has all of them
	fragment string // decoded; the URL's starts with it
	text     string // the query and the fragment as they were written
}

// A pair is a key and its value, decoded.
type pair struct{ key, value string }

func parsePattern(text string) (p pattern, err error) {
	text = rulefile.Trim(text)
	if end := strings.IndexAny(text, "?#"); end >= 0 {
		if p.page, err = parsePage(text[end:]); err != nil {
			return p, err
		}
		text = text[:end]
	}
	name, rest, hasScheme := strings.Cut(text, "://")
	switch {
	case !hasScheme:
	case strings.EqualFold(name, "https") || strings.EqualFold(name, "http"):
		text = rest
	case !strings.Contains(name, "/"):
		return p, errors.New("a pattern holds for every scheme; it cannot be limited to this one")
	}
	text = strings.TrimPrefix(text, "*.")
	if strings.Contains(text, "*") {
		return p, errStar
	}
	host, _, _ := strings.Cut(text, "/")
	path, err := pathrule.Literal(text[len(host):])
	if err != nil {
		return p, err
	}
	p.path = strings.TrimRight(path, "/")
	p.host, err = hostname.ParseRule(host)
	return p, err
}

var errStar = errors.New(`a pattern already covers its subdomains and all below its path, and can have no star; write each pattern in full, with %2A for a literal star`)

func parsePage(text string) (*page, error) {
	switch {
	case strings.Contains(text, "*"):
		return nil, errStar
	case !utf8.ValidString(text) || strings.ContainsFunc(text, unicode.IsControl):
		return nil, errors.New("the query or the fragment holds a control character, or is not UTF-8; write it again")
	}
	text = strings.Clone(text) // it may be part of a block of the file
	query, fragment, _ := strings.Cut(text, "#")
	return &page{slices.Collect(pairsOf(strings.TrimPrefix(query, "?"))), percent.Decode(fragment), text}, nil
}

// pairsOf yields the pairs of a query, decoded as a form's are.
func pairsOf(query string) iter.Seq[pair] {
	decode := func(text string) string { return percent.Decode(strings.ReplaceAll(text, "+", " ")) }
	return func(yield func(pair) bool) {
		for written := range strings.SplitSeq(query, "&") {
			key, value, _ := strings.Cut(written, "=")
			if written != "" && !yield(pair{decode(key), decode(value)}) {
				return
			}
		}
	}
}

// covers reports whether u has the query and the fragment of the page.
func (p *page) covers(u *parsed.URL) bool {
	query, _ := u.WrittenQuery()
	for _, wanted := range p.pairs {
		if !hasPair(query, wanted) {
			return false
		}
	}
	fragment, _ := u.WrittenFragment()
	return strings.HasPrefix(percent.Decode(fragment), p.fragment)
}

func hasPair(query string, wanted pair) bool {
	for p := range pairsOf(query) {
		if p == wanted {
			return true
		}
	}
	return false
}
