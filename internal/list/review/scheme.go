package review

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/list/notation"
)

// isAllowedApp reports whether the entry allows URLs of a scheme that is not built in.
func (s *subject) isAllowedApp() bool { return s.App && !s.Deny }

// heading finds "Allowed:" and its like, in any language if it starts with a capital.
func (s *subject) heading() string {
	word, isBare := strings.CutSuffix(strings.TrimPrefix(s.text, "!"), ":")
	if !s.App || !isBare || strings.ContainsAny(word, "./") {
		return ""
	}
	capitalized := unicode.IsUpper(rune(word[0]))
	if !capitalized && !notation.IsOtherHeading(word) {
		return ""
	}
	return fmt.Sprintf(`this is the app scheme %s:, and not a heading, so it has no effect on the entries after it; put a "#" before a heading`, s.Schemes[0])
}

func (s *subject) misspeltScheme() string {
	if !s.App {
		return ""
	}
	name := s.Schemes[0]
	defanged := name == "hxxp" || name == "hxxps"
	if !defanged && !oneSlipApart(name, "https") && !oneSlipApart(name, "http") {
		return ""
	}
	return fmt.Sprintf("%s: is read as an app's scheme, so this entry covers no http or https URL; correct its spelling", name)
}

// oneSlipApart reports whether a letter more, less or other, or two swapped, make one word of another.
func oneSlipApart(a, b string) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	oneLetter := len(a) <= 1 && len(b) <= 1
	return swapped || oneLetter
}

// wrappers are the schemes whose URLs carry another URL, which a browser or an app then opens.
var wrappers = strings.Fields(`android-app brave feed feeds filesystem firefox firefox-focus googlechrome googlechromes
	googlechrome-x-callback intent itms-services jar mhtml microsoft-edge microsoft-edge-http microsoft-edge-https
	ms-excel ms-powerpoint ms-word opera-http opera-https pcast read view-source webcal wyciwyg x-safari-http x-safari-https`)

func (s *subject) wrappingScheme() string {
	namesTarget := s.NamesHost() && !s.IsAnyHost()
	if !s.isAllowedApp() || namesTarget || !slices.Contains(wrappers, s.Schemes[0]) {
		return ""
	}
	return fmt.Sprintf("a %s: URL wraps another URL, which the list does not check, so this entry can lead to any host; keep it only if that is meant", s.Schemes[0])
}

func (s *subject) httpsOnPort80() string {
	if s.Deny || s.Port != 80 || strings.Contains(s.text, "://") {
		return ""
	}
	return `with no scheme this is https on port 80, and allows no http URL; put "http://" before it if that is meant`
}
