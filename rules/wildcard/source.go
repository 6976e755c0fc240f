package wildcard

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// The From of a redirect is four patterns, for the scheme, the host, the port, and
// the path with the query, so that no star can leave its part.

// A zone is a part of a URL.
type zone uint8

const (
	inScheme zone = iota
	inHost
	inPort
	inPath
	inQuery
	inFragment
)

// A source holds a star pattern in lower case for each zone up to the path, which
// takes in the query. A port of "" is the default port.
type source [inPath + 1]string

var webSchemes = []string{"http", "https", "ws", "wss", "ftp"}

// errOnlyAPath is what each line of Netlify's _redirects gets. With a host such a line loads, but
// does not mean the same.
var errOnlyAPath = errors.New(`this is only a path, and there is no scheme or host; write your site before it, like "https://example.com". ` +
	`This is not the format of Netlify's _redirects, which ignores the query: here a FROM that ends in "/old" does not match "/old?utm=1". ` +
	`To redirect that too, add a rule whose FROM ends in "?*"`)

func parseSource(from string) (s source, captures int, err error) {
	if err := pathrule.CheckText(from); err != nil {
		return s, 0, err
	}
	pieces, err := split(from, Options{})
	if err != nil {
		return s, 0, err
	}
	var texts []string
	for _, piece := range pieces {
		texts = append(texts, piece.Text)
	}
	// Stars side by side stay apart here, since each is a capture.
	name, rest, ok := strings.Cut(strings.Join(texts, star.Any), "://")
	if strings.HasPrefix(from, "/") && !strings.HasPrefix(from, "//") {
		return s, 0, errOnlyAPath
	}
	if !ok || strings.ContainsAny(name, "/?") {
		return s, 0, errors.New(`there is no scheme; write a whole URL, starting with "https://"`)
	}
	authority := rest
	if end := strings.IndexAny(rest, "/?"); end >= 0 {
		authority = rest[:end]
	}
	s[inScheme] = star.Lower(name)
	if !slices.ContainsFunc(webSchemes, func(web string) bool { return star.Match(s[inScheme], web) }) {
		return s, 0, errors.New(`the scheme matches no web URL; write "https" or "http"`)
	}
	if s[inHost], s[inPort], err = parseAuthority(authority); err == nil {
		s[inPath], err = parseRest(rest[len(authority):])
	}
	return s, len(pieces) - 1, err
}

func parseAuthority(authority string) (host, port string, err error) {
	if strings.Contains(authority, "@") {
		return "", "", errors.New("a URL with a user name never matches; remove the rule")
	}
	if host, port = hostname.SplitPort(authority); !strings.Contains(port, star.Any) {
		var number uint16
		if host, number, err = hostname.CutPort(authority); err != nil {
			return "", "", err
		}
		if port = ""; number != 0 {
			port = strconv.Itoa(int(number))
		}
	} else if port = port[len(":"):]; strings.Trim(strings.ReplaceAll(port, star.Any, ""), "0123456789") != "" {
		return "", "", errors.New("the port is not made of digits and stars; fix it, or leave it out for the default port")
	}
	if !strings.Contains(host, star.Any) {
		host, err = hostname.ParseRule(host)
		return hostname.Bracket(host), port, err
	}
	labels := strings.Split(strings.TrimSuffix(host, "."), ".")
	for i, label := range labels {
		ascii, ok := hostname.ParseLabel(strings.ReplaceAll(label, star.Any, "x"))
		switch {
		case !ok:
			return "", "", errors.New(`the host is not a name with stars; write each label in letters, digits and "-"`)
		case !strings.Contains(label, star.Any):
			labels[i] = ascii
		case len(ascii) != len(label) || strings.HasPrefix(ascii, "xn--") && !strings.HasPrefix(star.Lower(label), "xn--"):
			return "", "", errors.New("a star cannot share a label with non-ASCII text or escapes; write each host in full")
		}
	}
	return star.Lower(strings.Join(labels, ".")), port, nil
}

