// Package wildcard matches and rewrites URLs with the wildcard patterns of Cloudflare's rules.
//
//	moved, err := wildcard.NewRedirects(wildcard.Redirect{From: "https://example.com/old/*", To: "https://example.com/new/${1}"})
//	if err != nil {
//		log.Fatal(err)
//	}
//	target, status, answer := moved.Rewrite(urlvalue.Parse("https://example.com/old/page"))
//	// "https://example.com/new/page", 301, MATCH
//
// The text that a star has matched is a capture, and "${1}" is the capture of the first star.
//
// # Guarantee and limits
//
// A capture comes from an untrusted URL, so plain text replacement can cause an open redirect.
// [Redirects] prevents that. A star in the host matches only within the host. A capture that would
// change the structure of the target, or move it to another domain, makes the answer INVALID.
//
// A [Pattern] has no such protection. It matches the bytes of any string, and its stars cross slashes
// and dots. "https://*.example.com/*" matches "https://evil.example/.example.com/", so do not check
// untrusted URLs with a Pattern.
package wildcard
