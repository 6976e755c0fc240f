package node

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/scheme"
)

// AllowsHTTPS reports whether the rules are known to allow the scheme https, on some host. It only
// chooses the advice in an error, and no decision depends on it.
//
// It reads the rules, and tries no URL on them. A trial would hand a made-up URL to a caller's function,
// which may log it or look it up. So the answer is false for a caller's classifier.
func (n Node) AllowsHTTPS() bool {
	if list, isList := n.inside.(schemeList); isList {
		return list.AllowsHTTPS()
	}
	switch r := n.Rules().(type) {
	case *PolicyRules:
		return r.allowsHTTPS()
	case OrRules:
		return slices.ContainsFunc(r.Members, Node.AllowsHTTPS)
	case AndRules:
		oneAllows, oneRefuses := askAboutHTTPS(r.Members)
		return oneAllows && !oneRefuses
	case TolerateRules:
		return r.Member.AllowsHTTPS()
	case RestrictRules:
		return r.Member.AllowsHTTPS()
	case *AuthorityRules, *QueryRules, *FragmentRules: // these have no rule on schemes
		return true
	}
	return false
}

// A schemeList is the inside of an allow list or a rule file. Its [Rules] do not show its schemes.
type schemeList interface{ AllowsHTTPS() bool }

// askAboutHTTPS asks classifiers that must all match, each only once. A caller's classifier counts as
// neither, because it is seldom about the scheme where it stands beside rules that name one.
func askAboutHTTPS(members []Node) (oneAllows, oneRefuses bool) {
	for _, member := range members {
		if member.AllowsHTTPS() {
			oneAllows = true
			continue
		}
		if _, isCallers := member.Rules().(Opaque); !isCallers {
			return oneAllows, true
		}
	}
	return oneAllows, false
}

func (r *PolicyRules) allowsHTTPS() bool {
	// A policy whose only rule on hosts is Relative names https, but allows only paths on this site.
	allowsSomeHost := !r.HasHostRule() || r.HasPlainHosts() || len(r.Authority.Items) > 0
	_, requiredRefuses := askAboutHTTPS(r.Require)
	return slices.Contains(r.Schemes, scheme.HTTPS) && allowsSomeHost && !requiredRefuses
}
