package review

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// bulletInHost finds a mark that was pasted with the host, and that a name could also hold.
func (s *subject) bulletInHost() string {
	if s.Place != entry.OnHost || s.IsAnyHost() {
		return ""
	}
	authority := strings.TrimPrefix(s.text, "!")
	if _, rest, found := strings.Cut(authority, "://"); found {
		authority = rest
	}
	authority, _, _ = strings.Cut(authority, "/")
	host, _ := hostname.SplitPort(authority)
	name := strings.TrimLeft(host, "*.")
	startsLabel := name == host || strings.HasSuffix(host[:len(host)-len(name)], ".")
	first, _ := utf8.DecodeRuneInString(name)
	last, _ := utf8.DecodeLastRuneInString(strings.TrimSuffix(name, "."))
	var mark rune
	switch {
	case startsLabel && isMark(first):
		mark = first
	case isMark(last) || last == '_':
		mark = last
	default:
		return ""
	}
	return fmt.Sprintf("the %q is read as part of the host, so this entry does not cover the name without that mark; remove that mark if it is a bullet, a quote or a minus", mark)
}

func isMark(r rune) bool {
	const modifierApostrophes = "ʹʺʻʼʽˮ"
	return r == '-' || r == '－' || unicode.IsSymbol(r) || strings.ContainsRune(modifierApostrophes, r)
}

// leavesWWWOpen finds a deny entry for a whole site that is passed by with "www." before it.
func (s *subject) leavesWWWOpen() string {
	if !s.Deny || s.Place != entry.OnHost || s.App || s.IsAnyHost() {
		return ""
	}
	labels := s.Host.AsLabels()
	if labels[0] == star.Any || labels[0] == star.AnySegments {
		return ""
	}
	host := fill(labels, "a")
	if s.Host.AnySuffix {
		host += ".com"
	}
	if hostname.Registrable(host) != host { // a subdomain seldom has a "www." of its own
		return ""
	}
	for _, name := range [...]string{"https", "http"} {
		v := urlvalue.Parse(name + "://www." + host + s.examplePort() + s.examplePath())
		if s.CoversScheme(name) && s.isAllowedAsAnyHost(v) {
			return fmt.Sprintf("this leaves www.%s and every other subdomain open; write %q to deny those too", host, s.withSubdomains())
		}
	}
	return ""
}

func (s *subject) examplePort() string {
	if s.AnyPort {
		return ""
	}
	return ":" + strconv.Itoa(int(s.Port))
}

func (s *subject) examplePath() string {
	return strings.ReplaceAll(strings.TrimSuffix(s.Rest, "?"), "*", "a")
}

// isAllowedAsAnyHost reports whether the list allows v, and by no entry that names its host.
func (s *subject) isAllowedAsAnyHost(v urlvalue.Value) bool {
	id, allowed := s.list.AllowedBy(&v)
	if !allowed {
		return false
	}
	allow := notation.Reparse(s.list.Text(id))
	return allow.IsAnyHost()
}

// withSubdomains returns the text of a deny entry with "**." before its host.
func (s *subject) withSubdomains() string {
	start := len("!")
	if s.Schemes[0] != "" {
		start = strings.Index(s.text, "://") + len("://")
	}
	return s.text[:start] + "**." + s.text[start:]
}

// fill returns the name that labels spell with a word in the place of each star.
func fill(labels []string, word string) string {
	return strings.NewReplacer(star.AnySegments, word, star.Any, word).Replace(strings.Join(labels, "."))
}
