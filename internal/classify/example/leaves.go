package example

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
)

// This file goes through Or, And and the other wrappers, to the classifiers that have rules of their own.

// New returns the generator for a classifier.
func New(root node.Node) *Generator { return newNested(root, 0) }

func newNested(root node.Node, depth int) *Generator {
	g := &Generator{root: root, depth: depth, ownHosts: map[string]bool{}}
	g.budget = searchBudget >> (2 * depth)  // a quarter for each level
	g.padding = totalPadding >> (8 * depth) // 2,048 bytes on the first level
	g.read(root, place{})
	return g
}

// A place is what the wrappers around a classifier mean for it.
type place struct {
	partners      *partners // nil unless other classifiers must match too
	shared        *choices  // of all the leaves that must match together; nil if there are no such others
	isAlternative bool
}

// partners are classifiers that must match together with a leaf: the other members of each And around it.
// They are a linked list, so that the members of a large And need no copies.
type partners struct {
	nodes []node.Node
	more  *partners
}

// beside returns the place within p where some further classifiers must match too.
func (p place) beside(others []node.Node) place {
	p.partners = &partners{others, p.partners}
	return p
}

// joined returns the place for classifiers that must all match.
func (p place) joined() place {
	if p.shared == nil {
		p.shared = new(choices)
	}
	return p
}

// read finds the leaves of a classifier.
func (g *Generator) read(n node.Node, within place) {
	switch r := n.Rules().(type) {
	case node.OrRules:
		within.isAlternative = within.isAlternative || len(r.Members) > 1
		g.readEach(r.Members, within)
	case node.AndRules:
		within = within.joined()
		for i, member := range r.Members {
			g.read(member, within.beside(r.Members[:i]).beside(r.Members[i+1:]))
		}
	case node.TolerateRules:
		g.tolerated |= r.Cases
		g.read(r.Member, within)
	case node.RestrictRules:
		g.read(r.Member, within)
	case *node.PolicyRules:
		if len(r.Require) > 0 {
			within = within.joined()
		}
		g.newLeaf(n, within).readPolicy(r)
		g.readEach(r.Require, within.beside([]node.Node{n}))
	case node.ListRules:
		g.newLeaf(n, within).readList(r)
	default:
		g.newLeaf(n, within).readPart(n)
	}
}

func (g *Generator) readEach(members []node.Node, within place) {
	for _, member := range members {
		g.read(member, within)
	}
}

func (g *Generator) newLeaf(n node.Node, within place) *Leaf {
	l := &Leaf{Node: n, g: g, shared: within.shared, partners: within.partners, IsAlternative: within.isAlternative}
	g.Leaves = append(g.Leaves, l)
	return l
}
