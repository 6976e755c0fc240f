// Package oauth checks the redirect_uri of an OAuth authorization request. A server that sends an
// authorization code to the wrong URI gives the user's account to an attacker.
//
//	uris, err := oauth.NewRedirectURIs("https://app.example/callback", "http://127.0.0.1/callback")
//	if err != nil {
//		return err
//	}
//	target, err := uris.Check(r.FormValue("redirect_uri"))
//	if err != nil {
//		return err // show an error page, and do not redirect
//	}
//	w.Header().Set("Location", oauth.WithParams(target, url.Values{"code": {code}, "state": {state}}))
//	w.WriteHeader(http.StatusFound)
//
// A URI passes only if it equals a registered URI, byte for byte. OAuth requires that, with no
// wildcards and no normalizing (RFC 6749 section 3.1.2, RFC 8252 section 7, RFC 9700 section 2.1). The
// one exception is the port of an http URI on a loopback address, because a native app listens on
// whichever port is free.
//
// The package does not check the state parameter or PKCE, or that a client owns the URIs that it
// registers. For any other redirect, use [github.com/urlclassifier/urlclassifier/guard.Redirector].
package oauth
