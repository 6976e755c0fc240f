package policylint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/example"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/list/review"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/public"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A hostRule is one argument of a method on hosts.
type hostRule struct {
	hostglob.Glob
	method, text string
}

func eachHostRule(use func(hostRule), calls ...*node.Texts[hostglob.Glob]) {
	for _, texts := range calls {
		for text := range texts.Written() {
			use(hostRule{texts.Parsed(text), texts.Call, text})
		}
	}
}

func (l *linter) ruleOf(h hostRule) string { return l.call(h.method, h.text) }

func (l *linter) policyHosts(r *node.PolicyRules) {
	eachHostRule(l.allowedHost, &r.HTTPS, &r.Hosts, &r.HostGlobs)
	eachHostRule(l.deniedHost, &r.NotHostGlobs)
	// Fast path: no search can get past OnlyDefaultPort.
	if !r.OnlyDefaultPort {
		advice := "call OnlyDefaultPort()"
		if slices.ContainsFunc(r.Authority.Items, namesPorts) { // which that call would refuse
			advice = "give these hosts to an Authority with DefaultPort()"
		}
		l.anyPort(r.Schemes, advice, &r.Hosts, &r.HostGlobs)
	}
	for _, n := range r.Authority.Items {
		l.part(n, r)
		l.overriddenAuthority(n, r)
	}
}

func namesPorts(authority node.Node) bool {
	r, isBuilt := authority.Rules().(*node.AuthorityRules)
	return isBuilt && len(r.Ports.Items)+r.PortFuncs > 0
}

// takerOfRanges returns where the user can write a range, for the advice on a rule that is none.
func (l *linter) takerOfRanges(method string) string {
	if l.flags != nil { // the command has no flag for that method
		return "an allow list"
	}
	return method + " in package authority"
}

func (l *linter) authority(n node.Node, r *node.AuthorityRules, policy *node.PolicyRules) {
	eachHostRule(l.allowedHost, &r.HostGlobs)
	eachHostRule(l.deniedHost, &r.NotHostGlobs)
	schemes := []*scheme.Scheme{scheme.HTTPS, scheme.HTTP}
	if policy != nil {
		schemes = policy.Schemes
	} else {
		l.deadHosts(n, new(hostLimits)) // no policy adds a limit
	}
	if !r.Ports.Given {
		l.anyPort(schemes, "call DefaultPort() or Ports on the authority", &r.Hosts, &r.HostGlobs)
	}
}

func (l *linter) allowedHost(h hostRule) {
	if h.LooksLikeAddresses() {
		name := example.Hosts(h.Glob)[0]
		const message = "this allows no address, but names that strangers can register, such as %s; write each domain in full, and give a range to %s"
		l.add(Finding{LiteralSyntax, l.ruleOf(h), fmt.Sprintf(message, name, l.takerOfRanges("Prefixes")), l.passing(with(example.Host, name))})
		return
	}
	suffix, name := review.StrangersHost(h.Glob)
	// "**.*" says that it means every name.
	hasOwnLabel := slices.ContainsFunc(h.Labels, func(label string) bool { return label != star.Any && label != star.AnySegments })
	if h.AnySuffix && hasOwnLabel {
		suffix = "github.io"
		name = strings.TrimSuffix(example.Hosts(h.Glob)[0], "com") + suffix
	}
	if name != "" {
		l.noteIf(l.passing(with(example.Host, name)), Strangers, l.ruleOf(h), review.StrangersMessage, suffix, name)
	}
}

