package allowlist

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// parseAddr reads an address, which may stand in one pair of brackets.
func parseAddr(text string) (netip.Addr, error) {
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		text = text[1 : len(text)-1]
	}
	return netip.ParseAddr(text)
}

// cutRange reads "10.0.0.0/8" as an address and a length, in brackets or not.
func cutRange(text string) (addr netip.Addr, length string, ok bool) {
	host, length, found := strings.Cut(text, "/")
	if !found || length == "" || strings.Trim(length, "0123456789") != "" {
		return addr, "", false
	}
	addr, err := parseAddr(host)
	return addr, length, err == nil
}

func (e *entry) parseRange(body string) (isRange bool, err error) {
	addr, length, isRange := cutRange(body)
	if !isRange {
		return false, nil
	}
	prefix, err := netip.ParsePrefix(addr.String() + "/" + length)
	switch {
	case err != nil:
		return true, fmt.Errorf("this is no range; write a length up to %d and no zone, or a scheme before an address with a path", addr.BitLen())
	case prefix != prefix.Masked():
		return true, fmt.Errorf(`this is one address, or the range around it; write "%s%v/%d" for the one, and start a range at its first address`, e.mark(), addr, addr.BitLen())
	}
	if e.anyPort = true; !e.deny {
		e.schemes = [2]string{"https", "http"}
	}
	e.setRange(prefix)
	return true, nil
}

func (e *entry) setRange(prefix netip.Prefix) {
	if e.deny {
		prefix = iprange.Unmap(prefix)
	}
	e.place, e.host = onRange, hostglob.Glob{Range: prefix}
}

// parseAuthorityAndPath reads rest, with which the entry's text ends.
func (e *entry) parseAuthorityAndPath(text, rest string, hasScheme bool) error {
	authority, _, _ := strings.Cut(rest, "/")
	host, port := hostname.SplitPort(authority)
	if addr, length, ok := cutRange(rest); ok {
		if _, err := netip.ParsePrefix(addr.String() + "/" + length); err == nil {
			return errors.New("this is a range, which takes no scheme, or an address with a path; write each address, and its port before such a path")
		}
	}
	switch {
	case strings.Contains(authority, "@"):
		return errors.New("a URL with a user name never matches; write credentials elsewhere, since no entry can ask for them")
	case strings.Contains(host, ":") && (host[0] != '[' || !strings.HasSuffix(host, "]")):
		return errors.New(`a colon follows the host only once; write an IPv6 address in brackets, like "[2001:db8::1]:8443"`)
	case port == ":*":
		e.anyPort = true
	case port != "":
		var ok bool
		if e.port, ok = hostname.ParsePort(port[1:]); !ok {
			return errors.New("the port is not a number from 1 to 65535; write each port in an entry of its own")
		}
		e.anyPort = false
	}
	if err := e.parseHost(host, hasScheme || port != ""); err != nil {
		if known, ok := errors.AsType[*hostname.Mistake](err); ok { // the fix is of the host, and advice is of the whole entry
			known.Fix = text[:len(text)-len(rest)] + known.Fix + rest[len(host):]
		}
		return err
	}
	return e.parsePath(rest[len(authority):])
}

// parseHost reads the host. Qualified means that a scheme or a port stands beside it.
func (e *entry) parseHost(host string, qualified bool) (err error) {
	switch {
	case host == "*" && (qualified || e.deny):
		return &hostname.Mistake{Problem: `a lone "*" is not a glob, and any host is "**"`, Fix: "**"}
	case (host == "*" || host == "**") && !qualified && !e.deny:
		return &hostname.Mistake{Problem: "any host is written with its scheme", Fix: "https://**"}
	case len(host) > 1 && host[0] == '.':
		return &hostname.Mistake{Problem: "tools disagree on whether a leading dot takes in the domain itself, and this does not", Fix: "*.**" + host}
	case e.deny:
		e.host, err = hostglob.ParseVeto(host)
	default:
		e.host, err = hostglob.ParseAllow(host)
	}
	if e.app && (!e.deny || err != nil) && !strings.ContainsAny(host, "*[") {
		if e.host, e.scope = (hostglob.Glob{Key: star.Lower(host), Scope: hostindex.Self}), hostindex.Self; !hostname.IsName(e.host.Key) {
			return errors.New(`an app's host is compared as it is written; write it in ASCII letters, digits, "-", "_" and "."`)
		}
		return nil
	}
	if err != nil {
		return err
	}
	return e.checkHost(host, qualified)
}

// checkHost refuses the globs that the builder takes and a list does not, and widens those of a deny entry.
func (e *entry) checkHost(written string, qualified bool) error {
	g := &e.host
	switch literal := g.Scope == hostindex.Self; {
	case g.Range.IsValid() && e.app && !e.deny:
		return errors.New("an app's host is no address; write each host in full")
	case g.Range.IsValid():
		e.setRange(g.Range)
	case literal && hostname.IsAddress(g.Key):
		addr, err := parseAddr(written)
		if err != nil || addr.Zone() != "" {
			return errors.New("the address is not in its plain form; write it in ASCII digits, with no zone, and IPv6 in one pair of brackets")
		}
		e.setRange(netip.PrefixFrom(addr, addr.BitLen()))
	case g.AnySuffix && len(g.Labels) == 1 && strings.Trim(g.Labels[0], "0123456789") == "" && g.Labels[0] != "":
		return errors.New(`this is a name under any suffix, or a range of addresses; write each domain in full, or the range with a "/"`)
	case g.AnySuffix && !e.deny:
		return errors.New("strangers can register a name that fits this star; write each domain in full")
	case literal && !qualified && !strings.Contains(g.Key, ".") && g.Key != "localhost":
		fix := "https://" + written
		if e.deny {
			fix = written + ":*"
		}
		return &hostname.Mistake{Problem: "a word alone is a keyword in other tools, and here only a host", Fix: fix}
	case e.deny && g.Scope == hostindex.Child:
		g.Scope |= hostindex.Deeper
	case e.deny && g.Labels != nil && g.Labels[0] == star.Any:
		g.Labels = slices.Insert(g.Labels, 1, star.AnySegments)
	}
	e.scope = g.Scope
	return nil
}
