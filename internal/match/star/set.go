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
// once, and its cost follows the text and the patterns whose start fits. Those are
// few, unless very many patterns have several stars, as "*a*b*c*" has.

import (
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

// Empty reports whether the set has no pattern.
func (s *Set) Empty() bool { return len(s.nodes) == 0 }

// Find calls found with the ID of each pattern that matches text, once each,
// until it returns true. It reports whether it did.
func (s *Set) Find(text string, found func(id uint32) bool) bool {
	// Fast path: most texts differ from every pattern in their first bytes.
	if !strings.HasPrefix(text, s.prefix) {
		return false
	}
	return !s.Empty() && s.descend(0, text, 0, 0, 0, found)
}

// Prefix returns a start that every matching text has.
func (s *Set) Prefix() string { return s.prefix }

// MayMatchAfter reports whether a pattern may match a text that has the given start.
func (s *Set) MayMatchAfter(start string) bool {
	if s.Empty() {
		return false
	}
	for n, at := uint32(0), 0; at < len(start); {
		if _, ok := s.starBelow(n); ok {
			return true
		}
		child, next, ok := s.step(n, start, at)
		if !ok { // the start may end within the edge; with no edge the child is the root, which has no label
			return strings.HasPrefix(s.label(child), start[at:])
		}
		n, at = child, next
	}
	return true
}

// starBelow returns the child of node n that is a star. Any is the highest byte, so that is the last child.
func (s *Set) starBelow(n uint32) (child uint32, ok bool) {
	end := s.nodes[n+1].children
	return end - 1, end > s.nodes[n].children && s.firsts[end-1] == Any[0]
}

// descend goes down the literal edges from node n, which was reached by the
// piece text[start:at]. The star before that piece, if any, began at from.
func (s *Set) descend(n uint32, text string, from, start, at int, found func(uint32) bool) bool {
	for ok := true; ok; n, at, ok = s.step(n, text, at) {
		if at == len(text) && s.report(n, found) {
			return true
		}
		if star, ok := s.starBelow(n); ok {
			leftmost := start == from || strings.LastIndex(text[from:at-1], text[start:at]) < 0
			if leftmost && s.float(star, text, at, found) {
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
	// Fast path: every pattern through this star ends with it.
	if first == end {
		return false
	}
	for start := from; start < len(text); start++ {
		// Fast path: only one piece can follow, so go straight to its next place.
		if end-first == 1 {
			skip := strings.Index(text[start:], s.label(first))
			if skip < 0 {
				break
			}
			start += skip
		}
		child, at, ok := s.step(n, text, start)
		if ok && s.descend(child, text, from, start, at, found) {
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
	child = first + uint32(i)
	label := s.label(child)
	fits := len(label) == 1 || // fast path: that byte has been compared
		strings.HasPrefix(text[at:], label)
	return child, at + len(label), fits
}

func (s *Set) label(n uint32) string { return s.labels[s.nodes[n].label:s.nodes[n+1].label] }

func (s *Set) report(n uint32, found func(uint32) bool) bool {
	return slices.ContainsFunc(s.ids[s.nodes[n].ids:s.nodes[n+1].ids], found)
}
