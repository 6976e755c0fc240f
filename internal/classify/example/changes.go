package example

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// A change gives one part of a URL another text. The changed URLs show what the rules refuse, and what
// they leave open.
type change struct {
	name string
	part Part
	to   func(old string) string
}

// likeliestGuesses returns changes with the first of the names that are often denied. Unlike the other
// guesses, they are tried whether or not the classifier allows them, as a handler may allow more.
func likeliestGuesses() (ofOwnHost, ofAny []change) {
	for _, label := range strings.Fields(deniedLabels)[:few] {
		ofOwnHost = append(ofOwnHost, change{"a subdomain that is often denied", Host, putBefore(label + ".")})
	}
	for _, name := range strings.Fields(deniedSegments)[:few] {
		ofAny = append(ofAny,
			change{"a path that is often denied", Path, become("/" + name)},
			change{"something below that path", Path, become("/" + name + "/a")},
			change{"that name below this path", Path, func(path string) string { return below(path, name) }},
			change{"that name beside this path", Path, func(path string) string { return below(parentPath(path), name) }})
	}
	for _, pair := range strings.Fields(deniedPairs)[:few] {
		ofAny = append(ofAny, change{"a pair that is often denied", Query, addPair(pair)})
	}
	return ofOwnHost, ofAny
}

func (c *change) apply(d Draft) string { return d.with(c.part, c.to(d[c.part])).String() }

func become(text string) func(string) string    { return func(string) string { return text } }
func putBefore(text string) func(string) string { return func(old string) string { return text + old } }
func putAfter(text string) func(string) string  { return func(old string) string { return old + text } }
func addPair(pair string) func(string) string {
	return func(query string) string { return AddPairs(query, pair) }
}

// overUsualLimits is a length that shows when a limit such as MaxLength(4096) is gone.
const overUsualLimits = 4100

// changes apply to every URL.
var changes = []change{
	// A rule on the host says nothing of the scheme.
	{"no encryption", Scheme, become("http")},
	{"encryption", Scheme, become("https")},
	{"no scheme", Scheme, become("")},
	{"a WebSocket", Scheme, become("wss")},
	{"FTP", Scheme, become("ftp")},
	{"a local file", Scheme, become("file")},
	{"a script", Scheme, become("javascript")},
	{"a document in the URL", Scheme, become("data")},
	{"an e-mail address", Scheme, become("mailto")},
	{"an app", Scheme, become("other")},

	// People take what stands before the "@" for the host.
	{"a user name", User, become("ann@")},
	{"a password", User, become("ann:secret@")},

	// These are all reserved hosts. The private ones are what SSRF is after.
	{"a stranger's host", Host, become("other.example")},
	{"a public host", Host, become("www.example.net")},
	{"this site", Host, become("")},
	{"this machine by name", Host, become("localhost")},
	{"an internal name", Host, become("db.internal")},
	{"this machine", Host, become("127.0.0.1")},
	{"this machine in IPv6", Host, become("[::1]")},
	{"a private address", Host, become("10.0.0.1")},
	{"a home router", Host, become("192.168.0.1")},
	{"the cloud metadata service", Host, become("169.254.169.254")},

	// Another port is another service.
	{"a high port", Port, become(":8443")},
	{"the port of http", Port, become(":80")},
	{"the port of SSH", Port, become(":22")},
	{"no port", Port, become("")},

	// A rule on the path may end too early or too late.
	{"the root", Path, become("/")},
	{"another path", Path, become("/other")},
	{"the parent", Path, parentPath},
	{"another last segment", Path, func(path string) string { return strings.TrimSuffix(parentPath(path), "/") + "/other" }},
	{"a final slash, or none", Path, toggleSlash},
	{"text after it", Path, putAfter("x")},
	{"another ending", Path, putAfter(".exe")},
	{"a segment more", Path, func(path string) string { return below(path, "a") }},
	{"two segments more", Path, func(path string) string { return below(path, "a/b") }},
	{"a segment before it", Path, putBefore("/a")},
	{"an empty segment", Path, putAfter("//")},
	{"capitals", Path, strings.ToUpper},
	{"a parameter", Path, putAfter(";v=1")},
	{"an escaped slash", Path, putAfter("%2Fa")},
	{"a long path", Path, putAfter(strings.Repeat("a", 300))},
	{"a path over the usual limits", Path, putAfter(strings.Repeat("a", overUsualLimits))},

	// A key that no rule names may still switch something on.
	{"no query", Query, become("")},
	{"a bare question mark", Query, become("?")},
	{"another key", Query, addPair("x=1")},
	{"a URL as a value", Query, addPair("next=//other.example/")},
	{"every pair twice", Query, func(query string) string { return AddPairs(query, strings.TrimPrefix(query, "?")) }},
	{"a long query", Query, addPair("x=" + strings.Repeat("a", overUsualLimits))},

	// A single-page app reads the fragment as a route.
	{"no fragment", Fragment, become("")},
	{"a bare number sign", Fragment, become("#")},
	{"an anchor", Fragment, become("#top")},
	{"a route", Fragment, become("#/admin")},
	{"a route to another host", Fragment, become("#//other.example/")},
	{"a long fragment", Fragment, become("#" + strings.Repeat("a", 300))},

	// Both of these types can hold a script.
	{"HTML", MediaType, become("text/html")},
	{"SVG", MediaType, become("image/svg+xml")},
	{"other content", Content, become("x")},
	{"a little more content", Content, putAfter(strings.Repeat("a", 20))},
	{"long content", Content, putAfter(strings.Repeat("a", 300))},
	{"content over the usual limits", Content, putAfter(strings.Repeat("a", overUsualLimits))},
}

