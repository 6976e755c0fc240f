package blocklist

import (
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// isComment reports whether a line, with any "#" comment cut off, says nothing.
func isComment(text string) bool {
	if text == "" || text[0] == '!' {
		return true
	}
	return text[0] == '[' && strings.HasPrefix(star.Lower(text), "[adblock")
}

// commentedEntries looks for lines like "!ads.example". In an Adblock list that is a rule which
// was turned off. But it is also how an allow list denies, so its writer may take it for a rule.
type commentedEntries struct {
	count     int
	line      int    // of the first
	text      string // of the first
	isAdblock bool   // the file has other comments in Adblock's manner
}

func (c *commentedEntries) note(line int, comment string) {
	if comment == "" || c.isAdblock {
		return
	}
	e, err := notation.Parse(comment)
	if err != nil || !e.Deny {
		c.isAdblock = true
		return
	}
	if c.count == 0 {
		c.line, c.text = line, comment
	}
	c.count++
}

func (c *commentedEntries) mayBeRules() bool { return c.count > 0 && !c.isAdblock }

func (c *commentedEntries) String() string {
	return fmt.Sprintf(`%s: a "!" starts a comment here; leave it out to block (lines like this: %d)`, redact.Quote(c.text), c.count)
}
