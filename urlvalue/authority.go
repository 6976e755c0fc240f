package urlvalue

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// splitAuthority finds the user name, host and port in u.Text[start:end].
func splitAuthority(u *parsed.URL, start, end int) (found partClasses, f fault.Fault) {
	host := u.Text[start:end]
	if i := strings.LastIndexByte(host, '@'); i >= 0 {
		user := host[:i]
		switch {
		case strings.Contains(user, ":"):
			return found, fault.Password
		case strings.Contains(user, "@"):
			return found, fault.MultipleAt
		}
		u.Flags |= parsed.HasUser
		found.user = classesIn(user)
		host, start = host[i+1:], start+i+1
	}
	if strings.HasPrefix(host, "[") && !strings.Contains(host, "]") {
		return found, fault.BadIPv6
	}
	host, port := hostname.SplitPort(host)
	if port != "" {
		if f = readPort(u, port[len(":"):]); f != fault.None {
			return found, f
		}
	}
	u.HostStart, u.HostEnd = uint32(start), uint32(start+len(host))
	if host != "" {
		found.host = unchecked | classesIn(host)
	}
	return found, fault.None
}

func readPort(u *parsed.URL, digits string) fault.Fault {
	if digits != "" {
		port, ok := hostname.ParsePort(digits)
		if !ok {
			return fault.BadPort
		}
		if port != u.Port {
			u.Port = port
			u.Flags |= parsed.OwnPort
		}
	}
	if !u.Is(parsed.OwnPort) || digits[0] == '0' {
		u.Flags |= parsed.NonCanonical
	}
	return fault.None
}

// checkHostless checks a URL that names no host, or that needs none.
func checkHostless(u *parsed.URL) fault.Fault {
	userOrPort := u.Is(parsed.HasUser) || u.PathStart > u.HostEnd
	switch {
	case u.Is(parsed.Inherited):
		return fault.None
	case u.Scheme == scheme.File:
		// Browsers resolve "file:a" against a file: page, and others do not.
		if userOrPort || !u.Is(parsed.Slashes) && !strings.HasPrefix(u.WrittenPath(), "/") {
			return fault.BadFile
		}
		if !u.Is(parsed.Slashes) {
			u.Flags |= parsed.Slashes | parsed.NonCanonical
		}
	case userOrPort || u.Scheme.Has(scheme.Authority) && !u.Is(parsed.App):
		return fault.MissingHost
	}
	return fault.None
}