func (l *linter) deniedHost(h hostRule) {
	if h.LooksLikeAddresses() {
		octets := strings.Split(strings.ReplaceAll(h.String(), "*", "1"), ".")
		octets = append(octets, "1", "1", "1") // the glob may have fewer than four
		address := strings.Join(octets[:4], ".")
		l.noteIf(l.passing(with(example.Host, address)), LiteralSyntax, l.ruleOf(h),
			"this denies names and no address, so %s passes; give the range to %s too", address, l.takerOfRanges("NotPrefixes"))
		return
	}
	if h.Scope == hostindex.Child {
		deeper := "a.b." + h.Key
		l.noteIf(l.passing(with(example.Host, deeper)), NarrowDeny, l.ruleOf(h),
			"a star is one label, so %s passes; write %s", deeper, l.call(h.method, "*.**."+h.Key))
		return
	}
	site := review.WholeSite(h.Glob)
	// A rule that names the subdomains of this site allows them on purpose. It would not allow another site's.
	if site != "" && l.passing(with(example.Host, "www.x"+site)) != "" {
		l.noteIf(l.passing(with(example.Host, "www."+site)), NarrowDeny, l.ruleOf(h),
			"this leaves www.%s and every other subdomain open; write %s", site, l.call(h.method, "**."+h.text))
	}
}

// anyPort gives one finding for a set of hosts, because one call mends them all.
func (l *linter) anyPort(schemes []*scheme.Scheme, advice string, calls ...*node.Texts[hostglob.Glob]) {
	i := slices.IndexFunc(schemes, func(s *scheme.Scheme) bool { return s.DefaultPort() != 0 })
	if i < 0 {
		return
	}
	const maxTried = 20
	tried, found := 0, false
	eachHostRule(func(h hostRule) {
		isNamed := h.Key != "" || h.Labels != nil
		if !isNamed || found || tried == maxTried {
			return
		}
		tried++
		for _, host := range example.Hosts(h.Glob) {
			onPort := func(port string) string {
				return l.passing(with(example.Scheme, schemes[i].Name()), with(example.Host, host), with(example.Port, port))
			}
			// Another rule may allow one further port on purpose, but hardly this one.
			if onPort(":47113") != "" {
				found = l.noteIf(onPort(":8443"), AnyPort, l.ruleOf(h), "this allows every port of its hosts, and another port may be another service; %s", advice)
				return
			}
		}
	}, calls...)
}

// overriddenAuthority finds the hosts of a policy that let in what one of its authorities denies.
func (l *linter) overriddenAuthority(n node.Node, policy *node.PolicyRules) {
	r, isBuilt := n.Rules().(*node.AuthorityRules)
	if !isBuilt {
		return
	}
	suspects := example.DeniedHosts(r)
	eachHostRule(func(h hostRule) {
		var b hostglob.Builder
		b.Allow(h.text, h.Glob)
		allowed := b.Build()
		for _, host := range slices.Concat(suspects, example.Hosts(h.Glob)) {
			v := urlvalue.Parse("https://" + host + "/")
			if allowed.Allows(inspect.Open(&v)) && l.overriddenAt(h, n, r, host) {
				return
			}
		}
	}, &policy.Hosts, &policy.HostGlobs)
}

func (l *linter) overriddenAt(h hostRule, authority node.Node, r *node.AuthorityRules, host string) bool {
	for _, port := range [...]string{"", ":8443"} {
		_, cause := explain(authority, "https://"+host+port+"/")
		// An authority names only its first objection. PublicOnly beside "**" is the one that matters.
		if h.Key == "" && refusesAsPrivate(r, host) {
			cause.Reason = verdict.HostNotPublic
		}
		switch cause.Reason {
		case verdict.HostDenied, verdict.HostNotPublic, verdict.PortNotAllowed:
		default:
			continue
		}
		url := l.passing(with(example.Host, host), with(example.Port, port))
		// The URL may have another scheme, and so another port.
		if !matches(authority, url) && l.noteIf(url, Overridden, l.ruleOf(h),
			"one rule on hosts is enough, so this allows %s, which the Authority beside it refuses (%s); leave this call out, or give its hosts to an Authority of their own that repeats the deny rules, the ports and PublicOnly", host+port, cause.Reason) {
			return true
		}
	}
	return false
}

func refusesAsPrivate(r *node.AuthorityRules, host string) bool {
	v := urlvalue.Parse("https://" + host + "/")
	return r.PublicOnly && !public.Host(inspect.Open(&v))
}
