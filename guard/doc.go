// Package guard protects the three places where a web program uses untrusted URLs. Each guard takes its
// rules from a classifier, such as a list from [github.com/urlclassifier/urlclassifier/allowlist] or a
// [urlclassifier.Policy]. A nil classifier refuses everything.
//
// # Redirects
//
// A [Redirector] stops open redirects. It redirects to a target only if the rules allow it, and
// otherwise to a fallback:
//
//	afterLogin := guard.Redirector{Allow: allowlist.MustNew("/**"), Fallback: "/home"}
//	afterLogin.Redirect(w, r, r.FormValue("next"), http.StatusSeeOther)
//
// The entry "/**" allows every path on this site, and no other host. A target such as "edit" is a path
// relative to the current page, so it is allowed too. [Redirector.Middleware] checks every redirect of
// a server.
//
// # Links
//
// [Links] stops cross-site scripting (XSS) through javascript: links in user content:
//
//	links := guard.Links{Allow: allowlist.MustNew("/**", "http*://**:*", "mailto:")}
//	safe, err := links.Check(untrusted)
//
// The entry "http*://**:*" allows http and https, to any host, on any port. [Links.Href] does the same
// check in a template.
//
// # Outgoing requests
//
// The client from [NewClient] stops server-side request forgery (SSRF):
//
//	client := guard.NewClient(allowlist.MustNew("http*://**:*"), guard.ClientOptions{})
//	response, err := client.Get(untrusted)
//
// The client checks the URL of the request and of each redirect. It connects only to public IP
// addresses. It checks each address just before it connects, so DNS rebinding cannot change the
// address. [Preflight] makes the same checks without connecting, for a form that saves a webhook.
// [Dialer] makes the address check for other protocols.
//
// # Guarantee and limits
//
// Each guard passes on only the URL that was checked, in normalized form. The guards do not know
// whether an allowed site has an open redirect of its own. If the client uses a proxy, the proxy looks
// each name up again, and the client cannot check that answer.
package guard
