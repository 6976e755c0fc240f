package node_test

import (
	"iter"
	"strconv"
	"testing"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
)

func first(texts iter.Seq[string]) string {
	for text := range texts {
		return text
	}
	return ""
}

func TestARuleHasItsTextItsFormAndItsCall(t *testing.T) {
	var m builder.Mistakes
	texts := node.ParseTexts(&m, "Numbers", builder.List[string]{Items: []string{"x", "+7", "8"}, Given: true}, strconv.Atoi, func(string, int) {})
	text := first(texts.Written())
	if text != "+7" || texts.Parsed(text) != 7 || texts.Call != "Numbers" || m.Err() == nil {
		t.Errorf("got %q of %s, and the error %v", text, texts.Call, m.Err())
	}
}

func TestTheRulesOfAListAreItsEntries(t *testing.T) {
	rules := node.Of(allowlist.MustNew("a.example", "!/admin")).Rules().(node.ListRules)
	if got := first(rules.Entries); got != "a.example" {
		t.Errorf("got %q, want a.example", got)
	}
}
