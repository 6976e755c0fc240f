// Package haketilo finds the most specific pattern for a URL, in the pattern language of the Haketilo
// browser tool. Use it to attach a value, such as a setting, to groups of URLs.
//
//	set, err := haketilo.Parse(strings.NewReader("https://***.example.com/guide/*** reader mode"))
//	if err != nil {
//		log.Fatal(err)
//	}
//	entry, answer := set.Lookup(urlvalue.Parse("https://docs.example.com/guide/intro"))
//	// entry.Value is "reader mode"
//
// A pattern is a URL. The first label of its host and the last segment of its path may each be a
// wildcard. "*" is exactly one label or segment, "**" is two or more, and "***" is any number. The
// scheme "http*" is http or https. A pattern with no trailing slash also matches paths that have one.
//
// If several patterns match, the one with the longer host wins. The further tests are, in order: fewer
// stars in the host, the longer path, fewer stars in the path, a trailing slash, and an exact scheme.
//
// # Guarantee and limits
//
// Patterns are compared with the parsed URL. So "https://example.com@evil.example/" cannot pick up the
// settings of example.com. The query and the fragment are ignored. The format has no deny rules.
package haketilo
