package main

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// A tool is one that convert knows. docs/other-tools.md explains each.
type tool struct {
	syntax allowlist.Syntax

	// whyDead says why the tool never matches an allow entry, or returns "". Such an entry
	// allows URLs once we read it. Converted is what we make of it.
	whyDead func(written notation.Piece, converted *entry.Entry) string
}

var tools = map[string]tool{
	"squid": {
		allowlist.Syntax{Hosts: true, Dot: allowlist.DomainAndSubdomains, HTTP: true, AnyPort: true},
		deadInSquid,
	},
	"domains": {
		allowlist.Syntax{Hosts: true, Name: allowlist.DomainAndSubdomains, Star: allowlist.Subdomains, HTTP: true},
		func(notation.Piece, *entry.Entry) string { return "" }, // many tools read such lists, each in its own way
	},
	"oauth2-proxy": {
		allowlist.Syntax{Hosts: true, Dot: allowlist.DomainAndSubdomains, Star: allowlist.DomainAndSubdomains, HTTP: true},
		deadAmongHosts,
	},
	"kratos": {
		allowlist.Syntax{Star: allowlist.Subdomains, Paths: allowlist.PathPrefixes},
		deadInKratos,
	},
	"smokescreen": {
		allowlist.Syntax{Hosts: true, Star: allowlist.Subdomains, HTTP: true, AnyPort: true},
		deadAmongHosts,
	},
}

const toolNames = "squid, domains, oauth2-proxy, kratos or smokescreen"

func deadAmongHosts(written notation.Piece, converted *entry.Entry) string {
	if !converted.NamesHost() || notation.HasSchemeOrPath(written.Text) {
		return "the tool takes hosts, and never matches an entry with a scheme or a path"
	}
	return ""
}

func deadInSquid(written notation.Piece, converted *entry.Entry) string {
	switch {
	case written.Joint != notation.StartOfLine:
		return "Squid reads only the first name on a line"
	case strings.Contains(written.Text, "*"):
		return "Squid reads a star as part of the name"
	}
	return deadAmongHosts(written, converted)
}

func deadInKratos(written notation.Piece, converted *entry.Entry) string {
	schemeName, afterScheme, hasSlashes := strings.Cut(written.Text, "://")
	starsElsewhere := schemeName + strings.TrimPrefix(afterScheme, "*")
	switch {
	case converted.NamesHost() && !hasSlashes:
		return "Kratos never matches an entry with no scheme"
	case strings.Contains(starsElsewhere, "*"):
		return "to Kratos, a star is a wildcard only as the first character of the host"
	case converted.Scope != hostindex.Self && hostname.IsSuffix(converted.Host.Key):
		return "Kratos ignores a star before a public suffix"
	}
	return ""
}
