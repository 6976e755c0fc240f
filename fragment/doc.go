// Package fragment checks what follows the "#" of a URL. A single-page app may read the fragment as a
// route, so a fragment can lead to an open redirect or to cross-site scripting (XSS). Give the result
// to [github.com/urlclassifier/urlclassifier.Builder.Fragment]:
//
//	routes := fragment.NewBuilder().AsRelativeURL(allowlist.MustNew("/settings/**")).MustBuild()
//	app := urlclassifier.HTTPS("app.example.com").Fragment(routes).MustBuild()
//
// That policy matches "https://app.example.com/#/settings/mail", and refuses
// "https://app.example.com/#//evil.example".
//
// One matching rule of a [Builder] is enough. A fragment with a stray "%", or with escapes that are not
// UTF-8, is INVALID.
//
// This package cannot know how your app reads a fragment. A [Classifier] that is used by itself looks
// only at the fragment, and so allows any host.
package fragment
