package star

// A Set is a radix trie in which a star is an edge of its own. For "/a/*",
// "/ab" and "/a/*.png":
//
//	"/a" ─┬─ "b"●
//	      └─ "/" ── *● ── ".png"●
//
// A search follows the text down the literal edges. Below a star it does so from
// each later place in the text, and it goes on to a further star only from the
// leftmost place of the piece between the two. So it enters each star at most
// once, and its cost follows the text and the patterns that fit, not their number.

import (
	"cmp"
	"slices"
	"strings"
)

// An Item is a pattern and the number by which its owner knows it.
type Item struct {
	Pattern string
	ID      uint32
}

// A Set finds which of many patterns match a text. The zero Set is empty.
type Set struct {
	nodes  []node // breadth first, and one more to close the last one's ranges
	firsts string // the first byte of each node's label
	labels string
	ids    []uint32
	prefix string // of every pattern, before any star
}

// A node holds where its label, its children and its IDs start. They end where
// those of the next node start.
type node struct{ label, children, ids uint32 }

// NewSet builds a Set. It reorders items.
func NewSet(items []Item) Set {
	if len(items) == 0 {
		return Set{}
	}
	slices.SortFunc(items, func(a, b Item) int {
		return cmp.Or(strings.Compare(a.Pattern, b.Pattern), cmp.Compare(a.ID, b.ID))
	})
	type pending struct {
		items    []Item
		from, to int // of the label, in each item's pattern
	}
	var nodes []node
	var firsts, labels []byte
	ids := make([]uint32, 0, len(items))
	queue := []pending{{items: items}}
	for queued := 1; len(queue) > 0; queue = queue[1:] {
		rest, depth := queue[0].items, queue[0].to
		label := rest[0].Pattern[queue[0].from:depth]
		nodes = append(nodes, node{uint32(len(labels)), uint32(queued), uint32(len(ids))})
		labels = append(labels, label...)
		firsts = append(firsts, cmp.Or(label, "\x00")[0])
		for ; len(rest) > 0 && len(rest[0].Pattern) == depth; rest = rest[1:] {
			ids = append(ids, rest[0].ID)
		}
		for ; len(rest) > 0; queued++ {
			n := 1
			for n < len(rest) && rest[n].Pattern[depth] == rest[0].Pattern[depth] {
				n++
			}
			queue = append(queue, pending{rest[:n], depth, labelEnd(rest[0].Pattern, rest[n-1].Pattern, depth)})
			rest = rest[n:]
		}
	}
	nodes = append(nodes, node{uint32(len(labels)), uint32(len(nodes)), uint32(len(ids))})
	s := Set{nodes: slices.Clone(nodes), firsts: string(firsts), labels: string(labels), ids: ids}
	if onlyChild := nodes[1].ids == 0 && nodes[1].children == 2; onlyChild && s.label(1) != Any {
		s.prefix = s.label(1)
	}
	return s
}

// labelEnd returns the end of the edge that a and b share from the given place.
func labelEnd(a, b string, from int) int {
	end := from + 1
	for a[from] != Any[0] && end < min(len(a), len(b)) && a[end] == b[end] && a[end] != Any[0] {
		end++
	}
	return end
}

// Empty reports whether the set has no pattern.
func (s *Set) Empty() bool { return len(s.nodes) == 0 }

// Find calls found with the ID of each pattern that matches text, once each,
// until it returns true. It reports whether it did.
func (s *Set) Find(text string, found func(id uint32) bool) bool {
	return strings.HasPrefix(text, s.prefix) && !s.Empty() && s.descend(0, text, 0, 0, 0, found)
}

// Prefix returns a start that every matching text has.
func (s *Set) Prefix() string { return s.prefix }

// MayMatchAfter reports whether a pattern may match a text that has the given start.
func (s *Set) MayMatchAfter(start string) bool {
	for n, at := uint32(0), 0; !s.Empty(); {
		if end := s.nodes[n+1].children; at >= len(start) || end > s.nodes[n].children && s.firsts[end-1] == Any[0] {
			return true
		}
		child, next, ok := s.step(n, start, at)
		if !ok {
			return child != 0 && strings.HasPrefix(s.label(child), start[at:])
		}
		n, at = child, next
	}
	return false
}

// descend goes down the literal edges from node n, which was reached by the
// piece text[start:at]. The star before that piece, if any, began at from.
func (s *Set) descend(n uint32, text string, from, start, at int, found func(uint32) bool) bool {
	for ok := true; ok; n, at, ok = s.step(n, text, at) {
		if at == len(text) && s.report(n, found) {
			return true
		}
		// Any is the highest byte, so a star is the last child.
		if end := s.nodes[n+1].children; end > s.nodes[n].children && s.firsts[end-1] == Any[0] {
			leftmost := start == from || strings.LastIndex(text[from:at-1], text[start:at]) < 0
			if leftmost && s.float(end-1, text, at, found) {
				return true
			}
		}
	}
	return false
}

// float searches below the star at node n, which begins at text[from:].
func (s *Set) float(n uint32, text string, from int, found func(uint32) bool) bool {
	if s.report(n, found) {
		return true
	}
	first, end := s.nodes[n].children, s.nodes[n+1].children
	for start := from; first < end && start < len(text); start++ {
		if end-first == 1 {
			skip := strings.Index(text[start:], s.label(first))
			if skip < 0 {
				break
			}
			start += skip
		}
		if child, at, ok := s.step(n, text, start); ok && s.descend(child, text, from, start, at, found) {
			return true
		}
	}
	return false
}

// step follows the literal edge of node n that text[at:] starts with.
func (s *Set) step(n uint32, text string, at int) (child uint32, next int, ok bool) {
	if at == len(text) || text[at] == Any[0] {
		return 0, 0, false
	}
	first := s.nodes[n].children
	i := strings.IndexByte(s.firsts[first:s.nodes[n+1].children], text[at])
	if i < 0 {
		return 0, 0, false
	}
	label := s.label(first + uint32(i))
	return first + uint32(i), at + len(label), len(label) == 1 || strings.HasPrefix(text[at:], label)
}

func (s *Set) label(n uint32) string { return s.labels[s.nodes[n].label:s.nodes[n+1].label] }

func (s *Set) report(n uint32, found func(uint32) bool) bool {
	return slices.ContainsFunc(s.ids[s.nodes[n].ids:s.nodes[n+1].ids], found)
}
