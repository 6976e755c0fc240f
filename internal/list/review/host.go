package review

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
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
	if !s.Deny || s.Place != entry.OnHost || s.App {
		return ""
	}
	host := WholeSite(s.Host)
	if host == "" {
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

// WholeSite returns a host that a glob matches, if that is a registrable domain and the glob has no
// star for its subdomains. Otherwise it returns "". A subdomain seldom has a "www." of its own.
func WholeSite(g hostglob.Glob) string {
	labels := g.AsLabels()
	if len(labels) == 0 || labels[0] == star.Any || labels[0] == star.AnySegments {
		return ""
	}
	host := fill(labels, "a")
	if g.AnySuffix {
		host += ".com"
	}
	if hostname.IsAddress(host) || hostname.Registrable(host) != host {
		return ""
	}
	return host
}

// "myapp:*" reads as a host on any port, where every URL of an app may be meant.
const appAsHostMessage = `this is the host %s on any port, and no app's scheme; write %q for that host, or leave out the star for the URLs of an app, as in %s`

// AllowsAppAsHost finds "myapp:*". It needs the entry as it was written, because a dialect may add the ":*".
func AllowsAppAsHost(written string) string {
	name, hasAnyPort := strings.CutSuffix(written, ":*")
	if !hasAnyPort || !notation.LooksLikeApp(name) {
		return ""
	}
	return fmt.Sprintf(appAsHostMessage, name, "https://"+written, name+":")
}

// deniesAppAsHost finds "!myapp:*" in a list that allows that app. With no such app, there is none of its URLs to deny.
func (s *subject) deniesAppAsHost() string {
	// A dialect may have put "**." before the name.
	name, hasAnyPort := strings.CutSuffix(strings.TrimPrefix(strings.TrimPrefix(s.text, "!"), "**."), ":*")
	if !s.Deny || !hasAnyPort || inspect.SchemeNamed(s.list.Apps(), name) == nil {
		return ""
	}
	return fmt.Sprintf(appAsHostMessage, name, strings.TrimSuffix(s.text, ":*")+".:*", "!"+name+":")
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
