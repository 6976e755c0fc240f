package redact

import (
	"net/netip"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// An error ends up in logs, and a secret may be anywhere in a URL but its scheme, host and port: a
// chat webhook keeps one in its path. Text that is no URL may be anything, such as a connection
// string. So the functions here show what is known to be harmless, and leave out all the rest.

// Omitted stands for text that an error leaves out.
const Omitted = "…"

const (
	asciiSpace = " \t\n\f\r"
	slashes    = `/\`     // browsers take a backslash for a slash
	dropped    = "\t\n\r" // browsers drop these, so "/\t/host" has a host
)

// InError returns what an error may show of a URL: its scheme, host and port, or a path on this site.
// ParsedAs is the scheme that the parser found, or nil if the URL is malformed.
func InError(text string, parsedAs *scheme.Scheme) string {
	wellFormed := parsedAs.Name() != "" // "ann:secret@example.com" is well formed only as a URL of an unknown scheme
	name, afterScheme := cutScheme(strings.TrimLeft(text, asciiSpace))
	afterSlashes := strings.TrimLeft(afterScheme, slashes+dropped)
	lead := strings.TrimSuffix(afterScheme, afterSlashes)
	slashCount := strings.Count(lead, "/") + strings.Count(lead, `\`)
	_, isBuiltIn := scheme.Lookup(name)
	isCustom := wellFormed && strings.EqualFold(name, parsedAs.Name())
	switch {
	case slashCount == 2:
		return cut(strings.TrimSuffix(text, afterSlashes) + fromAuthority(afterSlashes, wellFormed))
	case slashCount == 1 && name == "":
		return cut(pathOnThisSite(text, wellFormed))
	case isBuiltIn || isCustom:
		return cut(name + ":" + omit(afterScheme))
	}
	return omit(text)
}

// HostInError is [InError] for text that should be a host and a port alone.
func HostInError(text string) string {
	if strings.Contains(text, "://") {
		return InError(text, nil)
	}
	return cut(fromAuthority(text, false))
}

// WithoutPath returns an entry of an allow list without its path. "line N: " may stand before the entry.
func WithoutPath(entry string) string {
	words := strings.Split(entry, " ")
	if _, err := netip.ParsePrefix(words[len(words)-1]); err == nil {
		return entry // the slash of a range starts no path
	}
	schemeEnd := 0
	if before, _, _ := strings.Cut(entry, "/"); strings.HasSuffix(before, ":") && strings.HasPrefix(entry[len(before):], "//") {
		schemeEnd = len(before) + len("//")
	}
	host, path, hasPath := strings.Cut(entry[schemeEnd:], "/")
	if !hasPath {
		return entry
	}
	return entry[:schemeEnd] + host + "/" + omit(path)
}

// omit returns what stands for a text that is left out.
func omit(text string) string {
	if text == "" {
		return ""
	}
	return Omitted
}

// cutScheme splits text after its scheme. If it has none, the name is "" and the rest is all of the text.
func cutScheme(text string) (name, rest string) {
	name, rest, hasColon := strings.Cut(text, ":")
	isName := name != "" && strings.Trim(name, percent.Unreserved+"+") == ""
	if !hasColon || !isName {
		return "", text
	}
	return name, rest
}

// pathOnThisSite returns a path without any password in it, and without its query and fragment.
func pathOnThisSite(text string, wellFormed bool) string {
	text = hide(text, wellFormed) // first, since a password may hold a "?"
	text, _, hasFragment := strings.Cut(text, "#")
	text, _, hasQuery := strings.Cut(text, "?")
	if hasQuery {
		text += "?" + mask
	}
	if hasFragment {
		text += "#" + mask
	}
	return text
}

// fromAuthority returns what an error may show of a text that starts with an authority.
func fromAuthority(text string, wellFormed bool) string {
	authority, rest := text, ""
	if end := strings.IndexAny(text, slashes+"?#"); end >= 0 {
		authority, rest = text[:end], text[end:]
	}
	if mayCutCredentials(authority, rest, wellFormed) {
		return Omitted
	}

	credentials, hostport := "", authority
	if at := strings.LastIndexByte(authority, '@'); at >= 0 {
		credentials, hostport = maskCredentials(authority[:at])+"@", authority[at+1:]
	}
	foreign := afterHostAndPort(hostport)
	switch {
	case foreign != "":
		return credentials + strings.TrimSuffix(hostport, foreign) + Omitted
	case rest == "":
		return credentials + hostport
	}
	return credentials + hostport + "/" + omit(strings.TrimPrefix(rest, "/"))
}

// mayCutCredentials reports whether the authority may be the start of credentials that hold a delimiter.
// In "ann:1#b@example.com", nobody can tell those from a host and a port.
func mayCutCredentials(authority, rest string, wellFormed bool) bool {
	afterIPv6 := authority[strings.LastIndexByte(authority, ']')+1:]
	portMayBePassword := strings.Contains(afterIPv6, ":") && !strings.HasPrefix(rest, "/")
	endIsInDoubt := !wellFormed || strings.HasPrefix(rest, `\`) || portMayBePassword
	return endIsInDoubt && strings.Contains(rest, "@")
}

// maskCredentials masks a password, or a user name that stands alone and so may be a token.
func maskCredentials(userinfo string) string {
	user, _, hasPassword := strings.Cut(userinfo, ":")
	switch {
	case userinfo == "":
		return ""
	case hasPassword && afterName(user) == "":
		return user + ":" + mask
	}
	return mask
}

// afterHostAndPort returns the end of an authority, from the first character that belongs to no host
// or port. For "db;password=x" that is ";password=x".
func afterHostAndPort(hostport string) string {
	rest := afterName(hostport)
	if inside, isIPv6 := strings.CutPrefix(hostport, "["); isIPv6 {
		rest = strings.TrimLeft(inside, percent.Unreserved+":%")
		rest = strings.TrimPrefix(rest, "]")
	}
	port, hasPort := strings.CutPrefix(rest, ":")
	isNumber := strings.Trim(port, "0123456789") == ""
	if hasPort && isNumber {
		return ""
	}
	return rest
}

// afterName returns text without the name at its start. A name may have percent-escapes.
func afterName(text string) string {
	name, _, _ := strings.Cut(text, ":")
	if strings.TrimLeftFunc(percent.Decode(name), isInName) == "" {
		return text[len(name):]
	}
	return strings.TrimLeftFunc(text, isInName)
}

func isInName(r rune) bool {
	return strings.ContainsRune("-._*", r) || unicode.In(r, unicode.Letter, unicode.Mark, unicode.Number, unicode.So)
}
