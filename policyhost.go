package urlclassifier

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/match/public"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// evaluateHost applies the rules on the host, the port and the user name.
func (p *Policy) evaluateHost(v *urlvalue.Value, t *node.Tally) {
	u := inspect.Open(v)
	switch {
	case u.Is(parsed.HasUser): // only an authority classifier can allow a user name
		p.evaluateAuthorities(v, t)
	case p.rules.Relative && u.Is(parsed.Inherited):
		return // no limit on hosts holds for this site
	case p.anyHost, lacksHost(u), p.hosts.Allows(u):
	default:
		p.evaluateAuthorities(v, t)
	}
	hasLimit := p.limitsHosts && // fast path: with no limit, every host passes
		u.HasHost()
	if hasLimit {
		p.evaluateHostLimits(u, t)
	}
}

// evaluateHostLimits applies the rules that hold for a host whichever rule has allowed it.
func (p *Policy) evaluateHostLimits(u *parsed.URL, t *node.Tally) {
	// Fast path: a host that has failed cannot fail again, and the list of public suffixes is slow.
	if !t.GoesOn() {
		return
	}
	if rule, denied := p.notHosts.Vetoes(u); denied {
		t.Refuse(verdict.HostDenied, rule)
	}
	if p.rules.PublicOnly && !public.Host(u) {
		t.Refuse(verdict.HostNotPublic, "")
	}
	if p.rules.OnlyDefaultPort && u.Is(parsed.OwnPort) {
		t.Refuse(verdict.PortNotAllowed, "")
	}
}

// evaluateAuthorities is for a host that no other rule allows.
func (p *Policy) evaluateAuthorities(v *urlvalue.Value, t *node.Tally) {
	reason, rule := verdict.HostNotAllowed, ""
	// For the trace: beside a wrong host, the port is at fault too if no rule on hosts would take it.
	noRuleTakesPort := len(p.rules.Authority.Items) > 0 && !p.rules.HasPlainHosts()
	trace := t.Ask.Trace
	start := trace.Len()
	for _, authority := range p.rules.Authority.Items {
		a, cause := authority.Evaluate(v, t.Ask)
		noRuleTakesPort = noRuleTakesPort && trace.HasSince(start, node.Port)
		trace.RemoveSince(start)
		switch {
		case a.Class == Match:
			return
		case cause.Reason == verdict.Username: // this classifier has no rule on user names, but another has
		case reason == verdict.HostNotAllowed:
			reason, rule = cause.Reason, cause.Rule // a veto or a port tells more than a host that is not listed
		}
	}
	t.Refuse(reason, rule)
	if noRuleTakesPort {
		t.Refuse(verdict.PortNotAllowed, "")
	}
}

// lacksHost reports whether u has no host for a rule to test, as "tel:1" has none. Host rules do
// bind "/a", whose host is only unknown, and "myapp:/a", whose scheme can have a host.
func lacksHost(u *parsed.URL) bool {
	return !u.HasHost() && !u.Is(parsed.Placeholder|parsed.App)
}
