package authority

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
	"github.com/urlclassifier/urlclassifier/internal/match/public"
	"github.com/urlclassifier/urlclassifier/internal/match/spelling"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Classifier decides by the authority alone. It is immutable and safe for
// concurrent use. A URL with no authority, such as "javascript:x", does not match.
type Classifier struct {
	built bool
	rules node.AuthorityRules

	// The rest is compiled from the rules.
	hosts       hostglob.Set // of Hosts, HostGlobs and Prefixes
	notHosts    hostglob.Set
	notPrefixes iprange.Set
	ports       choice[int]
	usernames   choice[string]
}

// Classify decides about v.
func (c *Classifier) Classify(v urlvalue.Value) verdict.Classification { return c.Explain(v).Class }

// Explain decides about v and says why.
func (c *Classifier) Explain(v urlvalue.Value) verdict.Explanation {
	return node.Explain(c.evaluate(inspect.Open(&v), node.Ask{}))
}

type inside Classifier

func init() { node.Register(func(c *Classifier) node.Inside { return (*inside)(c) }) }

func (c *inside) Evaluate(v urlvalue.Value, ask node.Ask) (node.Answer, node.Cause) {
	return (*Classifier)(c).evaluate(inspect.Open(&v), ask)
}

func (c *inside) Rules() node.Rules {
	if c == nil || !c.built {
		return nil
	}
	return &c.rules
}

func (*inside) Scheme(string) *scheme.Scheme { return nil }
func (*inside) IgnoresPath() bool            { return true }

func (c *Classifier) evaluate(u *parsed.URL, ask node.Ask) (node.Answer, node.Cause) {
	admitted := inspect.Admit(u, c != nil && c.built)
	switch {
	case admitted.Class == verdict.Invalid:
		return node.Answered(admitted)
	case u.Is(parsed.HasUser) && !c.rules.Usernames.Given:
		return node.Answered(inspect.Invalid(verdict.Username, ""))
	case admitted.Class != verdict.Match:
		return node.Answered(admitted)
	}
	var t node.Tally
	t.Start(ask)
	c.evaluateHost(u, &t)
	if t.GoesOn() && c.rules.Ports.Given && !c.allowsPort(u) {
		t.Refuse(verdict.PortNotAllowed, "")
	}
	return t.Result()
}

func (c *Classifier) allowsPort(u *parsed.URL) bool {
	if c.rules.DefaultPort && !u.Is(parsed.OwnPort) {
		return true
	}
	return c.ports.allows(int(u.Port))
}

// evaluateHost applies the rules on the user name and the host.
func (c *Classifier) evaluateHost(u *parsed.URL, t *node.Tally) {
	if u.Is(parsed.HasUser) && !c.usernames.allows(percent.Decode(u.User())) {
		t.Refuse(verdict.UsernameNotAllowed, "")
		return
	}
	if !c.hosts.Allows(u) {
		t.Refuse(verdict.HostNotAllowed, "")
		return
	}
	if rule, ok := c.notHosts.Vetoes(u); ok {
		t.Refuse(verdict.HostDenied, rule)
		return
	}
	if rule, ok := c.vetoedRange(u); ok {
		t.Refuse(verdict.HostDenied, rule)
		return
	}
	if c.rules.PublicOnly && !public.Host(u) {
		t.Refuse(verdict.HostNotPublic, "")
	}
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
