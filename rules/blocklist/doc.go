// Package blocklist refuses the hosts in a published block list, such as a list of malware or
// advertising domains. It reads the list as it was downloaded.
//
// A block list only removes URLs. [List.Restrict] applies it to a classifier that says what is allowed:
//
//	blocked, err := blocklist.Parse(hostsFile)
//	if err != nil {
//		log.Fatal(err)
//	}
//	links := guard.Links{Allow: blocked.Restrict(allowlist.MustNew("/**", "http*://**:*"))}
//	safe, err := links.Check(untrusted)
//
// There is no method that answers only "blocked or not". With such a method, a malformed URL would pass
// as not blocked.
//
// # Formats
//
// One file may mix these lines:
//
//	0.0.0.0 ads.example          a hosts file: that name, and not its subdomains
//	tracker.example              the domain and its subdomains
//	tracker.example/ads          that path and every path below it
//	192.0.2.0/24                 URLs with an IP address in that range
//	address=/ads.example/#       dnsmasq: the domain and its subdomains
//	||ad*.example^               Adblock: the names that fit, and their subdomains
//	@@||ad-free.example^         Adblock: an exception, which unblocks the host
//
// In Pi-hole, a plain name means only that host. So wrap a list for Pi-hole in a [Source], and set
// ExactNames. For Pi-hole's list of hosts to unblock, set Exceptions too. The page docs/block-lists.md
// has every kind of line.
//
// A line that cannot be applied to a host, such as a regular expression, is skipped. [List.Skipped]
// returns those lines, and [List.Lint] returns rules that may mislead.
//
// # Guarantee and limits
//
// A blocked host is blocked with every scheme and port, and in other spellings: capitals, a trailing
// dot, Unicode or punycode, and the IPv4-mapped and NAT64 forms of an address.
//
// A list does not look names up. A new name for a blocked server passes, and so does a name that
// resolves into a blocked range. A list does not look at the recipients of a mailto: URL.
package blocklist
