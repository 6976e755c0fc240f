package urlclassifier

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// Check returns the canonical text of u if c matches u. Use that text, and never the original. If c
// does not match, Check returns "" and an [*Error]. It works for any classifier, and for a URL that was
// parsed in any mode and with any base URL.
//
// The text is safe to give to [net/http.Redirect]. That function would take a ".." in a fragment as
// part of the path, so Check adds an empty query: "/#/../a" becomes "/?#/../a". With no base URL, a
// policy with a rule on paths checks and returns "#top" as "/#top". An allow list refuses "#top".
func Check(c Classifier, u urlvalue.Value) (string, error) {
	return node.Of(c).CheckedText(&u)
}
