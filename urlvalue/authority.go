package urlvalue

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// scanAuthority reads the authority that starts at u.Text[start], and returns where it ends.
func scanAuthority(u *parsed.URL, start int) (end int, found partClasses, f fault.Fault) {
	u.Flags |= parsed.Slashes
	n, isPlainName := hostname.Scan(u.Text[start:])
	end = start + n
	isOnlyPlainName := isPlainName && segmentEndsAt(u.Text, end)
	if isOnlyPlainName { // Fast path: most authorities are a lower-case name, with no user name or port.
		u.HostStart, u.HostEnd = uint32(start), uint32(end)
		return end, found, fault.None
	}
	// Fast path: most of the others are such a name and a port.
	if digits := portAt(u.Text, end); isPlainName && digits != "" {
		u.HostStart, u.HostEnd = uint32(start), uint32(end)
		return end + len(":") + len(digits), found, readPort(u, digits)
	}
	for !segmentEndsAt(u.Text, end) {
		end++
	}
	found, f = splitAuthority(u, start, end)
	return end, found, f
}

// portAt returns the digits after a colon at text[i], if they end the authority. Otherwise it returns "",
// as for "ann:1@example.com", where they are a password.
func portAt(text string, i int) (digits string) {
	rest, hasColon := strings.CutPrefix(text[i:], ":")
	if !hasColon { // Fast path: a name has taken all its digits, so none would be found below.
		return ""
	}
	n := 0
	for n < len(rest) && '0' <= rest[n] && rest[n] <= '9' {
		n++
	}
	if !segmentEndsAt(rest, n) {
		return ""
	}
	return rest[:n]
}

// splitAuthority finds the user name, host and port in u.Text[start:end].
func splitAuthority(u *parsed.URL, start, end int) (found partClasses, f fault.Fault) {
	hostStart := start
	atSign := strings.LastIndexByte(u.Text[start:end], '@')
	if atSign >= 0 {
		user := u.Text[start : start+atSign]
		switch {
		case strings.Contains(user, ":"):
			return found, fault.Password
		case strings.Contains(user, "@"): // parsers disagree on which "@" the host follows
			return found, fault.MultipleAt
		}
		u.Flags |= parsed.HasUser
		found.user = classesIn(user)
		hostStart += len(user) + len("@")
	}

	hostAndPort := u.Text[hostStart:end]
	hasOpenBracket := strings.HasPrefix(hostAndPort, "[") && !strings.Contains(hostAndPort, "]")
	if hasOpenBracket {
		return found, fault.BadIPv6 // or the end of "[::a" would be reported as a bad port
	}
	host, port := hostname.SplitPort(hostAndPort)
	if digits, hasColon := strings.CutPrefix(port, ":"); hasColon {
		if f = readPort(u, digits); f != fault.None {
			return found, f
		}
	}
	u.HostStart, u.HostEnd = uint32(hostStart), uint32(hostStart+len(host))
	if host != "" {
		found.host = unchecked | classesIn(host)
	}
	return found, fault.None
}

// readPort reads what follows the colon after a host. u.Port holds the default port until then.
func readPort(u *parsed.URL, digits string) fault.Fault {
	if digits == "" {
		u.Flags |= parsed.NonCanonical // "example.com:" has the default port
		return fault.None
	}
	port, ok := hostname.ParsePort(digits)
	if !ok {
		return fault.BadPort
	}
	if port == u.Port {
		u.Flags |= parsed.NonCanonical // the canonical text leaves the default port out
		return fault.None
	}
	u.Port = port
	u.Flags |= parsed.OwnPort
	if digits[0] == '0' {
		u.Flags |= parsed.NonCanonical // the canonical text has no leading zeros
	}
	return fault.None
}

// checkFile checks the authority of a file: URL, and reads "file:/a" as "file:///a".
func checkFile(u *parsed.URL) fault.Fault {
	if hasUserOrPort(u) {
		return fault.BadFile
	}
	if u.Is(parsed.Slashes) {
		return fault.None
	}
	if !strings.HasPrefix(u.WrittenPath(), "/") {
		return fault.BadFile // browsers resolve "file:a" against a file: page, and other programs do not
	}
	u.Flags |= parsed.Slashes | parsed.NonCanonical
	return fault.None
}

// checkHostless checks a URL that names no host. Browsers find a host in "https:a" and
// "https:///a", where RFC 3986 finds a path.
func checkHostless(u *parsed.URL) fault.Fault {
	needsHost := u.Scheme.Has(scheme.Authority) && !u.Is(parsed.App)
	if needsHost || hasUserOrPort(u) {
		return fault.MissingHost
	}
	return fault.None
}

func hasUserOrPort(u *parsed.URL) bool {
	hasPort := u.PathStart > u.HostEnd
	return u.Is(parsed.HasUser) || hasPort
}

// normalizeHost checks p.Host and makes it canonical.
func (c *Context) normalizeHost(u *parsed.URL, p *parsed.Parts) fault.Fault {
	parse := hostname.Parse
	if u.Is(parsed.App) {
		parse = hostname.ParseOpaque
	}
	host, f := parse(p.Host)
	if f != fault.None {
		return f
	}
	if c.Mode == User {
		host.Corners &^= fault.MappedHost.Corner() // keyboards for Chinese and Japanese type "。" for a dot
	}
	u.Corners |= host.Corners
	if host.Address {
		u.Flags |= parsed.Address
	}
	p.Host = host.Text
	if u.Scheme == scheme.File && host.Text == "localhost" {
		p.Host = "" // to a browser, file://localhost/a is file:///a
	}
	return fault.None
}
