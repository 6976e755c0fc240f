package authority

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
	"github.com/urlclassifier/urlclassifier/internal/match/spelling"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Classifier decides by the authority alone. It is immutable and safe for
// concurrent use. A URL with no authority, such as "javascript:x", does not match.
type Classifier struct {
	built bool

	hosts       hostglob.Set // of Hosts, HostGlobs and Prefixes
	notHosts    hostglob.Set
	notPrefixes iprange.Set
	publicOnly  bool

	ports       choice[int]
	defaultPort bool
	usernames   choice[string]
}

func init() {
	inspect.Register(func(c *Classifier) inspect.Traits {
		return inspect.Traits{Own: true, IgnoresPath: true, Usernames: c != nil && c.usernames.given}
	})
}

// Classify decides about v.
func (c *Classifier) Classify(v urlvalue.Value) verdict.Classification { return c.Explain(v).Class }

// Explain decides about v and says why.
func (c *Classifier) Explain(v urlvalue.Value) verdict.Explanation {
	u := inspect.Open(&v)
	admitted := inspect.Admit(u, c != nil && c.built)
	switch {
	case admitted.Class == verdict.Invalid:
		return admitted
	case u.Is(parsed.HasUser) && !c.usernames.given:
		return inspect.Invalid(verdict.Username, "")
	case admitted.Class != verdict.Match:
		return admitted
	case u.Is(parsed.HasUser) && !c.usernames.allows(percent.Decode(u.User())):
		return inspect.Refused(verdict.UsernameNotAllowed, "")
	}
	host := c.explainHost(u)
	if host.Class != verdict.Match {
		return host
	}
	if c.ports.given && !c.allowsPort(u) {
		return inspect.Refused(verdict.PortNotAllowed, "")
	}
	return inspect.Matched()
}

func (c *Classifier) allowsPort(u *parsed.URL) bool {
	if c.defaultPort && !u.Is(parsed.OwnPort) {
		return true
	}
	return c.ports.allows(int(u.Port))
}

func (c *Classifier) explainHost(u *parsed.URL) verdict.Explanation {
	if !c.hosts.Allows(u) {
		return inspect.Refused(verdict.HostNotAllowed, "")
	}
	if rule, ok := c.notHosts.Vetoes(u); ok {
		return inspect.Refused(verdict.HostDenied, rule)
	}
	if rule, ok := c.vetoedRange(u); ok {
		return inspect.Refused(verdict.HostDenied, rule)
	}
	if c.publicOnly && !hasPublicHost(u) {
		return inspect.Refused(verdict.HostNotPublic, "")
	}
	return inspect.Matched()
}

// vetoedRange returns a range of NotPrefixes that holds a spelling of the host of u.
func (c *Classifier) vetoedRange(u *parsed.URL) (rule string, ok bool) {
	// Fast path: most classifiers have no such range.
	if c.notPrefixes.Empty() {
		return "", false
	}
	for _, host := range spelling.Of(u) {
		// To the builder an IPv4-mapped address is IPv4, so "::/0" does not hold it.
		if rule, ok := c.notPrefixes.Find(host.Addr.Unmap()); ok {
			return rule, true
		}
	}
	return "", false
}

func hasPublicHost(u *parsed.URL) bool {
	name, isAddress := u.InternetHost()
	if isAddress {
		return IsPublic(u.InternetAddr())
	}
	return hostname.IsPublicName(name)
}
