package urltest

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// CheckLink returns an error unless a browser that follows link on page arrives at a URL that c allows.
// The error says where the browser goes. Use it on what your program wrote, such as a Location header or
// an href. It connects to nothing.
//
// Page is a URL, or a path on this site. If it is a path, "//host/a" is taken to lead to https.
//
// Only the destination counts. So an odd but harmless link passes, such as one with a backslash, with bytes
// that are not UTF-8, or with credentials. A URL on an http(s) page's own origin passes if c allows it as a full
// URL or as a path, unless a deny rule beside the rule that allows the path covers the full URL. CheckLink
// cannot see such a rule inside a function or a type of your own. A policy's Relative allows that origin
// whatever its NotHostGlobs say. For an Or inside Require or a block list's Restrict, a deny rule of any
// member may count. If that refuses the address of your test server, give the page as a path.
//
// "about:invalid" passes. The empty link leads to the page itself. A link that package urlvalue cannot read
// is an error, even if a browser can read it.
//
// CheckLink reads a path as a browser does, and not as a server might. "/app/..%2Fadmin" stays below "/app".
// It knows nothing of drive letters, so a file: URL with one may pass although a browser goes elsewhere.
func CheckLink(c verdict.Classifier, page, link string) error {
	n := node.Of(c)
	base := follow(n, urlvalue.Value{}, page)
	if base.Err() != nil {
		return fmt.Errorf("urltest: the page %q is no URL or path: %s", page, faultOf(base))
	}
	destination := follow(n, base, link)
	if destination.Err() != nil {
		return fmt.Errorf("urltest: nobody can tell where the link %q leads, so a browser may leave the allowed URLs: %s", link, faultOf(destination))
	}

	final := destination.String()
	if beforeFragment, _, _ := strings.Cut(final, "#"); beforeFragment == "about:invalid" {
		return nil
	}
	e := explain(n, read(n, urlvalue.Value{}, final))
	if e.Class == verdict.Match {
		return nil
	}
	u := inspect.Open(&destination)
	isOnPagesOrigin := u.ReadAsRelativeTo(inspect.Open(&base))
	if isOnPagesOrigin && allowsPath(n, base, asPath(u)) {
		return nil
	}
	return fmt.Errorf("urltest: the link %q takes a browser to %q, which is %v: %s (%s)", link, final, e.Class, e.Reason.Sentence(), e.Reason)
}

// allowsPath reports whether a classifier allows a path on the origin of a page.
func allowsPath(n node.Node, page urlvalue.Value, path string) bool {
	onPage := read(n, page, path)
	if explain(n, onPage).Class == verdict.Match {
		return true
	}
	// With no base, a path is a web URL. So it says nothing of a path on an app's page.
	if page.Scheme() != scheme.HTTP && page.Scheme() != scheme.HTTPS {
		return false
	}
	// A program that does not know its own origin checks the bare path. So a policy for https allows "/a"
	// on a page that is served over http, as that of a test server is.
	p := sitePath{bare: read(n, urlvalue.Value{}, path), onPage: onPage}
	return p.isAllowedBy(n)
}

// A sitePath is a path on the origin of a page, in two readings.
type sitePath struct{ bare, onPage urlvalue.Value }

func (p sitePath) isAllowedBy(n node.Node) bool {
	return explain(n, p.bare).Class == verdict.Match && !p.isDeniedBy(n)
}

// isDeniedBy reports whether a deny rule covers the path once its host is known. It asks each member by
// itself, because an Or gives the reasons of only one.
func (p sitePath) isDeniedBy(n node.Node) bool {
	switch n.Rules().(type) {
	case node.OrRules:
		return !slices.ContainsFunc(n.Members(), p.isAllowedBy)
	case node.AndRules, node.TolerateRules:
		return slices.ContainsFunc(n.Members(), p.isDeniedBy)
	}
	var trace node.Trace
	n.Decide(p.onPage, node.Ask{Detail: node.Refusals, Trace: &trace})
	return slices.ContainsFunc(trace.Explanations(), isDenial) || slices.ContainsFunc(n.Members(), p.isDeniedBy)
}

