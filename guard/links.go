package guard

import (
	"errors"
	"html/template"
	"net/url"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// Links checks the links in user content. The zero Links refuses all of them.
type Links struct {
	Allow verdict.Classifier

	// Context says how links are read. With no Base, a link such as "img/a.png" or "?page=2"
	// stays relative if Allow is sure to allow every path on this site: it has no rule on
	// paths, and no function of yours that sees the URL. Otherwise the link resolves against
	// "/", so give the page as the Base.
	Context urlvalue.Context
}

// Check returns the canonical text of an allowed link, which may be empty. Otherwise it
// returns "" and a *urlclassifier.Error. It is [Links.Href] for Markdown renderers and the like.
func (g Links) Check(text string) (string, error) {
	_, safe, err := g.check(text)
	return safe, err
}

func (g Links) check(text string) (link urlvalue.Value, safe string, err error) {
	context := inspect.ContextFor(g.Context, g.Allow)
	if !inspect.HasBase(&context) {
		context.Base = inspect.UnknownPage
	}
	link = context.Parse(text)
	safe, err = urlclassifier.Check(g.Allow, link)
	if err != nil && inspect.Open(&link).Is(parsed.PathUnknown) {
		// The link is not allowed on every page, but it may be as a path from the root.
		onAnyPage := err
		context.Base = urlvalue.Value{}
		link = context.Parse(text)
		safe, err = urlclassifier.Check(g.Allow, link)
		if err != nil && !isAboutPath(onAnyPage) {
			err = onAnyPage // the path was not the cause, so "../a" is not to be blamed for climbing
		}
	}
	if err != nil {
		return link, "", err
	}
	return link, textForPage(inspect.Open(&link), safe), nil
}

// isAboutPath reports whether an error of urlclassifier.Check comes from a rule on paths.
func isAboutPath(err error) bool {
	refusal, _ := errors.AsType[*urlclassifier.Error](err)
	return refusal.Reason == verdict.PathNotAllowed
}

// textForPage returns the text of an allowed link for an href. The text from urlclassifier.Check
// is made for http.Redirect, where "#top" may have to be "/#top". In a page, that would leave the page.
func textForPage(link *parsed.URL, forRedirect string) string {
	switch {
	case !link.FragmentLooksLikePath(): // fast path: the two texts are the same
		return forRedirect
	case link.HasTwoReadings(): // only Check knows which reading matched
		return forRedirect
	}
	return link.String()
}

// Href returns the canonical text of an allowed link, and "about:invalid" for any other.
//
// It is meant for a template.FuncMap, and for a whole attribute: href="{{href .}}". The result
// is trusted as a URL, so do not allow javascript: here, and html/template does not escape it
// as a value within another URL. For that, write href="/out?u={{href . | urlquery}}".
func (g Links) Href(text string) template.URL {
	safe, err := g.Check(text)
	if err != nil {
		return "about:invalid"
	}
	return template.URL(safe) //nolint:gosec // the classifier has vouched for it
}

// AllowURL reports whether a link is allowed, in the shape that HTML sanitizers take.
//
// A sanitizer writes u itself, not the canonical text. So u is read as a browser will
// read it, in Coder mode even if the Context says User, and a link in a corner case is
// refused even if the classifier tolerates it.
func (g Links) AllowURL(u *url.URL) bool {
	if u == nil {
		return false
	}
	if g.Context.Mode == urlvalue.User {
		g.Context.Mode = urlvalue.Coder
	}
	allows := func(text string) bool {
		link, _, err := g.check(text)
		return err == nil && link.CornerCases() == 0
	}
	// One sanitizer writes the text that it parsed, and another what u.String makes of it.
	written, printed := urlText(u), u.String()
	// Fast path: most URLs have one text.
	if printed == written {
		return allows(written)
	}
	return allows(written) && allows(printed)
}
