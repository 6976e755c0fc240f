package haketilo

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// A wildcard is a number of stars. In a host they stand for labels and in a path for
// segments, and fewer stars are more specific.
type wildcard uint8

// scopes gives each wildcard its meaning: none, one, two or more, and any number.
var scopes = [...]hostindex.Scope{hostindex.Self, hostindex.Child, hostindex.Deeper, hostindex.Subtree}

func wildcardOf(part string) wildcard {
	if len(part) < len(scopes) && strings.Trim(part, "*") == "" {
		return wildcard(len(part))
	}
	return 0
}

func (w wildcard) covers(parts int) bool { return scopes[w].Covers(hostindex.Depth(parts)) }

func (w wildcard) String() string { return "***"[:w] }

// schemes are those that a pattern may name. The first, nil, is "http*".
var schemes = [...]*scheme.Scheme{nil, scheme.HTTPS, scheme.HTTP, scheme.WSS, scheme.WS, scheme.FTP, scheme.File}

// A shape is all of a pattern but the literal parts of its host and path.
type shape struct {
	port   uint16 // 0 is the default port
	scheme uint8  // a place in schemes
	bits   uint8  // the host's wildcard, the path's wildcard, and the trailing slash
}

// takesHTTPS reports whether the scheme is "https" or "http*".
func (s shape) takesHTTPS() bool {
	named := schemes[s.scheme]
	return named == scheme.HTTPS || named == nil
}

func (s shape) pack() uint32 { return uint32(s.port)<<16 | uint32(s.scheme)<<8 | uint32(s.bits) }

func unpack(n uint32) shape { return shape{uint16(n >> 16), uint8(n >> 8), uint8(n)} }

func (s shape) host() wildcard { return wildcard(s.bits & 3) }
func (s shape) path() wildcard { return wildcard(s.bits >> 2 & 3) }
func (s shape) slash() bool    { return s.bits>>4 != 0 }

func (s shape) fitsOrigin(u *parsed.URL) bool {
	named := schemes[s.scheme]
	return (named == u.Scheme || named == nil && (u.Scheme == scheme.HTTPS || u.Scheme == scheme.HTTP)) &&
		(s.port == u.Port || s.port == 0 && !u.Is(parsed.OwnPort))
}

type pattern struct {
	shape
	name   string // the host without its wildcard
	prefix string // the decoded path without its wildcard and trailing slashes
}

func parsePattern(text string) (p pattern, err error) {
	name, rest, ok := strings.Cut(withoutQueryOrFragment(text), "://")
	if !ok {
		return p, fmt.Errorf(`%s has no scheme; start it with "https://"`, redact.Quote(text))
	}
	authority, _, _ := strings.Cut(rest, "/")
	if err = p.setScheme(name); err == nil {
		err = p.setAuthority(authority)
	}
	if err == nil {
		err = p.setPath(rest[len(authority):])
	}
	if err != nil {
		return p, fmt.Errorf("%s: %w", redact.Quote(text), err)
	}
	return p, nil
}

// withoutQueryOrFragment returns the part of a pattern that counts.
func withoutQueryOrFragment(text string) string {
	if end := strings.IndexAny(text, "?#"); end >= 0 {
		return text[:end]
	}
	return text
}

func (p *pattern) setScheme(name string) error {
	named, _ := scheme.Lookup(name)
	for i, s := range schemes {
		if s == named || s == nil && strings.EqualFold(name, "http*") {
			p.scheme = uint8(i)
			return nil
		}
	}
	return errors.New("the scheme is not known; write http, https, http*, ws, wss, ftp or file")
}

func (p *pattern) setAuthority(authority string) (err error) {
	if strings.Contains(authority, "@") {
		return errors.New("a URL with a user name never matches; remove the pattern")
	}
	host, port, err := hostname.CutPort(authority)
	if err != nil {
		return err
	}
	p.port = port
	first, rest, dotted := strings.Cut(host, ".")
	stars, prefix := wildcardOf(first), ""
	if p.bits |= uint8(stars); stars > 0 {
		host, prefix = rest, first+"."
	}
	switch {
	case strings.Contains(host, "*"):
		return errors.New("in a host, one to three stars are allowed only as the first label; write each host in full")
	case stars > 0 && !dotted, host == "" && stars == 0 && schemes[p.scheme] == scheme.File:
		return nil
	}
	if p.name, err = hostname.ParseRuleAfter(prefix, host); p.name == "localhost" && stars == 0 && schemes[p.scheme] == scheme.File {
		p.name = "" // as in a URL
	}
	return err
}

func (p *pattern) setPath(path string) error {
	path, climbed := pathform.RemoveDots(path, pathform.EscapedDots)
	if climbed {
		return errors.New(`".." climbs above the root; write the path that it leads to`)
	}
	trimmed := strings.TrimRight(path, "/")
	if trimmed != path {
		p.bits |= 1 << 4
	}
	if last := strings.LastIndexByte(trimmed, '/'); last >= 0 && wildcardOf(trimmed[last+1:]) > 0 {
		p.bits |= uint8(wildcardOf(trimmed[last+1:])) << 2
		trimmed = trimmed[:last]
	}
	var err error
	p.prefix, err = pathrule.Literal(trimmed)
	return err
}

// String writes the pattern in canonical spelling.
func (p pattern) String() string {
	name := "http*"
	if named := schemes[p.scheme]; named != nil {
		name = named.Name()
	}
	path := pathrule.Encode(p.prefix)
	return spell(name, p.host(), p.name, p.port, path, p.path(), p.slash())
}

func spell(schemeName string, hostStars wildcard, host string, port uint16, path string, pathStars wildcard, slash bool) string {
	var dot, colon, separator, end string
	if hostStars > 0 && host != "" {
		dot = "."
	}
	if port != 0 {
		colon = ":" + strconv.Itoa(int(port))
	}
	if pathStars > 0 {
		separator = "/"
	}
	if slash {
		end = "/"
	}
	return schemeName + "://" + hostStars.String() + dot + hostname.Bracket(host) + colon + path + separator + pathStars.String() + end
}