// parseRest reads the path and the query.
func parseRest(rest string) (string, error) {
	path, _, _ := strings.Cut(rest, "?")
	query := rest[len(path):]
	fixed := len(path) // the part before the first segment that has a star
	if i := strings.Index(path, star.Any); i >= 0 {
		fixed = strings.LastIndexByte(path[:i], '/') + 1
	}
	resolved, climbed := pathform.RemoveDots(path[:fixed], pathform.EscapedDots)
	if climbed || pathform.HasDots(path[fixed:], pathform.EscapedDots) {
		return "", errors.New(`a "." or ".." segment cannot be resolved; write the path that it leads to`)
	}
	if path = resolved + path[fixed:]; path == "" {
		path = "/"
	}
	return star.Lower(decodeRest(path + query)), nil
}

// decodeRest decodes a path and a query, but keeps each escaped delimiter apart from
// the real one. An escape always becomes one byte.
func decodeRest(rest string) string {
	if !strings.Contains(rest, "%") {
		return rest
	}
	path, _, _ := strings.Cut(rest, "?")
	marked := func(delimiters string, other func(byte) byte) func(byte) byte {
		return func(c byte) byte {
			if i := strings.IndexByte(delimiters, c); i >= 0 {
				return pathform.Foreign + 1 + byte(i)
			}
			return other(c)
		}
	}
	return percent.DecodeFunc(path, marked("?", pathform.DecodeByte)) +
		percent.DecodeFunc(rest[len(path):], marked("?&=+", func(c byte) byte { return min(c, pathform.Foreign) }))
}

// outline returns one pattern that matches the outline of every URL that s does.
func (s *source) outline() string { return star.Join([]string{s[inHost] + s[inPath]}) }

// A subject is a URL laid out for matching.
type subject struct {
	zones   source // decoded, and in lower case
	outline string // the host, the path and the query of zones
	written string // the path and the query, as in the canonical text
	ownPort bool
}

func newSubject(u *parsed.URL) subject {
	s := subject{written: u.Path(), ownPort: u.Is(parsed.OwnPort)}
	if query, ok := u.Canonicalize(u.WrittenQuery()); ok {
		s.written += "?" + query
	}
	host := hostname.Bracket(u.HostKey())
	s.outline = star.Lower(host + decodeRest(s.written))
	s.zones = source{u.Scheme.Name(), s.outline[:len(host)], strconv.Itoa(int(u.Port)), s.outline[len(host):]}
	return s
}

func (s *source) matches(url *subject) bool {
	for z, pattern := range s {
		if zone(z) == inPort && pattern == "" {
			if url.ownPort {
				return false
			}
		} else if !star.Match(pattern, url.zones[z]) {
			return false
		}
	}
	return true
}

// A capture is what a star took, as it is written in the URL.
type capture struct {
	text  string
	zone  zone // where it starts
	query int  // where in text the URL's "?" is, or -1
}

// appendCaptures appends the captures from a URL that s matches.
func (s *source) appendCaptures(captures []capture, url *subject) []capture {
	var few [defaultMaxStars]star.Span
	for z, pattern := range s[:inPath] {
		for _, span := range star.AppendSpans(few[:0], pattern, url.zones[z]) {
			captures = append(captures, capture{url.zones[z][span.Start:span.End], zone(z), -1})
		}
	}
	decoded, written := 0, 0
	advance := func(to int) int { // from a place in the decoded text to that in the written
		for ; decoded < to; decoded++ {
			_, width := percent.Next(url.written, written)
			written += width
		}
		return written
	}
	mark := strings.IndexByte(url.written, '?')
	for _, span := range star.AppendSpans(few[:0], s[inPath], url.zones[inPath]) {
		start, end := advance(span.Start), advance(span.End)
		c := capture{url.written[start:end], inPath, -1}
		if mark >= 0 && mark < start {
			c.zone = inQuery
		} else if mark >= 0 && mark < end {
			c.query = mark - start
		}
		captures = append(captures, c)
	}
	return captures
}
