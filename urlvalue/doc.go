// Package urlvalue parses untrusted text into a [Value], which classifiers then decide about. You need
// this package to choose a mode or a base URL, or to write a classifier of your own.
//
//	page := urlvalue.Context{Base: urlvalue.Parse("https://example.com/docs/intro")}
//	v := page.Parse("../about")
//	if err := v.Err(); err != nil {
//		return err
//	}
//	fmt.Println(v.Host(), v.Path()) // example.com /about
//
// Many attacks on URL checks use text that the checker and the browser read in different ways, such as
// "https://example.com\@evil.example/". The parser follows RFC 3986, and records an error in the Value
// for such text. Read that error with [Value.Err], or give the Value to a classifier.
//
// There are two kinds of error. A malformed URL can never be used. A [CornerCase] is a spelling that
// you may choose to tolerate.
//
// # Modes
//
// A [Mode] says who wrote the text, and so how much is repaired before the text is parsed:
//
//   - [Coder], the default, is for an href or a query parameter. "/a b" becomes "/a%20b".
//   - [Machine] is for text that must follow RFC 3986 exactly. "/a b" is malformed.
//   - [User] is for text that a person typed. "example.com" becomes "https://example.com/".
//
// # Guarantee and limits
//
// [Value.String] returns the canonical text, which is the normalized form of the URL. If a Value has no
// error, browsers and net/url read that text with the scheme, host, port and path that the Value
// reports.
//
// A Value with no error is not yet safe: "javascript:alert(1)" has none. Only a classifier decides
// whether a URL is allowed.
package urlvalue
