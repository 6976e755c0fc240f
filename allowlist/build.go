package allowlist

import (
	"fmt"

	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/list/syntax"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// maxMistakes bounds the error for a file that is no list at all.
const maxMistakes = 10_000

// A listBuilder hands entries from the syntax to the index, and collects the mistakes.
type listBuilder struct {
	index index.Builder
	bad   *rulefile.BadRules
}

func newListBuilder() *listBuilder {
	return &listBuilder{bad: &rulefile.BadRules{Format: "allowlist", Limit: maxMistakes}}
}

func (b *listBuilder) add(text string, line int) error {
	e, err := syntax.Parse(text)
	if err != nil {
		return fmt.Errorf("%s: %w", redact.Quote(text), err)
	}
	b.index.Add(&e, text, line)
	return nil
}

func (b *listBuilder) build(err error) (List, error) {
	if err != nil {
		return List{}, err
	}
	return List(index.Seal(b.index.Build())), nil
}
