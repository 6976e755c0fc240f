// Package review finds the entries that do not do what they seem to, such as "!/admin/{id}".
// Someone could have meant each of them, so they load. A finding says what the entry does.
//
// It goes by the text of an entry and its neighbours, and at most by a lookup, so it is quick
// enough to run whenever a list is loaded. It takes any list, and is a guess at intent: a
// list with no finding may still be wrong. What needs a search is in package proof.
package review

import (
	"cmp"
	"iter"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
)

// Findings yields the findings of a list, in the order of its entries.
func Findings(x *index.Index) iter.Seq[index.Remark] {
	return func(yield func(index.Remark) bool) {
		remarks := x.Remarks()
		for id := range index.ID(x.Len()) {
			for len(remarks) > 0 && remarks[0].ID == id {
				message := cmp.Or(remarks[0].Message, appOfListAsHost(x, remarks[0].AnyPortOf, x.IsDeny(id)))
				if message != "" && !yield(index.Remark{ID: id, Message: message}) {
					return
				}
				remarks = remarks[1:]
			}
			for _, message := range messagesOn(x, x.Text(id)) {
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
	(*subject).appAsHost, (*subject).bulletInHost, (*subject).openToStrangers, (*subject).leavesWWWOpen, (*subject).httpsOnPort80,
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
