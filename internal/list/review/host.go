package review

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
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

func (s *subject) appAsHost() string { return appOfListAsHost(s.list, NameOnAnyPort(s.text), s.Deny) }

// appOfListAsHost finds "myapp:*" and "!myapp:*" in a list that allows that app. Each reads as a host on any port.
func appOfListAsHost(x *index.Index, name string, deny bool) string {
	wasNotedAtLoading := !deny && notation.LooksLikeApp(name)
	if inspect.SchemeNamed(x.Apps(), name) == nil || wasNotedAtLoading {
		return ""
	}
	return AppAsHost(name, deny)
}

// NameOnAnyPort returns what stands between the "!" and the ":*" of an entry, or "" if it ends otherwise.
func NameOnAnyPort(text string) string {
	name, hasAnyPort := strings.CutSuffix(strings.TrimPrefix(text, "!"), ":*")
	if !hasAnyPort {
		return ""
	}
	return name
}

// AppAsHost returns the message on "name:*", where every URL of an app may be meant.
func AppAsHost(name string, deny bool) string {
	forHost, forApp := "https://"+name+":*", name+":"
	if deny {
		forHost, forApp = "!"+name+".:*", "!"+name+":"
	}
	return fmt.Sprintf(`this is the host %s on any port, and no app's scheme; write %q for that host, or leave out the star for the URLs of an app, as in %s`, name, forHost, forApp)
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
