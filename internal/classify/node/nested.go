package node

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

const maxDepth = 8

// ParseNested parses text from within outer, with the custom schemes of the classifier. The depth
// travels in the Value, because a caller's classifier can close a loop that no builder can see. Past
// the limit the result is the zero Value.
func (n Node) ParseNested(outer *parsed.URL, text string) urlvalue.Value {
	if outer.Depth >= maxDepth {
		return urlvalue.Value{}
	}
	v := n.Parse(urlvalue.Context{}, text)
	inspect.Open(&v).Depth = outer.Depth + 1
	return v
}
