package urlvalue

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
)

// parse fills u, which is the zero URL, from text.
func (c *Context) parse(u *parsed.URL, text string) {
	if f := c.read(u, text); f != fault.None {
		// A malformed URL has no parts. It keeps the flags with which a classifier
		// that knows its scheme can parse it again.
		const kept = parsed.Unrecognized | parsed.FromMachine | parsed.FromUser
		*u = parsed.URL{Malformed: f, Corners: u.Corners, Flags: u.Flags & kept}
	}
	u.Original = text
}

// read is the whole parser. It trims the text as the mode says, and then takes up to three steps:
//
//  1. scan finds the parts, and the classes of the bytes in each.
//  2. repair handles the bytes that move the borders between parts, and scan runs again.
//  3. normalize checks each part that has more than plain bytes, and resolves a relative reference.
func (c *Context) read(u *parsed.URL, text string) fault.Fault {
	if len(text) > c.maxLength() {
		return fault.TooLong
	}
	switch c.Mode {
	case Coder:
		if hasSpaceOrControlAtEitherEnd(text) {
			text = strings.Trim(text, " \t\n\f\r")
		}
	case User:
		text = c.completeTyped(text)
	case Machine:
	default:
		return fault.BadMode
	}

	found, f := c.scan(u, text)
	isFinished := f == fault.None && found == (partClasses{}) && !needsResolving(u)
	if isFinished { // Fast path: most URLs hold only plain bytes.
		return fault.None
	}

	// A scan that failed has not seen every byte, and a tab or a backslash may be why it failed.
	mayNeedRepair := f != fault.None || found.all().has(disruptive)
	if mayNeedRepair {
		repaired, corners, unreadable := c.repair(text)
		if unreadable != fault.None {
			return unreadable
		}
		if repaired != text {
			*u = parsed.URL{}
			found, f = c.scan(u, repaired)
		}
		u.Corners = corners
	}
	if f != fault.None {
		return f
	}
	return c.normalize(u, found)
}

func hasSpaceOrControlAtEitherEnd(text string) bool {
	if text == "" {
		return false
	}
	return text[0] <= ' ' || text[len(text)-1] <= ' '
}
