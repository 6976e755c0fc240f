package star

import (
	"cmp"
	"slices"
	"strings"
)

// NewSet builds a Set. It reorders items.
//
// Once the patterns are sorted, those below one node stand side by side: first those that end
// there, and then one run for each child.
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
	queued := 1 // the nodes so far, which is the number of the next child
	for ; len(queue) > 0; queue = queue[1:] {
		rest, depth := queue[0].items, queue[0].to
		label := rest[0].Pattern[queue[0].from:depth]
		nodes = append(nodes, node{uint32(len(labels)), uint32(queued), uint32(len(ids))})
		labels = append(labels, label...)
		firsts = append(firsts, cmp.Or(label, "\x00")[0]) // the root has no label
		for len(rest) > 0 && len(rest[0].Pattern) == depth {
			ids = append(ids, rest[0].ID)
			rest = rest[1:]
		}
		for len(rest) > 0 {
			n := runLength(rest, depth)
			end := labelEnd(rest[0].Pattern, rest[n-1].Pattern, depth)
			queue = append(queue, pending{rest[:n], depth, end})
			queued++
			rest = rest[n:]
		}
	}
	nodes = append(nodes, node{uint32(len(labels)), uint32(len(nodes)), uint32(len(ids))})
	s := Set{nodes: slices.Clone(nodes), firsts: string(firsts), labels: string(labels), ids: ids}
	allPassOneChild := nodes[1].ids == 0 && nodes[1].children == 2
	if allPassOneChild && s.label(1) != Any {
		s.prefix = s.label(1)
	}
	return s
}

// runLength returns how many items at the start have the same byte at the given place.
func runLength(items []Item, at int) int {
	n := 1
	for n < len(items) && items[n].Pattern[at] == items[0].Pattern[at] {
		n++
	}
	return n
}

// labelEnd returns the end of the edge that a and b share from the given place.
func labelEnd(a, b string, from int) int {
	end := from + 1
	if a[from] == Any[0] { // a star is an edge of its own
		return end
	}
	for end < min(len(a), len(b)) && a[end] == b[end] && a[end] != Any[0] {
		end++
	}
	return end
}
