package blocklist

import (
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// withoutComment returns a line, trimmed, up to a "#" or ";" that starts it or follows white space.
// In a hosts file any "#" starts a comment. Elsewhere it may be part of a rule, as in "a.example##.ad".
func withoutComment(line string) string {
	line = rulefile.CutComment(line)
	line = rulefile.CutCommentAt(';', line)
	line = rulefile.Trim(line)
	before, _, hasHash := strings.Cut(line, "#")
	// Fast path: most lines have no "#".
	if !hasHash {
		return line
	}
	if startsAsHostsLine(before) {
		return before
	}
	return line
}

func startsAsHostsLine(text string) bool {
	if !strings.ContainsFunc(text, rulefile.IsSpace) {
		return false
	}
	_, _, err := parseHostsLine(text)
	return err == nil
}

// isComment reports whether a line from withoutComment says nothing.
func isComment(text string) bool {
	if text == "" || text[0] == '!' {
		return true
	}
	// Fast path: only a line with a bracket is worth putting in lower case.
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
	if comment == "" {
		return
	}
	// Fast path: the file is known to be Adblock's, so its comments need no parsing.
	if c.isAdblock {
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

func (c *commentedEntries) describe(inExceptions bool) string {
	effect := "leave it out to block"
	if inExceptions { // where the rule without its "!" would allow the host
		effect = "to block, write the rule without it in a block list"
	}
	return fmt.Sprintf(`%s: a "!" starts a comment here; %s (lines like this: %d)`, redact.Quote(c.text), effect, c.count)
}
