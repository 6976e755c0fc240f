package category_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/category"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestLintFindsInvisibleCharacters(t *testing.T) {
	tab := table(t, "a.example/x\u200e,A", "b.example,A\ufe0f", "c.example,A\ufe0f", "b.example,A\ufe0f")
	inTable := []string{
		"line 1: the rule covers only URLs that have the invisible character U+200E",
		`line 2: the category "A\ufe0f" has the invisible character U+FE0F`,
		`line 4: b.example is a duplicate of b.example in "A\ufe0f"`,
	}
	expectFindings(t, tab.Lint(), inTable...)
	inRules := `line 1: in the policy's rule on this category, the group "pupils\u200e" has the invisible character U+200E`
	expectFindings(t, engine(t, tab, category.Allow, "1,A,block,staff;pupils\u200e").Lint(), append(inTable, inRules)...)
}

func TestAnInvisibleCharacterStaysPartOfAPattern(t *testing.T) {
	tab := table(t, "a.example/x\u200e,A")
	testkit.Explains(t, tab, "https://a.example/x", verdict.NoRuleMatches, "")
	testkit.Explains(t, tab, "https://a.example/x%E2%80%8E", "", "line 1: a.example/x%E2%80%8E")
}
