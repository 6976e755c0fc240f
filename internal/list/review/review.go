// Package review finds the entries that do not do what they seem to, such as "!/admin/{id}".
// Someone could have meant each of them, so they load. A finding says what the entry does.
//
// It goes by the text of an entry and its neighbours, and at most by a lookup, so it is quick
// enough to run whenever a list is loaded. It takes any list, and is a guess at intent: a
// list with no finding may still be wrong. What needs a search is in package proof.
package review

import (
	"iter"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// Findings yields the findings of a list, in the order of its entries.
func Findings(x *index.Index) iter.Seq[index.Remark] {
	return func(yield func(index.Remark) bool) {
		remarks := x.Remarks()
		for id := range index.ID(x.Len()) {
			for len(remarks) > 0 && remarks[0].ID == id {
				if !yield(remarks[0]) {
					return
				}
				remarks = remarks[1:]
			}
			text := x.Text(id)
			if isOrdinary(text) {
				continue
			}
			for _, message := range messagesOn(x, text) {
				if !yield(index.Remark{ID: id, Message: message}) {
					return
				}
			}
		}
	}
}

// A subject is an entry under review.
type subject struct {
	entry.Entry
	text string
	list *index.Index
}

// checks each return a message, or "".
var checks = [...]func(*subject) string{
	(*subject).heading, (*subject).misspeltScheme, (*subject).wrappingScheme,
	(*subject).bulletInHost, (*subject).openToStrangers, (*subject).leavesWWWOpen, (*subject).httpsOnPort80,
	(*subject).rootOnly, (*subject).oneSegment, (*subject).protocolAsPath, (*subject).rangeAsPath, (*subject).literalInPath,
	(*subject).punctuatedMediaType,
}

func messagesOn(x *index.Index, text string) (messages []string) {
	e := notation.Reparse(text)
	s := &subject{e, text, x}
	for _, check := range checks {
		if message := check(s); message != "" {
			messages = append(messages, message)
		}
	}
	return messages
}

// isOrdinary reports whether an entry is a plain name of the kind that fills large lists, on
// which no check has anything to say. It spares those a second parse.
func isOrdinary(text string) bool {
	text, deny := strings.CutPrefix(text, "!")
	for _, prefix := range [...]string{"https://", "http://", "http*://"} {
		text = strings.TrimPrefix(text, prefix)
	}
	text = strings.TrimSuffix(text, ":*")
	name := strings.TrimPrefix(strings.TrimPrefix(text, "*."), "**.")
	stars := text[:len(text)-len(name)]
	n, plain := hostname.Scan(name)
	switch {
	case !plain || n < len(name) || isMark(rune(name[0])) || name[n-1] < 'a':
		return false
	case deny:
		return stars == "**."
	case stars == "":
		return true
	}
	return !mayBeOpenToStrangers(name)
}
