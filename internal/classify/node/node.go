// Package node is the one way to look inside a classifier. A [Node] gives the rules of a classifier as
// plain data, its members, and one evaluation that can leave a [Trace].
//
// Every call that takes a classifier finds its node first. A wrapper such as Or finds the nodes of its
// members when it is built. It keeps nothing that a node has said, because a *allowlist.List may get
// its entries after it was wrapped, as it does from flag.Parse.
package node

import (
	"reflect"
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// An Inside is what a classifier of this module shows to the rest of the module. It is a type apart
// from the classifier, so that its methods are not exported.
type Inside interface {
	// Evaluate decides about v with the compiled matchers. It calls each function of the caller's at
	// most once for each value. V has been read with the scheme that Scheme gives for it.
	Evaluate(v urlvalue.Value, ask Ask) (Answer, Cause)

	// Rules returns the rules, or nil if the classifier was not built. No decision depends on them.
	Rules() Rules

	// Scheme returns the custom scheme that the classifier allows under a name, or nil.
	Scheme(name string) *scheme.Scheme

	// IgnoresPath reports whether its own rules give every path on this site the same answer. Those of
	// its members do not count, as each member is asked for itself.
	IgnoresPath() bool
}

// A Node stands for any classifier. That of a caller's type is an opaque leaf, even if the type embeds
// one of ours: it may override Classify. The zero Node stands for a nil classifier.
type Node struct {
	classifier verdict.Classifier
	inside     Inside // nil for a caller's type
}

// New returns the node of one of our classifiers, for a package that need not look it up.
func New(c verdict.Classifier, inside Inside) Node { return Node{c, inside} }

// These are written only while packages are initialized.
var (
	types    []finder // a dozen type assertions cost less than one lookup of a reflect.Type
	families []finder
)

// A finder gets inside the classifiers of one type, or of one family. A family is the types that have
// some unexported method of ours: the instances of a generic type, or a caller's types that embed one of ours.
type finder func(verdict.Classifier) (inside Inside, isOurs bool)

// Register says how to get inside the classifiers of one type. Each package calls it from init.
func Register[C verdict.Classifier](inside func(C) Inside) {
	types = append(types, func(c verdict.Classifier) (Inside, bool) {
		if ours, isOurs := c.(C); isOurs {
			return inside(ours), true
		}
		return nil, false
	})
}

// RegisterFamily is [Register] for the types that implement the interface I. For a caller's type, find
// returns the inside of the classifier that it embeds, and false.
func RegisterFamily[I verdict.Classifier](find func(I) (inside Inside, isOurs bool)) {
	families = append(families, func(c verdict.Classifier) (inside Inside, isOurs bool) {
		member, ok := c.(I)
		if !ok {
			return nil, false
		}
		inside, _ = call(c, func() Inside {
			inside, isOurs = find(member)
			return inside
		})
		return inside, isOurs
	})
}

// Of returns the node of any classifier, in constant time.
func Of(c verdict.Classifier) Node {
	// The classifiers of single parts are registered first, and are the least often asked about.
	for _, find := range slices.Backward(types) {
		if inside, isOurs := find(c); isOurs {
			return Node{c, inside}
		}
	}
	if IsNil(c) {
		return Node{}
	}
	for _, find := range families {
		if inside, isOurs := find(c); isOurs {
			return Node{c, inside}
		}
	}
	return Node{classifier: c}
}

// OfEach returns the node of each classifier.
func OfEach[C verdict.Classifier](cs []C) []Node {
	nodes := make([]Node, len(cs))
	for i, c := range cs {
		nodes[i] = Of(c)
	}
	return nodes
}

// IsNil reports whether the classifier is nil, or is a nil pointer or function.
func (n Node) IsNil() bool { return IsNil(n.classifier) }

// Rules returns the rules of the classifier, or nil if it is nil or was not built.
func (n Node) Rules() Rules {
	switch {
	case n.inside != nil:
		return n.inside.Rules()
	case n.IsNil():
		return nil
	}
	return Opaque{Type: reflect.TypeOf(n.classifier).String()}
}

// Members returns the classifiers within this one that it asks about the same URL.
func (n Node) Members() []Node {
	switch r := n.Rules().(type) {
	case OrRules:
		return r.Members
	case AndRules:
		return r.Members
	case TolerateRules:
		return []Node{r.Member}
	case RestrictRules:
		return []Node{r.Member}
	case *PolicyRules:
		return r.Require
	}
	return nil
}

// Decide reads v with the custom scheme that it names, and evaluates it. All members then read the URL
// alike, and none need look for the scheme again.
func (n Node) Decide(v urlvalue.Value, ask Ask) (Answer, Cause) {
	n.Recognize(&v)
	return n.Evaluate(&v, ask)
}

// Evaluate is how a wrapper asks a member. The member gets a copy of v.
func (n Node) Evaluate(v *urlvalue.Value, ask Ask) (Answer, Cause) {
	// Fast path: for an ordinary check of one of ours, evaluateWithCare would add nothing.
	if n.inside != nil && !ask.Trace.WantsRefusals() && !inspect.Open(v).Is(parsed.PathUnknown) {
		return n.inside.Evaluate(*v, ask)
	}
	return n.evaluateWithCare(v, ask)
}

// evaluateWithCare also serves a caller's classifier, a trace of refusals, and a link on a page that is not known.
func (n Node) evaluateWithCare(v *urlvalue.Value, ask Ask) (a Answer, c Cause) {
	start := ask.Trace.Len()
	switch {
	case inspect.Open(v).Is(parsed.PathUnknown) && !n.ignoresPath():
		a, c = Refused(verdict.PathNotAllowed, "")
	case n.inside != nil:
		a, c = n.inside.Evaluate(*v, ask)
	default:
		a, c = WithNoPart(n.askCaller(v, ask.Detail))
	}
	// A classifier that cannot tell its parts apart need not know of traces.
	hasAddedNothing := ask.Trace.Len() == start
	if a.Class == verdict.NotAMatch &&
		hasAddedNothing { // fast path: Explanations would drop the repeat
		ask.Trace.Insert(start, a.Part, c)
	}
	return a, c
}

func (n Node) ignoresPath() bool { return n.inside != nil && n.inside.IgnoresPath() }