// hostChanges apply only to a host that was made from a rule. Each gets past some check that compares
// hosts as text.
var hostChanges = []change{
	{"a subdomain", Host, putBefore("www.")},
	{"a deeper subdomain", Host, putBefore("a.b.")},
	{"the parent domain", Host, parentDomain},
	{"a sibling", Host, func(host string) string { return "other." + parentDomain(host) }},
	{"no second label", Host, dropSecondLabel},
	{"text before it", Host, putBefore("x")},
	{"text after it", Host, putAfter("x")},
	{"text after its first label", Host, func(host string) string { return strings.Replace(host, ".", "x.", 1) }},
	{"a domain after it", Host, putAfter(".other.example")},
	{"another suffix", Host, func(host string) string { return host[:strings.LastIndexByte(host, '.')+1] + "test" }},
	{"a letter for the first dot", Host, func(host string) string { return strings.Replace(host, ".", "x", 1) }},
	{"a letter for the second dot", Host, func(host string) string { return replaceSecondDot(host, "x") }},
	{"a letter for the last dot", Host, func(host string) string { return replaceLastDot(host, "x") }},
	{"no last letter", Host, func(host string) string { return host[:max(len(host)-1, 0)] }},
	{`a letter that strings.ToLower makes an "i"`, Host, func(host string) string { return strings.Replace(host, "i", "İ", 1) }},
	{"the next address", Host, func(host string) string { return nextAddress(host, netip.Addr.Next) }},
	{"the address before", Host, func(host string) string { return nextAddress(host, netip.Addr.Prev) }},
}

func dropSecondLabel(host string) string {
	afterFirst := strings.IndexByte(host, '.') + 1
	return host[:afterFirst] + parentDomain(host[afterFirst:])
}

func replaceSecondDot(host, text string) string {
	afterFirst := strings.IndexByte(host, '.') + 1
	return host[:afterFirst] + strings.Replace(host[afterFirst:], ".", text, 1)
}

func replaceLastDot(host, text string) string {
	last := max(strings.LastIndexByte(host, '.'), 0)
	return host[:last] + strings.Replace(host[last:], ".", text, 1)
}

func parentPath(path string) string {
	return path[:strings.LastIndexByte(strings.TrimSuffix(path, "/"), '/')+1]
}

func below(path, rest string) string { return strings.TrimSuffix(path, "/") + "/" + rest }

func toggleSlash(path string) string {
	if stem, hasSlash := strings.CutSuffix(path, "/"); hasSlash {
		return stem
	}
	return path + "/"
}

// parentDomain leaves a host as it is if the parent would be a bare top-level domain.
func parentDomain(host string) string {
	parent := hostindex.Parent(host)
	if !strings.Contains(parent, ".") {
		return host
	}
	return parent
}

// nextAddress takes one step from an address. It leaves a name as it is.
func nextAddress(host string, step func(netip.Addr) netip.Addr) string {
	addr, _ := netip.ParseAddr(hostname.Bare(host))
	if !step(addr).IsValid() {
		return host
	}
	return addressText(step(addr))
}

// changed returns the bases with one change each. If there are too many for all pairs, every change and
// every base still gets its turn: base number i starts with change number i.
func (g *Generator) changed(bases []Draft) (urls []string) {
	guessedHosts, guessed := likeliestGuesses()
	ofOwnHost := slices.Concat(hostChanges, guessedHosts)
	all := slices.Concat(ofOwnHost, changes, guessed)
	for _, name := range g.named[Scheme] {
		all = append(all, change{"a scheme that some rule allows", Scheme, become(name)})
	}
	seen := map[string]bool{}
	for round := range all {
		for i, d := range bases {
			place := (i + round) % len(all)
			if place < len(ofOwnHost) && !g.ownHosts[d[Host]] {
				continue
			}
			text := all[place].apply(d)
			if !seen[text] {
				urls = append(urls, text)
			}
			seen[text] = true
			if len(urls) >= maxURLs {
				return urls
			}
		}
	}
	return urls
}
