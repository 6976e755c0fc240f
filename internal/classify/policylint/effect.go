package policylint

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/urlclassifier/urlclassifier/internal/classify/example"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/public"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// This file finds the rules that allow nothing. It judges only a rule with no star or wildcard, because
// one URL then stands for all that the rule allows.

// To leave out the only rule on hosts, or on paths, would allow them all. So the advice has a condition.
const leaveOut = "%s refuses this, so it allows nothing; replace it, or leave it out if another rule allows a %s"

func (l *linter) withoutEffect(r *node.PolicyRules) {
	if r.Content.Given() && !r.AllowsContent() {
		l.note(NoEffect, "Content(…)", "no allowed scheme has content, so this limits nothing; leave it out")
	}
	limits := newHostLimits(r)
	hasLiveHost := l.deadHostRules(limits.refusal, &r.HTTPS, &r.Hosts, &r.HostGlobs)
	for _, n := range r.Authority.Items {
		if !l.deadPorts(n, r) {
			hasLiveHost = l.deadHosts(n, limits) || hasLiveHost
		}
	}
	hasLivePath := l.deadPaths(r)

	// Another member of an Or may still allow something.
	if l.leaf.IsAlternative {
		return
	}
	needsHost := r.HasHostRule() && !r.Relative && r.EverySchemeHas(scheme.Authority)
	needsPath := r.Paths.Given || r.PathGlobs.Given && r.EverySchemeHas(scheme.Path)
	switch {
	case needsHost && !hasLiveHost:
		l.note(AllowsNothing, "the rules on hosts", "no host is both allowed and not refused, so the policy allows no URL; name a host that its limits let through")
	case needsPath && !hasLivePath:
		l.note(AllowsNothing, "the rules on paths", "no path is both allowed and not denied, so the policy allows no URL; name a path that is not denied")
	}
}

// deadPorts notes an authority all of whose ports OnlyDefaultPort refuses, and reports whether it is one.
func (l *linter) deadPorts(authority node.Node, policy *node.PolicyRules) bool {
	if !policy.OnlyDefaultPort || !namesPorts(authority) {
		return false
	}
	r, _ := authority.Rules().(*node.AuthorityRules)
	isNamed := func(s *scheme.Scheme) bool { return slices.Contains(r.Ports.Items, s.DefaultPort()) }
	if r.DefaultPort || r.PortFuncs > 0 || slices.ContainsFunc(policy.Schemes, isNamed) {
		return false
	}
	l.note(NoEffect, "Authority(…)", leaveOut, "OnlyDefaultPort()", "host")
	return true
}

// hostLimits are the rules of a policy that hold whichever rule has allowed a host.
type hostLimits struct {
	denied     hostglob.Set
	publicOnly bool
}

func newHostLimits(r *node.PolicyRules) *hostLimits {
	var b hostglob.Builder
	eachHostRule(func(h hostRule) { b.Deny(h.text, h.Glob) }, &r.NotHostGlobs)
	return &hostLimits{b.Build(), r.PublicOnly}
}

// refusal returns the call that refuses the host of a URL, or "".
func (limits *hostLimits) refusal(url string) string {
	v := urlvalue.Parse(url)
	if glob, denied := limits.denied.Vetoes(inspect.Open(&v)); denied {
		return "the deny rule " + strconv.Quote(glob)
	}
	if limits.publicOnly && !public.Host(inspect.Open(&v)) {
		return "PublicOnly()"
	}
	return ""
}

// deadHosts is deadHostRules for an authority, which has limits of its own.
func (l *linter) deadHosts(n node.Node, limits *hostLimits) (hasLive bool) {
	r, isBuilt := n.Rules().(*node.AuthorityRules)
	if !isBuilt {
		return false
	}
	refusal := func(url string) string {
		switch _, cause := explain(n, url); cause.Reason {
		case verdict.HostDenied:
			return "the deny rule " + strconv.Quote(cause.Rule)
		case verdict.HostNotPublic:
			return "PublicOnly()"
		}
		return limits.refusal(url)
	}
	return l.deadHostRules(refusal, &r.Hosts, &r.HostGlobs) || len(r.Prefixes) > 0
}

// deadHostRules notes each plain host that is refused, and reports whether any rule may allow a host.
func (l *linter) deadHostRules(refusal func(url string) string, calls ...*node.Texts[hostglob.Glob]) (hasLive bool) {
	eachHostRule(func(h hostRule) {
		by := ""
		if h.Scope == hostindex.Self {
			by = refusal("https://" + example.Hosts(h.Glob)[0] + "/")
		}
		if by == "" {
			hasLive = true
			return
		}
		l.note(NoEffect, l.ruleOf(h), leaveOut, by, "host")
	}, calls...)
	return hasLive
}

// deadPaths notes each plain path that is denied, and reports whether any rule may allow a path.
func (l *linter) deadPaths(r *node.PolicyRules) (hasLive bool) {
	// The rules on paths do not apply to a URL such as "tel:1", so start from one that has a path.
	base := sync.OnceValue(func() example.Draft {
		d, _ := l.leaf.FindAfresh(with(example.Path, "/"))
		return d
	})
	judge := func(method, text string, isPlain bool, paths func() []string) {
		by := ""
		// Fast path: with no deny rule, no path would be found to be denied.
		if isPlain && r.DeniesPaths() {
			by = l.pathDenial(base(), paths())
		}
		if by == "" {
			hasLive = true
			return
		}
		l.note(NoEffect, l.call(method, text), leaveOut, "the deny rule "+strconv.Quote(by), "path")
	}
	for text := range r.Paths.Written() {
		judge("Paths", text, !strings.Contains(text, "{"), func() []string { return example.PatternPaths(r.Paths.Parsed(text), nil) })
	}
	for text := range r.PathGlobs.Written() {
		judge("PathGlobs", text, !strings.Contains(text, "*"), func() []string { return example.GlobPaths(r.PathGlobs.Parsed(text)) })
	}
	return hasLive
}

// pathDenial returns a deny rule of the policy itself, if each of the paths has one.
func (l *linter) pathDenial(base example.Draft, paths []string) (rule string) {
	for _, path := range paths {
		base[example.Path] = path
		a, cause := explain(l.leaf.Node, base.String())
		if a.Part != node.Path || cause.Reason != verdict.PathDenied {
			return ""
		}
		rule = cause.Rule
	}
	return rule
}
