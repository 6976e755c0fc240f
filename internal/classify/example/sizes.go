package example

import "strings"

// This file pads URLs to the limits on their size. Such URLs are kept few, because a long seed slows a
// fuzzer down.

const (
	// maxPadding is the most bytes by which a part is made longer.
	maxPadding = 1 << 16
	// totalPadding is the most bytes of padding for all limits on content. A nested URL gets a small share,
	// because each change of the URL around it makes a copy.
	totalPadding = 1 << 19
)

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
// It returns nothing if the generator has used up its padding.
func (g *Generator) atSize(prefix string, limit int) []string {
	room := max(min(limit, maxPadding)-len(prefix), 0)
	if room > g.padding {
		return nil
	}
	g.padding -= room
	full := escape(prefix) + strings.Repeat("a", room)
	return []string{full, full + "a"}
}
