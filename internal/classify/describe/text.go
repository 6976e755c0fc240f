package describe

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/match/expression"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// Text from a rule must stay text. It is quoted, as in Go, wherever it could add a line, act on a
// terminal, or be taken for the words and the punctuation of the description.

// The words that may stand where the text of a rule does.
const (
	anything = "any"
	nothing  = "none"
)

// isInvisible reports whether a terminal would act on r, or show nothing for it.
func isInvisible(r rune) bool {
	return !strconv.IsPrint(r) || unicode.In(r, unicode.Other_Default_Ignorable_Code_Point, unicode.Variation_Selector)
}

func quote(text string) string {
	if strings.ContainsFunc(text, isInvisible) {
		return strconv.QuoteToASCII(text)
	}
	return strconv.Quote(text)
}

// wholeLine returns text that stands on a line by itself.
func wholeLine(text string) string {
	quoted := quote(text)
	if quoted != `"`+text+`"` {
		return quoted
	}
	return text
}

// item returns text that stands in a list of items.
func item(text string) string {
	isOurWord := text == anything || text == nothing
	if isOurWord || strings.ContainsAny(text, " ,;()") {
		return quote(text)
	}
	return wholeLine(text)
}

func items[T any](texts *node.Texts[T]) (shown []string) {
	for text := range texts.Written() {
		shown = append(shown, item(text))
	}
	return shown
}

// regexp returns an expression in backquotes, so that its backslashes stay single, or else quoted.
func regexp(e *expression.Expression) string {
	if strings.Contains(e.Text, "`") || strings.ContainsFunc(e.Text, isInvisible) {
		return quote(e.Text)
	}
	return "`" + e.Text + "`"
}

// quoted is for keys and other text that may be any word.
func quoted(texts []string) []string { return each(texts, quote) }

func each[T any](values []T, show func(T) string) (shown []string) {
	for _, v := range values {
		shown = append(shown, show(v))
	}
	return shown
}

// accepted returns an item for each of a caller's functions.
func accepted(functions int) []string {
	return slices.Repeat([]string{"what a function accepts"}, functions)
}

// list joins items, of which one is enough.
func list(items ...[]string) string {
	return cmp.Or(strings.Join(slices.Concat(items...), ", "), nothing)
}

// clauses are statements that must all hold.
type clauses []string

func (c *clauses) add(format string, args ...any) { *c = append(*c, fmt.Sprintf(format, args...)) }

// addList adds a statement on some items, if there are any.
func (c *clauses) addList(format string, items ...[]string) {
	if len(slices.Concat(items...)) > 0 {
		c.add(format, list(items...))
	}
}

func (c clauses) String() string { return strings.Join(c, "; ") }

// alternatives joins groups of clauses, of which one is enough.
func alternatives(groups []string) string {
	switch len(groups) {
	case 0:
		return "no URL passes" // "none" would read as a URL that lacks the part
	case 1:
		return groups[0]
	}
	return "(" + strings.Join(groups, ") or (") + ")"
}

func corners(c fault.Corners) string {
	codes := strings.ReplaceAll(urlvalue.CornerCase(c).String(), "|", ", ")
	return cmp.Or(codes, nothing)
}
