// Package urlclassifier checks untrusted URLs against rules. It stops open redirects, server-side
// request forgery (SSRF), and cross-site scripting (XSS) through javascript: links.
//
// # Where to start
//
// Most programs need only two other packages of this module.
// [github.com/urlclassifier/urlclassifier/allowlist] reads rules from strings such as "**.example.com".
// [github.com/urlclassifier/urlclassifier/guard] applies rules to redirects, links and outgoing
// requests.
//
// This package has the [Builder], for rules that live in code. Start one with [HTTPS], or with
// [NewBuilder] for other schemes. The package also has what works on any rules: [Check], [Capture],
// [CheckHost], [Describe], [Lint], [ExplainAll], [Or], [And] and [Tolerate].
//
//	docs := urlclassifier.HTTPS("**.example.com").Paths("/docs/{page...}").NoQuery().MustBuild()
//
//	safe, err := docs.Check("HTTPS://www.example.com/a/../docs/intro")
//	// safe is "https://www.example.com/docs/intro"
//
// Check returns the canonical text of an allowed URL: its normalized form, with a lower-case scheme, an
// ASCII host and no ".." segments. Always use that text, and never the original.
//
// # Answers
//
// A [Classifier] is anything that decides about URLs, such as a [Policy] or an allow list. It gives one
// of three answers:
//
//   - [Match]: the rules allow the URL. Only this answer means that the URL may be used.
//   - [NotAMatch]: the URL is well formed, but the rules do not allow it.
//   - [Invalid]: the URL is malformed, or programs disagree on what it means, as they do for a
//     backslash.
//
// # Modes
//
// A mode says who wrote the text, and so how much is repaired before the text is parsed. [Policy.Check]
// uses [urlvalue.Coder] mode, which is for an href or a query parameter: it trims white space, and
// percent-encodes characters such as spaces. [urlvalue.Machine] mode repairs nothing. [urlvalue.User]
// mode is for typed text, and adds a missing "https://". To choose a mode or a base URL, parse the text
// with a [urlvalue.Context] and call [Check].
//
// # Guarantee and limits
//
// If a URL matches, then browsers and net/url read its canonical text with the scheme, host, port and
// path that the rules saw. There are two exceptions, which you must choose yourself: [MatchAsPath], and
// tolerating [urlvalue.ZoneID].
//
// A check uses no network, DNS or file. The rules see only text, so an allowed name may resolve to a
// private address. To stop SSRF, fetch with the client of package guard. The rules also do not know
// which names look alike, or whether an allowed site has an open redirect of its own.
package urlclassifier
