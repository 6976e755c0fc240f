// Package camo applies the filter files of go-camo, the image proxy. Such a file limits which URLs a
// server fetches for its users.
//
//	filter, err := camo.Parse(strings.NewReader("allow|s|example.com||\ndeny|s|example.com|i|/private/*"))
//	if err != nil {
//		log.Fatal(err)
//	}
//	client := guard.NewClient(filter, guard.ClientOptions{})
//
// A line is "type|domain flag|domain|path flag|path". The type is "allow" or "deny". The flag "s"
// includes the subdomains, and the flag "i" ignores the letter case of the path. In a path, a star is
// any text, including slashes.
//
// If the file has any allow rule, an allow rule must cover the URL. No deny rule may cover it. The
// order of the rules never matters.
//
// # Guarantee and limits
//
// A deny rule cannot be avoided by another spelling of the host, or by percent-encoding or dot segments
// in the path. Only http and https URLs can match, and an empty file allows all of them. Rules ignore
// the port and the query.
//
// A filter does not look names up. To stop server-side request forgery (SSRF), fetch with
// [github.com/urlclassifier/urlclassifier/guard.NewClient], as above.
package camo
