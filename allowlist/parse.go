package allowlist

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
)

const (
	maxEntry = 4 << 10
	maxStars = 16
)

// parse reads one entry. An error says what to write, and that is never wider than the entry.
func (e *entry) parse(text string) error {
	body, deny := strings.CutPrefix(text, "!")
	if err := checkText(body, deny); err != nil {
		return err
	}
	*e = entry{}
	e.deny, e.anyPort = deny, deny
	if body[0] == '/' {
		if e.place, e.anyPort = onSite, true; deny {
			e.place = anywhere
		}
		return e.parsePath(body)
	}
	if isRange, err := e.parseRange(body); isRange {
		return err
	}
	name, rest, hasScheme := cutScheme(body)
	if hasScheme {
		return e.parseURL(text, star.Lower(name), rest)
	}
	if !deny {
		e.schemes[0] = "https"
	}
	return e.parseAuthorityAndPath(text, body, false)
}

// unusual marks the bytes for which checkText takes a closer look.
var unusual = func() (t [256]bool) {
	for c := range t {
		t[c] = c <= ' ' || c > '~' || strings.IndexByte(`,#?!"`, byte(c)) >= 0
	}
	return t
}()

func checkText(body string, deny bool) error {
	switch {
	case body == "" && deny:
		return errors.New(`nothing follows the "!"; write what it denies right after it, with no space`)
	case body == "":
		return errors.New(`the entry is empty; if it is a deny entry in YAML, write it in quotes, because "!" starts a tag`)
	case len(body) > maxEntry || deny && len(body) == maxEntry:
		return errors.New("the entry is over 4 KiB; write a shorter one")
	case len(body) > maxStars && strings.Count(body, "*") > maxStars:
		return errors.New("the entry has more than 16 stars; write it with fewer")
	case !slices.ContainsFunc([]byte(body), func(c byte) bool { return unusual[c] }):
		return nil
	case !utf8.ValidString(body) || strings.ContainsFunc(body, func(r rune) bool { return r == utf8.RuneError || unicode.IsControl(r) && !isSeparator(r) }):
		return errors.New("the entry holds a control character, or text that is not UTF-8; write it again")
	case strings.ContainsFunc(body, isSeparator):
		return errors.New("commas and white space separate entries; write each entry by itself, with %2C or %20 within a path")
	case strings.Contains(body, "#"):
		return errors.New(`an entry cannot limit the fragment; write %23 for a literal "#", and comments only in a file, after white space`)
	case strings.Contains(strings.TrimSuffix(body, "/?"), "?"):
		return errors.New(`an entry cannot limit the query; write a policy with a query classifier, or %3F for a literal "?"`)
	case body[0] == '!' || strings.Contains(body, ";!"):
		return errors.New(`a "!" stands only once, at the start; write a comma between two entries`)
	case strings.Contains(body, `"`):
		return errors.New("the entry holds a quote; write it without quotes, or with %22 within a path")
	}
	return nil
}

// cutScheme splits "https://a" and "myapp:/a" at the colon, but not "a:8080" and "[::1]".
func cutScheme(body string) (name, rest string, found bool) {
	name, rest, found = strings.Cut(body, ":")
	if !found || strings.Contains(name, "/") {
		return "", "", false
	}
	if _, builtIn := scheme.Lookup(name); builtIn || strings.HasPrefix(rest, "//") || strings.EqualFold(name, "vbscript") {
		return name, rest, true
	}
	authority, _, _ := strings.Cut(body, "/")
	startsPort := rest != "" && strings.IndexByte("0123456789*", rest[0]) >= 0
	isIPv6 := strings.Count(authority, ":") > 1 && strings.Trim(authority, "0123456789abcdefABCDEF:.") == ""
	return name, rest, !startsPort && !isIPv6 && !strings.HasPrefix(name, "[") && !strings.Contains(authority, "@")
}

