package invisible_test

import (
	"regexp"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/invisible"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

// reported returns a function that gives the character that a check names, or "".
func reported(check func(string) string) func(string) string {
	return func(text string) string { return regexp.MustCompile(`U\+\w+`).FindString(check(text)) }
}

func TestEscape(t *testing.T) {
	testkit.ExpectTexts(t, invisible.Escape, []testkit.TextCase{
		{"visible text", "a \"é\"\t”", "a \"é\"\t”"},
		{"each kind", "é\u200e\ufe0f\u3164\u2800\U000e0100", `é\u200e\ufe0f\u3164\u2800\U000e0100`},
	})
}

func TestInURLLeavesOutTheHost(t *testing.T) {
	testkit.ExpectTexts(t, reported(invisible.InURL), []testkit.TextCase{
		{"a host alone", "a\u00ad.example", ""},
		{"a host after a scheme", "https://a\u00ad.example/x", ""},
		{"the first in a path", "https://a\u00ad.example/x\u200e\u200f", "U+200E"},
		{"a Persian word", "a.example/کتاب\u200cها", ""},
		{"a query", "a.example?\u200e", "U+200E"},
		{"a fragment", "a.example#\u200e", "U+200E"},
		{"before a nested URL", "a.example/\u200e/https://b.example", "U+200E"},
	})
}

func TestInNameLeavesOutSpelling(t *testing.T) {
	inGroup := func(name string) string { return invisible.InName("group", name) }
	testkit.ExpectTexts(t, reported(inGroup), []testkit.TextCase{
		{"accents", "élèves", ""},
		{"a joiner in Persian", "دانش\u200cآموز", ""},
		{"an emoji", "❤\ufe0f", ""},
		{"a keycap", "1\ufe0f\u20e3", ""},
		{"the flag of Wales", "\U0001f3f4\U000e0067\U000e0062\U000e0077\U000e006c\U000e0073\U000e007f", ""},
		{"a tag with no flag", "é\U000e0067", "U+E0067"},
		{"a direction mark after a flag", "\U0001f3f4\u200e", "U+200E"},
		{"a joiner at the end of a word", "café\u200d", "U+200D"},
		{"a joiner between ASCII and an accent", "caf\u200dé", "U+200D"},
		{"a joiner before ASCII", "é\u200cs", "U+200C"},
		{"a selector after a letter", "管理\ufe0f", "U+FE0F"},
		{"a selector of an ideograph after a flag", "\U0001f3f4\U000e01f0", "U+E01F0"},
		{"a joiner after ASCII", "staff\u200c", "U+200C"},
		{"a selector at the start", "\ufe0fstaff", "U+FE0F"},
		{"a direction mark after Hebrew", "צוות\u200f", "U+200F"},
	})
}
