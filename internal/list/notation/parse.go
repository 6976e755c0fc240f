// Package notation reads the text of an allow list into entries. docs/allow-lists.md has the grammar.
//
// It takes any text. What could mean two things is an error that names the cause, and advice
// in an error is never wider than what was written. It knows nothing of how entries are found.
package notation

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
)

// A parser fills in one entry.
type parser struct {
	entry.Entry
	text string // all of the entry, for advice
}

// Parse reads one entry.
func Parse(text string) (entry.Entry, error) {
	p := parser{text: text}
	if err := p.parse(); err != nil {
		return entry.Entry{}, withoutBadAdvice(err)
	}
	return p.Entry, nil
}

// Reparse reads an entry that a list holds. That has been read before, so there is no error.
func Reparse(text string) entry.Entry {
	e, _ := Parse(text)
	return e
}

func (p *parser) parse() error {
	body, deny := strings.CutPrefix(p.text, "!")
	if err := checkText(body, deny); err != nil {
		return err
	}
	p.Deny = deny
	p.AnyPort = deny
	if body[0] == '/' {
		return p.parsePathAlone(body, entry.OnSite)
	}
	if isRange, err := p.parseRange(body); isRange {
		return err
	}
	if name, rest, hasScheme := cutScheme(body); hasScheme {
		return p.parseURL(star.Lower(name), rest)
	}
	if !deny {
		p.Schemes[0] = "https"
	}
	return p.parseAuthorityAndPath(body, false)
}

var errRecipients = errors.New("host rules do not look at the recipients of a mailto: URL, so a list cannot limit them; write code that gives the domain of each address to urlclassifier.CheckHost")

// parseURL reads an entry that names a scheme. Rest follows the colon.
func (p *parser) parseURL(name, rest string) error {
	web, err := p.setScheme(name, rest)
	if err != nil {
		return err
	}
	afterSlashes, hasSlashes := strings.CutPrefix(rest, "//")
	hasHost := hasSlashes && afterSlashes != "" && afterSlashes[0] != '/'
	switch {
	case p.App && !hasSlashes && IsDenyHeading(name): // an app of that name is written with "//"
		return errDenyHeading
	case rest == "" && web && !p.Deny:
		return fmt.Errorf(`this names no host; write the hosts, or "%s://**" for any host`, name)
	case !hasSlashes && !web && looksLikeHost(name):
		return fmt.Errorf(`this could mean a host with an empty port, or an app's scheme; write the host without the colon, or "%s%s://" before an app's host or path`, p.Mark(), name)
	case rest == "":
		p.Place = entry.Anywhere
		p.AnyPort = true
		return nil
	case name == "data":
		return p.parseMediaType(rest)
	case name == "mailto":
		return errRecipients
	case !web && !p.App:
		return fmt.Errorf("a list cannot limit what follows %q; write a policy with the builder for that", name+":")
	case hasHost:
		return p.parseAuthorityAndPath(afterSlashes, true)
	case web || rest == "//":
		return fmt.Errorf(`the scheme needs two slashes and then a host; write it like "%s%s://example.com"`, p.Mark(), name)
	case rest[0] != '/':
		return errors.New(`the text after the colon is not a port, a host or a path; write digits, "//" and a host, or a path from "/"`)
	}
	return p.parsePathAlone(afterSlashes, entry.Hostless)
}

func (p *parser) parseMediaType(text string) (err error) {
	p.Place = entry.InData
	p.AnyPort = true
	p.Rest = text
	if strings.HasSuffix(strings.ToLower(text), ";base64") {
		return errors.New(`";base64" is not part of the media type, and an entry covers both encodings; write the type alone`)
	}
	p.Media, err = mediatype.ParseRange(text)
	if err != nil {
		return err
	}
	if strings.Count(text, "*") != strings.Count(p.Media.Essence, "*") {
		return errors.New("a parameter of a media type cannot have a star; write its value in full")
	}
	return nil
}
