// Package allowlist checks untrusted URLs against a list of strings, such as "**.example.com".
// Operators can write such a list in a flag, an environment variable or a configuration file. Together
// with [github.com/urlclassifier/urlclassifier/guard], a list stops open redirects, server-side request
// forgery (SSRF), and cross-site scripting (XSS) through javascript: links.
//
//	list, err := allowlist.New("/**", "**.example.com", "!ads.example.com")
//	if err != nil {
//		log.Fatal(err)
//	}
//	safe, err := list.Check("HTTPS://www.example.com/a/../b") // "https://www.example.com/b", nil
//
// A URL matches if an allow entry covers it and no deny entry covers it. The order of the entries never
// matters. [List.Check] returns the canonical text of the URL, which is its normalized form. Always use
// that text, and never the original.
//
// Text such as "//example.com/a" is read as HTTPS, and Check returns it with "https:" in front. For a
// path on this site, Check accepts "/edit" but not "edit". The Redirector of package guard resolves
// "edit" against the current page first.
//
// # Allow entries
//
// Allow entries are narrow: "example.com" allows only HTTPS on port 443, and no subdomain.
//
//	example.com              https to that host, on the default port, with any path
//	http://example.com       http, and not https
//	http*://example.com      http and https; ws*:// is ws and wss
//	**.example.com           the domain and all its subdomains
//	*.example.com            subdomains that are one label deep
//	*.**.example.com         all subdomains, but not the domain itself
//	api.*.example.com        one label for each star
//	pr-*.example.com         a star inside a label is any letters, digits, "-" and "_"
//	https://**               https to any host, on the default port
//	example.com:8443         that port only
//	http://localhost:*       any port
//	http*://**:*             any http or https URL
//	example.com/cb           that path only
//	example.com/             the root path only
//	example.com/cb/?         /cb and /cb/
//	example.com/app/**       /app and every path below it
//	example.com/*.png        a star in a path is any text within one segment
//	example.com/**/a.png     "**" is any number of segments, or none
//	example.com/a%2Ab        %2A, %2F, %3F, %23 and %25 are a literal * / ? # and %
//	/**                      every path on this site, such as /account
//	/account/**              /account and every path below it, on this site
//	192.0.2.1, [2001:db8::1] https to that IP address
//	192.168.*                https to the IP addresses that start with 192.168
//	10.0.0.0/8, fd00::/8     http and https to an IP address in the range, on any port
//	10.0.0.0/255.0.0.0       the same range, with a netmask
//	mailto:, tel:, myapp:    any URL with that scheme
//	myapp://callback         a URL of an app's scheme, with that host
//	myapp://**               the same, with any host
//	com.example.app:/cb      the same, with no host and that path
//	data:image/png           data: URLs of that media type; data:image/* includes SVG
//
// # Deny entries
//
// A deny entry starts with "!". Deny entries are broad: they cover every scheme and port, unless they
// name one.
//
//	!ads.example.com         that host, but not its subdomains
//	!**.ads.example.com      that host and all its subdomains
//	!*.example.com           subdomains at any depth
//	!*tracker.com            tracker.com and adtracker.com, but not their subdomains
//	!tracker.*               "tracker" before any public suffix, such as com or co.uk
//	!example.com/admin       /admin and every path below it, in any letter case
//	!/admin                  the same paths, on this site and on every host
//	!10.0.0.0/8              those IP addresses, also in IPv4-mapped and NAT64 form
//	!http:                   that scheme
//	!data:image/svg+xml      that media type
//
// A denied path is also denied in the spellings that some servers accept, such as "/admin;x",
// "/admin%2Fx" and "//admin" after a host.
//
// # Errors
//
// An entry that could mean two things is an error, and the error says why. Examples are ".example.com",
// "*", "*example.com", "example.*", "10.1.2.3/8", and a single word other than "localhost". A list
// never allows javascript:, vbscript:, blob: or file: URLs. An entry may have at most 4 KiB and 16
// stars.
//
// [Syntax] reads the lists of other tools, and settings that are made of hosts. [List.Lint] finds
// entries that load but are probably mistakes. [Compare] shows what an edit lets in.
//
// # Configuration
//
// A [List] decodes from JSON, YAML, TOML, text, flags and SQL. In a string, commas and white space
// separate the entries. A semicolon separates them only before white space, a "!", a scheme or an IP
// range, so "a.example;b.example" is an error. In YAML, put every entry that has a "!" or starts with
// "*" in quotes. A map with the keys "allow" and "deny" needs no "!".
//
// # Guarantee and limits
//
// If a URL matches, then browsers and net/url read its canonical text with the scheme, host, port and
// path that the list saw. Text that programs read in different ways, such as a URL with a backslash, is
// refused with [urlclassifier.ErrInvalid]. So is a URL with a user name.
//
// A list ignores the query and the fragment. It does not look names up, so "!10.0.0.0/8" does not stop
// a name that resolves into that range. To stop SSRF, fetch with the client of package guard. Rules on
// hosts do not look at the recipients of a mailto: URL.
package allowlist
