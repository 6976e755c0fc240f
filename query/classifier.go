package query

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Classifier decides by the query alone. It is immutable and safe for concurrent
// use. A URL with no query is read as one with an empty query.
type Classifier struct {
	rules *node.QueryRules

	// The rest is compiled from the rules.
	keys           map[string]*keyRules // nil if not built
	inOrder        []*keyRules          // the values of keys
	must, optional []*keyRules
	counted        int  // how many keys have an index
	closed         bool // only allowed keys may appear
	nests          bool // a value is read as a URL
	mayFuncs       []func(string) bool
	onceFuncs      []func(string) bool
	mailto         *Classifier // the same rules with their keys in lower case
}

// keyRules is all that the builder was told about one key.
type keyRules struct {
	key                    string
	allowed, once, counted bool
	index                  int // among the counted keys
	values                 []valueRule
}

// fewKeys is how many keys are cheaper to compare in turn than to look up.
const fewKeys = 8

// find returns the rules of a key, or nil.
func (c *Classifier) find(key string) *keyRules {
	// Fast path: a map costs more than a few comparisons, most of which end at the length.
	if len(c.inOrder) <= fewKeys {
		for _, rules := range c.inOrder {
			if rules.key == key {
				return rules
			}
		}
		return nil
	}
	return c.keys[key]
}

type inside Classifier

func init() { node.Register(func(c *Classifier) node.Inside { return (*inside)(c) }) }

func (c *inside) Evaluate(v urlvalue.Value, ask node.Ask) (node.Answer, node.Cause) {
	return node.Answered((*Classifier)(c).explain(inspect.Open(&v), ask))
}

func (c *inside) Rules() node.Rules {
	if c == nil || c.keys == nil {
		return nil
	}
	return c.rules
}

func (*inside) Scheme(string) *scheme.Scheme { return nil }
func (*inside) IgnoresPath() bool            { return true }

// Classify decides about v.
func (c *Classifier) Classify(v urlvalue.Value) verdict.Classification { return c.Explain(v).Class }

// Explain decides about v and says why. The explanation's Rule is the key at fault.
func (c *Classifier) Explain(v urlvalue.Value) verdict.Explanation {
	return c.explain(inspect.Open(&v), node.Ask{})
}

func (c *Classifier) explain(u *parsed.URL, ask node.Ask) verdict.Explanation {
	query, _ := u.WrittenQuery()
	admitted := inspect.AdmitEscapes(u, c != nil && c.keys != nil, query)
	if admitted.Class != verdict.Match {
		return admitted
	}
	if u.Is(parsed.RawQuery) {
		return inspect.Invalid(verdict.BadEscape, "")
	}
	if u.Scheme == scheme.Mailto {
		c = c.mailto
	}

	result := inspect.Matched()
	var roomForKeys [32]occurrence
	r := reading{Classifier: c, denying: ask.Denying, result: &result, seen: roomForKeys[:]}
	if c.counted > len(roomForKeys) {
		r.seen = make([]occurrence, c.counted)
	}
	var roomForRules [32]acceptance
	r.accepted = roomForRules[:]
	if len(c.rules.Values) > len(roomForRules) {
		r.accepted = make([]acceptance, len(c.rules.Values))
	}
	if len(c.onceFuncs) > 0 {
		r.others = map[string]bool{}
	}

	r.readPairs(u, query, ask.Trace)
	// A deny rule judges the query as it is written, with the pairs that only other servers read.
	if result.Class != verdict.Match || ask.Denying {
		return result
	}
	return r.explainDroppedPairs(u, query)
}

// maxPieces is how many pieces between "&" net/url reads. Of a query with more, it reads none.
const maxPieces = 10_000

// explainDroppedPairs refuses a query that has matched, if a Go server would not see what the rules saw.
func (r *reading) explainDroppedPairs(u *parsed.URL, query string) verdict.Explanation {
	hasTooManyPieces := len(query) >= maxPieces && // fast path: a shorter query cannot have so many
		strings.Count(query, "&")+1 > maxPieces
	if hasTooManyPieces {
		return inspect.Invalid(verdict.TooLong, "")
	}
	goesToServer := u.Is(parsed.Web | parsed.Relative)
	if !goesToServer || u.Tolerated.Has(fault.Semicolon) {
		return inspect.Matched()
	}
	for _, keys := range [...][]*keyRules{r.must, r.optional} {
		for _, rules := range keys {
			if r.seen[rules.index] == onlyWithSemicolon {
				return inspect.Invalid(verdict.Semicolon, rules.key)
			}
		}
	}
	return inspect.Matched()
}
