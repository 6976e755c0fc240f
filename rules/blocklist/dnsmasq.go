package blocklist

import (
	"errors"
	"fmt"
	"net/netip"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// A precedence orders the rules on one domain as dnsmasq does: the highest decides. It matters only
// where "server=/a.example/#" is one of those rules.
type precedence uint8

const (
	noSuchName precedence = iota // "address=/a.example/", and each line that dnsmasq cannot read
	handedBack                   // "server=/a.example/#"
	answered                     // "address=/a.example/0.0.0.0", and a line of a hosts file

	// starred is added for "/*.a.example/", which is more specific than "/a.example/".
	starred
)

// on returns the precedence of a line on one of its domains, as that is written.
func (p precedence) on(domain string) precedence {
	if strings.HasPrefix(domain, "*.") {
		return p + starred
	}
	return p
}

func (p precedence) handsBack() bool { return p == handedBack || p == handedBack+starred }

// isPlainSpelling reports whether a domain is written as its key, in ASCII or in Unicode. dnsmasq may
// read another spelling as another domain: to us "%61.example" is a.example, and to dnsmasq it is not.
func isPlainSpelling(domain, key string) bool {
	name, hasStar := strings.CutPrefix(domain, "*.")
	if !hasStar {
		name = strings.TrimPrefix(name, ".")
	}
	name = strings.TrimSuffix(name, ".")
	name = star.Lower(name)
	return name == key || name == hostname.Unicode(key)
}

// explainSpelling says why a domain that is not spelled plainly is no exception, and what to write.
func explainSpelling(domain, key string) string {
	plain := key
	if strings.HasPrefix(domain, "*.") { // without the star, the advice would unblock the domain itself too
		plain = "*." + key
	}
	return fmt.Sprintf("because dnsmasq may read this spelling as another domain; to unblock, write %q", plain)
}

// parseDnsmasqLine returns the domains of a line that keeps them from being resolved, or that
// hands them back to the usual servers, which makes it an exception.
func parseDnsmasqLine(text string) (domains []string, p precedence, err error) {
	fields := strings.Split(text, "/")
	if len(fields) < 3 {
		return nil, p, errors.New(`the domain has no closing "/"`)
	}
	option, domains, target := fields[0], fields[1:len(fields)-1], fields[len(fields)-1]
	addr, _ := netip.ParseAddr(target)
	answersLoopback := option == "address=" && addr.IsLoopback() // with "server=", that is a resolver
	switch {
	case target == "":
		return domains, noSuchName, nil
	case option == "server=" && target == "#":
		return domains, handedBack, nil
	case target == "#", addr.IsUnspecified(), answersLoopback:
		return domains, answered, nil
	}
	return nil, p, errors.New("this sends the domain elsewhere, and does not block it")
}