// parseURL reads an entry that names a scheme. Rest follows the colon.
func (e *entry) parseURL(text, name, rest string) error {
	web, err := e.setScheme(name, rest)
	afterSlashes, slashes := strings.CutPrefix(rest, "//")
	switch {
	case err != nil:
		return err
	case rest == "" && web && !e.deny:
		return fmt.Errorf(`this names no host; write the hosts, or "%s://**" for any host`, name)
	case !slashes && !web && looksLikeHost(name):
		return fmt.Errorf(`this is a host with an empty port, or an app's scheme; write the host without the colon, or "%s%s://" before an app's host or path`, e.mark(), name)
	case rest == "":
		e.place, e.anyPort = anywhere, true
		return nil
	case name == "data":
		return e.parseMediaType(rest)
	case !web && !e.app:
		return fmt.Errorf("a list cannot limit what follows %q; write a policy with the builder for that", name+":")
	case slashes && afterSlashes != "" && afterSlashes[0] != '/':
		return e.parseAuthorityAndPath(text, afterSlashes, true)
	case web || rest == "//":
		return fmt.Errorf(`the scheme needs two slashes and then a host; write it like "%s%s://example.com"`, e.mark(), name)
	case rest[0] != '/':
		return errors.New(`what follows the colon is no port, host or path; write digits, "//" and a host, or a path from "/"`)
	}
	if e.place, e.anyPort = hostless, true; e.deny {
		e.place = anywhere
	}
	return e.parsePath(afterSlashes)
}

// setScheme reports whether the scheme is one whose URLs need an internet host.
func (e *entry) setScheme(name, rest string) (web bool, err error) {
	e.schemes[0] = name
	s, builtIn := scheme.Lookup(name)
	switch {
	case name == "http*" || name == "ws*":
		e.schemes = [2]string{name[:len(name)-1] + "s", name[:len(name)-1]}
		return true, nil
	case name == "vbscript" || s == scheme.JavaScript || s == scheme.Blob || s == scheme.File:
		if !e.deny {
			err = fmt.Errorf("a list never allows %s: URLs; write a policy with the builder for those that you mean", name)
		}
	case s == scheme.Data && !e.deny && (rest == "" || strings.HasPrefix(rest, "*/*")):
		err = errors.New(`a list never allows all data: URLs; write each media type, like "data:image/png"`)
	case strings.Contains(name, "*"):
		err = errors.New(`a star stands in a scheme only as "http*" or "ws*"; write each scheme in an entry of its own`)
	case !builtIn:
		e.app = true
		if _, bad := scheme.App(name); bad != nil {
			err = errors.New(`what stands before the colon is no scheme; write a letter, then letters, digits, "+", "-" or "."`)
		}
	}
	return s.DefaultPort() != 0, err
}

// looksLikeHost tells "example.com" from the reversed domain of an app, "com.example.app".
func looksLikeHost(name string) bool {
	first, _, dotted := strings.Cut(name, ".")
	return name == "localhost" || dotted && hostname.ICANNSuffix(name) != "" && hostname.ICANNSuffix(first) == ""
}

func (e *entry) parseMediaType(text string) (err error) {
	e.place, e.anyPort, e.rest = inData, true, text
	if strings.HasSuffix(strings.ToLower(text), ";base64") {
		return errors.New(`";base64" is no part of the media type, and an entry holds for both encodings; write the type alone`)
	}
	if e.media, err = mediatype.ParseRange(text); err == nil && strings.Count(text, "*") != strings.Count(e.media.Essence, "*") {
		return errors.New("a parameter has no stars; write its value in full")
	}
	return err
}

func (e *entry) parsePath(text string) error {
	if text == "" || text == "/**" && e.place != anywhere {
		return nil
	}
	if strings.HasPrefix(text, "//") && e.place != onHost && e.place != onRange {
		return errors.New(`after "//" a browser reads a host; write its scheme before it, or a path with one slash`)
	}
	e.rest = text
	text, optionalSlash := strings.CutSuffix(text, "/?")
	g, err := pathrule.ParseSegments(text)
	switch {
	case err != nil:
		return err
	case percent.Check(text) != 0 || pathform.HidesDots(text):
		return errors.New("no valid URL has this path, which holds an escaped NUL or line break, or hides a dot segment; write the path that it leads to")
	case e.deny:
		for len(g) > 0 && (g[len(g)-1] == "" || g[len(g)-1] == star.AnySegments) {
			g = g[:len(g)-1]
		}
		for i := range g {
			g[i] = pathrule.Fold(g[i])
		}
		if len(g) == 0 && e.place != anywhere {
			e.rest = ""
			return nil
		}
		g = append(g, star.AnySegments)
	case optionalSlash && text != "":
		e.paths = append(e.paths, append(slices.Clip(g), ""))
	}
	e.paths = append(e.paths, g)
	return nil
}
