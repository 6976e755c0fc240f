// Package authority checks the host, the port and the user name of a URL. Use it to limit ports, to
// deny hosts, and to allow IP ranges. Give the result to
// [github.com/urlclassifier/urlclassifier.Builder.Authority]:
//
//	site := authority.NewBuilder().HostGlobs("**.example.com").NotHostGlobs("**.ads.example.com").DefaultPort().MustBuild()
//	policy := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Absolute().Authority(site).MustBuild()
//
// The rules see the host that a browser would connect to. So "https://example.com@evil.example/" and
// "https://example.com.evil.example/" do not match example.com. A deny rule stops other spellings of a
// host: capitals, a trailing dot, Unicode or punycode, and the IPv4-mapped and NAT64 forms of an
// address.
//
// With no rule on ports, every port is allowed.
//
// # Limits
//
// This package never looks a name up. Even with [Builder.PublicOnly], an allowed name may resolve to a
// private address. To stop server-side request forgery (SSRF), fetch with
// [github.com/urlclassifier/urlclassifier/guard.NewClient].
//
// A [Classifier] that is used by itself does not look at the scheme or the path.
package authority
