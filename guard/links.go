package guard

import (
	"html/template"
	"net/url"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// Links checks the links in user content. The zero Links refuses all of them.
type Links struct {
	Allow   verdict.Classifier
	Context urlvalue.Context
}

// Href returns the canonical text of an allowed link, and "about:invalid" for any other.
// It is meant for a template.FuncMap, where html/template still escapes it for its place.
// The result is trusted as a URL, so do not allow javascript: here.
func (g Links) Href(text string) template.URL {
	safe, err := urlclassifier.Check(g.Allow, g.Context.Parse(text))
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
	context := g.Context
	if context.Mode == urlvalue.User {
		context.Mode = urlvalue.Coder
	}
	link := context.Parse(u.String())
	_, err := urlclassifier.Check(g.Allow, link)
	return err == nil && link.CornerCases() == 0
}
