package main

import (
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
)

// A tool is one that convert knows. docs/other-tools.md explains each.
type tool struct {
	syntax allowlist.Syntax

	// warning says what an allow entry allows here and not in the tool, or returns "".
	warning func(*convertedEntry) string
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
		deadInOAuth2Proxy,
	},
	"kratos": {
		allowlist.Syntax{Star: allowlist.Subdomains, Paths: allowlist.PathPrefixes},
		deadInKratos,
	},
	"smokescreen": {
		allowlist.Syntax{Hosts: true, Star: allowlist.Subdomains, HTTP: true, AnyPort: true},
		deadInSmokescreen,
	},
}

const toolNames = "squid, domains, oauth2-proxy, kratos or smokescreen"

// aliveHere ends the warning for an entry that never matches in the other tool.
const aliveHere = ", but here the entry allows URLs"

const takesHostsOnly = "the tool takes hosts, and never matches an entry with a scheme or a path" + aliveHere

func deadInSquid(e *convertedEntry) string {
	switch {
	case !e.fillsLine:
		return "Squid reads a whole line as one name, so it matches no host of this line" + aliveHere
	case strings.Contains(e.written, "*"):
		return "Squid reads a star as part of the name" + aliveHere
	case e.isURL():
		return takesHostsOnly
	case e.isRange():
		return "Squid never matches a range in a dstdomain file" + aliveHere
	case e.hasPort():
		return "Squid reads a port as part of the name" + aliveHere
	case !e.isSpelledAsSent():
		return fmt.Sprintf("Squid compares hosts as text, and never matches this spelling of %q", e.hostAsSent()) + aliveHere
	}
	return ""
}

func deadInOAuth2Proxy(e *convertedEntry) string {
	switch {
	case e.isURL():
		return takesHostsOnly
	case e.isRange():
		return "oauth2-proxy never matches a range" + aliveHere
	case e.hasInnerStar():
		return `oauth2-proxy reads a star as part of the name, unless it is a leading "*."` + aliveHere
	}
	return ""
}

// deadInSmokescreen names Gitea where that differs, since Gitea's settings are converted in the same way.
func deadInSmokescreen(e *convertedEntry) string {
	switch {
	case e.isURL():
		return takesHostsOnly
	case e.hasPort():
		return "Smokescreen refuses a port, and Gitea never matches one" + aliveHere
	case e.isRange():
		return "Smokescreen, unlike Gitea, refuses a range" + aliveHere
	case e.hasInnerStar():
		return `Smokescreen, unlike Gitea, refuses a star that is not a leading "*."` + aliveHere
	}
	return ""
}

func deadInKratos(e *convertedEntry) string {
	schemeName, afterScheme, hasSlashes := strings.Cut(e.written, "://")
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
	isWord := e.Place == entry.OnHost && !strings.ContainsAny(e.written, ".*")
	switch {
	case isWord && e.coversPublicSuffix(): // as "app:443" does
		return "this allows every domain that ends in ." + e.Host.Key
	case isWord && !e.aloneOnLine:
		return "this word may be a remark or a column of a table, but here it is an allowed host"
	}
	return ""
}
