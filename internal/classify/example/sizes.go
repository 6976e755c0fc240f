package example

import "strings"

// This file pads URLs to the limits on their size. No other example starts from these, and they are few,
// because a long seed slows a fuzzer down.

// maxPadding is the most bytes by which a part is made longer.
const maxPadding = 1 << 16

// atLengths returns some of the bases, padded to each limit of MaxLength and to one byte more.
func (g *Generator) atLengths(bases []Draft) (urls []string) {
	for _, limit := range spread(g.lengths, few) {
		for _, d := range spread(bases, few) {
			for _, mark := range [...]Setting{{Path, ""}, {Query, AddPairs(d[Query], "x=")[len(d[Query]):]}, {Fragment, "#"}} {
				marked := d.with(mark.Part, d[mark.Part]+mark.Text)
				room := limit - len(marked.String())
				if room < 0 || room > maxPadding {
					continue
				}
				full := marked[mark.Part] + strings.Repeat("a", room)
				urls = append(urls, marked.with(mark.Part, full).String(), marked.with(mark.Part, full+"a").String())
			}
		}
	}
	return urls
}

// atSize returns content that starts with a prefix and reaches a limit of MaxBytes, and then one byte more.
func atSize(prefix string, limit int) []string {
	room := max(min(limit, maxPadding)-len(prefix), 0)
	full := escape(prefix) + strings.Repeat("a", room)
	return []string{full, full + "a"}
}