func isDenial(e verdict.Explanation) bool {
	return e.Reason == verdict.HostDenied || e.Reason == verdict.RuleDenied
}

// asBrowsersRead are the corner cases that the parser, if it tolerates them, reads as a browser does.
// Browsers refuse a zone. A semicolon is about what a server reads, so the rules keep their say on it.
const asBrowsersRead = urlvalue.CornerCase(fault.AllCorners) &^ (urlvalue.ZoneID | urlvalue.Semicolon)

// follow resolves a link as a browser does.
func follow(n node.Node, base urlvalue.Value, link string) urlvalue.Value {
	link = strings.TrimFunc(escapeInvalidUTF8(link), func(r rune) bool { return r <= ' ' })
	link = dropCredentials(tabsAndNewlines.Replace(link))
	v := n.Parse(urlvalue.Context{Base: base}, link)
	corners := asBrowsersRead
	// Older browsers read a capital sharp s in a host as "ss", and newer ones as "ß".
	if strings.Contains(percent.Decode(link), "ẞ") {
		corners &^= urlvalue.IDNADeviation
	}
	// The parser reads a backslash in any relative link as a slash, but browsers do not on an app's page.
	u := inspect.Open(&v)
	readsBackslashAsSlash := u.Is(parsed.Web) || u.Scheme == scheme.File
	if !readsBackslashAsSlash {
		corners &^= urlvalue.Backslash
	}
	return v.Tolerate(corners)
}

var tabsAndNewlines = strings.NewReplacer("\t", "", "\n", "", "\r", "")

// read parses canonical text. That still has the corner cases that a browser sends as they are.
func read(n node.Node, base urlvalue.Value, final string) urlvalue.Value {
	return n.Parse(urlvalue.Context{Base: base, MaxLength: len(final)}, final).Tolerate(asBrowsersRead)
}

func explain(n node.Node, v urlvalue.Value) verdict.Explanation {
	return node.Explain(n.Decide(v, node.Ask{Detail: node.Refusals}))
}

// asPath returns u without its origin. The "/." keeps a path such as "//a" from being read as a host.
func asPath(u *parsed.URL) string { return "/." + u.RootedPath() + u.Text[u.PathEnd:] }

func faultOf(v urlvalue.Value) string {
	f := inspect.Open(&v).Fault()
	return f.Sentence() + " (" + f.Code() + ")"
}

func escapeInvalidUTF8(text string) string {
	var b strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			fmt.Fprintf(&b, "%%%02X", text[0])
		} else {
			b.WriteString(text[:size])
		}
		text = text[size:]
	}
	return b.String()
}

// dropCredentials removes all up to the last "@" of the authority, as a browser finds it.
func dropCredentials(link string) string {
	name, rest := "", link
	if end := strings.IndexAny(link, `:/\?#`); end >= 0 && link[end] == ':' {
		name, rest = link[:end], link[end+len(":"):]
	}
	// In a web URL or a relative one, a backslash is a slash.
	slashes := "/"
	if s, _ := scheme.Lookup(name); name == "" || s.DefaultPort() != 0 {
		slashes = `/\`
	}
	afterSlashes := strings.TrimLeft(rest, slashes)
	hasAuthority := len(rest)-len(afterSlashes) == len("//")
	if !hasAuthority || strings.EqualFold(name, "file") { // browsers refuse credentials in a file: URL
		return link
	}
	authority := afterSlashes
	if end := strings.IndexAny(afterSlashes, slashes+"?#"); end >= 0 {
		authority = afterSlashes[:end]
	}
	at := strings.LastIndexByte(authority, '@')
	if at == len(authority)-1 { // with no host after the credentials, there is nowhere to go
		return link
	}
	return strings.TrimSuffix(link, afterSlashes) + afterSlashes[at+1:]
}
