package parsed

// The parser sets a URL's flags from its text. The operations here make a URL stand in for
// another one, so that a classifier can be asked about that.

// MoveToUnknownPage makes u stand for the same reference on every page of this site. Only a
// classifier that ignores the path can then match it.
func (u *URL) MoveToUnknownPage() { u.Flags |= PathUnknown }

// ReadAsRelativeTo makes u stand for the relative reference that base resolves to it: under the
// base "https://site.example/", "https://site.example/a" stands for "/a". It reports false, and
// leaves u alone, unless u has the very scheme and authority of base.
func (u *URL) ReadAsRelativeTo(base *URL) bool {
	switch {
	case !base.Valid(): // no reference resolves against such a base
		return false
	case !u.HasHost(): // two URLs that both lack a host are not thereby on one site
		return false
	case !u.hasSchemeAndAuthorityOf(base):
		return false
	}
	u.Flags |= Relative | Inherited
	return true
}

func (u *URL) hasSchemeAndAuthorityOf(other *URL) bool {
	return u.Scheme == other.Scheme &&
		u.schemeText() == other.schemeText() && // all unknown schemes share one *Scheme
		u.User() == other.User() &&
		u.HostText() == other.HostText() &&
		u.Port == other.Port
}
