package example

import (
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// This file pads URLs to the limits on their size. No other example starts from these, and they are few,
// because a long seed slows a fuzzer down.

const (
	// maxPadding is the most bytes by which a path, a query or a fragment is made longer.
	maxPadding = 1 << 16
	// maxContent is the largest limit on content that is tried. An image in a data: URL is seldom larger.
	maxContent = 1 << 20
	// few is how many limits, and how many URLs for each, are tried.
	few = 4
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

// atSizes returns some of the bases that have content, padded to each limit of MaxBytes and to one byte
// more. If a base also matches with more than maxContent bytes, that URL shows that it has no usual limit.
func atSizes(bases []base) (urls []string) {
	lacksContent := func(b base) bool { return !b.shows(Content) }
	for _, b := range spread(slices.DeleteFunc(slices.Clone(bases), lacksContent), few) {
		for _, limit := range spread(b.leaf.maxBytes, few) {
			if limit <= maxContent {
				urls = append(urls, b.withContentOf(limit), b.withContentOf(limit+1))
			}
		}
		if large := b.withContentOf(maxContent + 1); b.leaf.Matches(large) {
			urls = append(urls, large)
		}
	}
	return urls
}

// withContentOf returns the URL with its content padded to a size. Content that is larger stays as it is.
func (d Draft) withContentOf(size int) string {
	room := max(size-len(percent.Decode(d.content())), 0)
	return d.with(Content, d.content()+strings.Repeat("a", room)).String()
}
