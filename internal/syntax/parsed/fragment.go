package parsed

import "strings"

// FragmentLooksLikePath reports whether http.Redirect would take the fragment of u for a part of
// its path. It does so in a reference with no host, unless a query ends the path first.
func (u *URL) FragmentLooksLikePath() bool {
	return u.IsResolvedWithoutHost() &&
		u.HasFragment() && // fast path: text with no fragment needs no care
		!u.HasQuery()
}

// FragmentClimbs reports whether http.Redirect would let a ".." in the fragment remove segments of the
// path. Check then ends the path with an empty query.
func (u *URL) FragmentClimbs() bool {
	if !u.FragmentLooksLikePath() {
		return false
	}
	fragment, _ := u.WrittenFragment()
	takenForPath, _, _ := strings.Cut(fragment, "?")
	return strings.Contains(takenForPath, "/../") || strings.HasSuffix(takenForPath, "/..")
}

// CheckedLength returns the length of the canonical text, with all that Check may add to it.
func (u *URL) CheckedLength() int {
	length := len(u.String())
	if u.FragmentClimbs() {
		length += len("?")
	}
	isBareFragment := u.FragmentLooksLikePath() && u.WrittenPath() == ""
	if isBareFragment {
		length += len("/")
	}
	return length
}
