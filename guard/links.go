package guard

import (
	"html/template"
	"net/url"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// Links checks the links in user content, so that a javascript: link cannot run a script. The zero
// Links refuses every link.
type Links struct {
	Allow verdict.Classifier

	// Context sets the mode and the base URL. If Allow allows or denies some paths, set Base to the
	// page that shows the links.
	//
	// With no Base, a link such as "img/a.png" stays relative if Allow is known to allow every path on
	// this site, as the list "/**" does, with or without a block list around it. A list that allows or
	// denies some paths refuses such a link, and "#top" too. A policy with a rule on paths, or one that
	// requires a [urlclassifier.Func], checks the link as if the page were "/". A type of your own that
	// wraps a list or a policy counts as having a rule on paths.
	Context urlvalue.Context
}

// Check returns the canonical text of an allowed link, which is its normalized form. For any other
// link, Check returns "" and a [*urlclassifier.Error]. An empty link can be allowed, so test the error
// and not the text. In a template, use [Links.Href].
//
// Decode the entities and escapes of HTML or Markdown before you call Check, and escape the result when
// you write it. Otherwise "javascript&colon;alert(1)" passes as a relative link, and becomes a script
// in the page.
func (g Links) Check(text string) (string, error) {
	_, safe, err := g.check(text)
	return safe, err
}

func (g Links) check(text string) (link urlvalue.Value, safe string, err error) {
	allow, context := node.Of(g.Allow), g.Context
	allow.Recognize(&context.Base)
	if !inspect.HasBase(&context) {
		context.Base = inspect.UnknownPage
	}
	link = allow.Parse(context, text)
	answer, cause := allow.Check(&link, &safe, nil)
	if answer.Class != verdict.Match &&
		inspect.Open(&link).Is(parsed.PathUnknown) { // fast path: any other link would be read in the same way again
		// The link is not allowed on every page, but it may be as a path from the root.
		fromRoot := allow.Parse(g.Context, text)
		rootAnswer, rootCause := allow.Check(&fromRoot, &safe, nil)
		// If the path was not the cause, "../a" is not to be blamed for climbing.
		pathWasCause := answer.FirstReason == verdict.PathNotAllowed
		if rootAnswer.Class == verdict.Match || pathWasCause {
			link, answer, cause = fromRoot, rootAnswer, rootCause
		}
	}
	if answer.Class != verdict.Match {
		return link, "", node.NewError(allow, answer, cause, link)
	}
	return link, textForPage(inspect.Open(&link), safe), nil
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

// Href returns the canonical text of an allowed link, and "about:invalid" for any other link. It is
// meant for a [template.FuncMap].
//
// The template trusts the result as a URL, so Allow must not allow javascript: URLs. The template also
// does not encode the "&", "?" and "#" of the result. Use the result as the entire value of an
// attribute, or add urlquery:
//
//	<a href="{{href .}}">
//	<a href="/out?u={{href . | urlquery}}">
func (g Links) Href(text string) template.URL {
	safe, err := g.Check(text)
	if err != nil {
		return "about:invalid"
	}
	return template.URL(safe) //nolint:gosec // the classifier has vouched for it
}

// AllowURL reports whether a link is allowed. It fits the hook of an HTML sanitizer such as bluemonday.
//
// A sanitizer writes u itself, and not the canonical text. So AllowURL reads u as a browser will, and
// never in [urlvalue.User] mode, which would add a missing "https://". It refuses a link with a corner
// case, such as a backslash, even if the classifier tolerates that case.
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
