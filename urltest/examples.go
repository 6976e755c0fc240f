package urltest

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/classify/example"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// Examples returns at most 5,000 URLs at the edges of the rules of c, each once. They are of three kinds:
//
//  1. For each rule that allows, up to 500 rules, URLs that c matches through that rule.
//  2. Those URLs with one part changed at a time, and the near spellings of each deny rule. Some have a
//     name that people often deny, such as "/admin", where the rules allow any name.
//  3. Spellings that browsers and hand-written checks read differently, around the hosts and paths of c.
//
// The same rules give the same URLs in every run, but a later release may give others. A host that is not
// made from the rules is a reserved one, such as other.example.
//
// Examples cannot look into a function or a type of your own, or into a rule file. Give URLs that those
// match in also. They are in the result, and kinds 2 and 3 start from them too.
func Examples(c verdict.Classifier, also ...string) []string { return example.URLs(node.Of(c), also) }

// Seed adds each of the [Examples] to the seed corpus of a fuzz test that takes one string.
func Seed(f *testing.F, c verdict.Classifier, also ...string) {
	f.Helper()
	for _, text := range Examples(c, also...) {
		f.Add(text)
	}
}
