package notation

import (
	"errors"
	"net/netip"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// parseAuthorityAndPath reads rest, with which the entry ends.
func (p *parser) parseAuthorityAndPath(rest string, hasScheme bool) error {
	if err := checkRangeAsPath(rest); err != nil {
		return err
	}
	authority, _, _ := strings.Cut(rest, "/")
	host, port := hostname.SplitPort(authority)
	inBrackets := strings.HasPrefix(host, "[") && strings.HasSuffix(host, "]")
	switch {
	case strings.Contains(authority, "@"):
		return errors.New("a URL with a user name never matches; write the credentials elsewhere, because an entry cannot require them")
	case strings.Contains(host, ":") && !inBrackets:
		return errors.New(`the host has more than one colon; write an IPv6 address in brackets, like "[2001:db8::1]:8443"`)
	}
	if err := p.parsePort(port); err != nil {
		return err
	}
	if err := p.parseHost(host, hasScheme || port != ""); err != nil {
		before, after := p.text[:len(p.text)-len(rest)], rest[len(host):]
		return inWholeEntry(err, before, after)
	}
	return p.parsePath(rest[len(authority):])
}

// parsePort reads a port with its colon, or nothing.
func (p *parser) parsePort(port string) error {
	if port == "" {
		return nil
	}
	p.AnyPort = port == ":*"
	if p.AnyPort {
		return nil
	}
	number, ok := hostname.ParsePort(port[len(":"):])
	if !ok {
		return errors.New("the port is not a number from 1 to 65535; write each port in an entry of its own")
	}
	p.Port = number
	return nil
}

// parseHost reads the host. Qualified means that a scheme or a port stands beside it.
func (p *parser) parseHost(host string, qualified bool) error {
	standsAlone := !qualified && !p.Deny
	onlyStars := host == "*" || host == "**"
	switch {
	case onlyStars && standsAlone:
		return &hostname.Mistake{Problem: "to allow any host, an entry must name the scheme", Fix: "https://**"}
	case host == "*":
		return &hostname.Mistake{Problem: `a lone "*" is not a glob, and any host is "**"`, Fix: "**"}
	case len(host) > 1 && host[0] == '.':
		return &dotMistake{after: host}
	}
	if err := CheckTypography(host); err != nil {
		return err
	}
	parse := hostglob.ParseAllow
	if p.Deny {
		parse = hostglob.ParseVeto
	}
	g, err := parse(host)
	// A deny entry reads an app's host as the internet does, if it can. An allow entry never does.
	asInternetHost := p.Deny && err == nil
	if p.App && !asInternetHost && !strings.ContainsAny(host, "*[") {
		return p.setAppHost(host)
	}
	if err != nil {
		return err
	}
	return p.setGlob(g, host, qualified)
}

func (p *parser) setAppHost(host string) error {
	key := star.Lower(host)
	if !hostname.IsName(key) {
		return errors.New(`an app's host is compared as it is written; write it in ASCII letters, digits, "-", "_" and "."`)
	}
	p.SetHost(hostglob.Glob{Key: key, Scope: hostindex.Self})
	return nil
}

// setGlob refuses the globs that the builder takes and a list does not.
func (p *parser) setGlob(g hostglob.Glob, written string, qualified bool) error {
	literal := g.Scope == hostindex.Self
	numberAndStar := g.AnySuffix && len(g.Labels) == 1 && IsNumber(g.Labels[0])
	oneWord := literal && !strings.Contains(g.Key, ".") && g.Key != "localhost"
	switch {
	case g.Range.IsValid() && p.App && !p.Deny:
		return errors.New("the host of an app URL cannot be a range of addresses; write each host in full")
	case g.Range.IsValid():
		p.SetRange(g.Range)
		return nil
	case literal && hostname.IsAddress(g.Key):
		return p.setAddress(written)
	case numberAndStar:
		return errors.New(`this could mean a name under any suffix, or a range of addresses; write each domain in full, or the range with a "/"`)
	case g.AnySuffix && !p.Deny:
		return errors.New("strangers can register a name that fits this star; write each domain in full")
	case oneWord && !qualified:
		return p.wordAlone(written)
	}
	p.SetHost(g)
	return nil
}

func (p *parser) setAddress(written string) error {
	addr, err := parseAddr(written)
	if err != nil || addr.Zone() != "" {
		return errors.New("the address is not in its plain form; write it in ASCII digits, with no zone, and IPv6 in one pair of brackets")
	}
	p.SetRange(netip.PrefixFrom(addr, addr.BitLen()))
	return nil
}

func (p *parser) wordAlone(word string) error {
	switch {
	case !strings.ContainsFunc(word, unicode.IsLetter):
		return ErrBullet
	case IsDenyHeading(word):
		return errDenyHeading
	}
	fix := "https://" + word
	if p.Deny {
		fix = word + ":*"
	}
	return &hostname.Mistake{Problem: "a single word could be a keyword of another tool, so a host with no dot needs a scheme or a port", Fix: fix}
}
