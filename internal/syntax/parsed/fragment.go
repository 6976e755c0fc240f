package parsed

// FragmentLooksLikePath reports whether http.Redirect would take the fragment of u for a part of
// its path. It does so in a reference with no host, unless a query ends the path first.
func (u *URL) FragmentLooksLikePath() bool {
	return u.IsResolvedWithoutHost() &&
		u.HasFragment() && // fast path: text with no fragment needs no care
		!u.HasQuery()
}
