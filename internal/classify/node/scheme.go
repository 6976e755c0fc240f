package node

import (
	"slices"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// A classifier brings its custom schemes to the parser. It is asked only for the one that a URL names,
// so an https URL visits no member of an Or for that.

// Scheme returns the custom scheme that the classifier allows under a name, or nil. A caller's type
// brings the schemes of all that it embeds.
func (n Node) Scheme(name string) *scheme.Scheme {
	if n.inside != nil {
		return n.inside.Scheme(name)
	}
	if n.IsNil() {
		return nil
	}
	for _, find := range families {
		embedded, _ := find(n.classifier)
		if embedded == nil {
			continue
		}
		if s := embedded.Scheme(name); s != nil {
			return s
		}
	}
	return nil
}

// Recognize reads v again if it names a custom scheme of the classifier, and was parsed without knowing it.
func (n Node) Recognize(v *urlvalue.Value) {
	// Fast path: the parser knew the scheme. A call of Is would keep this function from being inlined.
	if inspect.Open(v).Flags&parsed.Unrecognized != 0 {
		inspect.Reread(v, n.Scheme)
	}
}

// Parse parses text in a context that also knows the custom schemes of the classifier.
func (n Node) Parse(context urlvalue.Context, text string) urlvalue.Value {
	name := customSchemeIn(text)
	// Fast path: no scheme has the empty name, so the members need not be asked.
	if name == "" {
		return context.Parse(text)
	}
	if s := n.Scheme(name); s != nil {
		context.Schemes = append(slices.Clip(context.Schemes), s)
	}
	return context.Parse(text)
}

// customSchemeIn returns the only name that the parser may look for among the custom schemes, or "".
// It may return a name for text that has no scheme. The parser then leaves that scheme unused.
func customSchemeIn(text string) string {
	// Fast path: the commonest starts of a link.
	if strings.HasPrefix(text, "https:") || strings.HasPrefix(text, "http:") || strings.HasPrefix(text, "/") {
		return ""
	}
	end := strings.IndexAny(text, ":/?#")
	if end < 0 || text[end] != ':' {
		return ""
	}
	name := strings.Map(dropPadding, text[:end])
	if _, isBuiltIn := scheme.Lookup(name); isBuiltIn {
		return ""
	}
	return name
}

// dropPadding drops the characters that the parser may remove before or within a scheme.
func dropPadding(r rune) rune {
	if unicode.IsControl(r) || inspect.IsPadding(r) {
		return -1
	}
	return r
}
