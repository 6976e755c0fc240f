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

	// warning says what an allow entry allows here and not in the tool, or returns "".
	warning func(*convertedEntry) string
}

// A convertedEntry is what we make of one entry of a file.
type convertedEntry struct {
	entry.Entry
	written     notation.Piece
	aloneOnLine bool
}

var tools = map[string]tool{
	"squid": {
		allowlist.Syntax{Hosts: true, Dot: allowlist.DomainAndSubdomains, HTTP: true, AnyPort: true},
		deadInSquid,
	},
	"domains": {
		allowlist.Syntax{Hosts: true, Name: allowlist.DomainAndSubdomains, Star: allowlist.Subdomains, HTTP: true},
		misreadInPlainLists,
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

// aliveHere ends the warning for an entry that never matches in the other tool.
const aliveHere = ", but here the entry allows URLs"

func deadAmongHosts(e *convertedEntry) string {
	if !e.NamesHost() || notation.HasSchemeOrPath(e.written.Text) {
		return "the tool takes hosts, and never matches an entry with a scheme or a path" + aliveHere
	}
	return ""
}

func deadInSquid(e *convertedEntry) string {
	switch {
	case e.written.Joint != notation.StartOfLine:
		return "Squid reads only the first name on each line of a dstdomain file" + aliveHere
	case strings.Contains(e.written.Text, "*"):
		return "Squid reads a star as part of the name" + aliveHere
	}
	return deadAmongHosts(e)
}

func deadInKratos(e *convertedEntry) string {
	schemeName, afterScheme, hasSlashes := strings.Cut(e.written.Text, "://")
	starsElsewhere := schemeName + strings.TrimPrefix(afterScheme, "*")
	startsWithHostOrPath := e.NamesHost() || e.Place == entry.OnSite
	switch {
	case startsWithHostOrPath && !hasSlashes:
		return "Kratos never matches an entry with no scheme" + aliveHere
	case strings.Contains(starsElsewhere, "*"):
		return "to Kratos, a star is a wildcard only as the first character of the host" + aliveHere
	case e.coversPublicSuffix():
		return "Kratos ignores a star before a public suffix" + aliveHere
	}
	return ""
}

// misreadInPlainLists is for single words. Many tools read such lists, so no entry is known to be dead.
func misreadInPlainLists(e *convertedEntry) string {
	isWord := e.Place == entry.OnHost && !strings.ContainsAny(e.written.Text, ".*")
	switch {
	case isWord && e.coversPublicSuffix(): // as "app:443" does
		return "this allows every domain that ends in ." + e.Host.Key
	case isWord && !e.aloneOnLine:
		return "this word may be a remark or a column of a table, but here it is an allowed host"
	}
	return ""
}

func (e *convertedEntry) coversPublicSuffix() bool {
	return e.Scope != hostindex.Self && hostname.IsSuffix(e.Host.Key)
}
