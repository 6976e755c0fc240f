package review

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/invisible"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

func (s *subject) rootOnly() string {
	if s.Deny || !s.NamesHost() || s.Rest != "/" {
		return ""
	}
	return fmt.Sprintf("this allows only the root; write %q if that is meant, or %q if every path is", s.text+"?", strings.TrimSuffix(s.text, "/"))
}

func (s *subject) oneSegment() string {
	if s.Deny || s.Rest != "/*" {
		return ""
	}
	const effect = `this allows one segment, as in "/a" but not "/a/b"`
	if !s.NamesHost() {
		return effect + "; a second star would allow every path"
	}
	return effect + `, and no origin; leave out the "/*" if every path is meant`
}

func (s *subject) protocolAsPath() string {
	protocol := strings.ToLower(s.Rest)
	isProtocol := protocol == "/tcp" || protocol == "/udp"
	if s.Port == 0 || !isProtocol {
		return ""
	}
	return fmt.Sprintf("%q is read as a path, so this entry covers no other path; leave it out if it is the protocol", s.Rest)
}

// rangeAsPath finds what may be a range with more added to it, such as "!10.0.0.0/8/admin".
func (s *subject) rangeAsPath() string {
	if !s.Deny || s.Place != entry.OnRange || !s.HasPath() {
		return ""
	}
	first, _ := utf8.DecodeRuneInString(s.Rest[len("/"):])
	if !unicode.IsDigit(first) {
		return ""
	}
	return fmt.Sprintf("%q is read as a path, and not as the length of a range; a range takes no port or path", s.Rest)
}

// literalInPath finds text that stands for itself here, though it is syntax elsewhere or cannot be seen.
func (s *subject) literalInPath() string {
	if !s.HasPath() {
		return ""
	}
	if message := invisible.InPath(s.Rest); message != "" {
		return message
	}
	mark, elsewhere := ForeignSyntax(strings.TrimSuffix(s.Rest, "/?"), s.Deny)
	if mark == "" {
		return ""
	}
	escape := percent.EscapeFunc(mark, func(c byte) bool { return c != '*' && c != '/' })
	return fmt.Sprintf("%q is literal text in a path, and not a %s; if you mean the text, spell it %s", mark, elsewhere, escape)
}

// OnWrittenPath returns a message on the path of an entry as it was written, if a dialect has put more
// after that path and so hidden the finding. Otherwise it returns "".
func OnWrittenPath(written string, translated *entry.Entry) string {
	if !translated.HasPath() {
		return ""
	}
	now := &subject{Entry: *translated}
	before := &subject{Entry: *translated}
	before.Rest = notation.WrittenPath(written)
	for _, check := range [...]func(*subject) string{(*subject).protocolAsPath, (*subject).literalInPath} {
		if message := check(before); message != "" && check(now) == "" {
			return message
		}
	}
	return ""
}

// punctuatedMediaType finds a deny entry whose type has taken in a full stop or a quote.
func (s *subject) punctuatedMediaType() string {
	if !s.Deny || s.Place != entry.InData {
		return ""
	}
	last, _ := utf8.DecodeLastRuneInString(s.Rest)
	if last == '*' || unicode.IsLetter(last) || unicode.IsDigit(last) {
		return ""
	}
	return fmt.Sprintf("the %q is read as part of the media type; remove it if it is punctuation", last)
}

// ForeignSyntax returns a mark in a path, and what it would be elsewhere. A deny entry is held
// to more, since nobody notices when it misses.
func ForeignSyntax(path string, deny bool) (mark, elsewhere string) {
	for _, kind := range foreignMarks {
		marks, endings := kind.marks, kind.endings
		if deny {
			marks += " " + kind.inDeny
			endings += kind.endingDeny
		}
		for mark := range strings.FieldsSeq(marks) {
			if strings.Contains(path, mark) {
				return mark, kind.elsewhere
			}
		}
		last := path[max(0, len(path)-1):]
		if strings.ContainsAny(last, endings) {
			return last, kind.elsewhere
		}
	}
	if i := strings.IndexFunc(path, notation.IsTypographic); i >= 0 {
		r, _ := utf8.DecodeRuneInString(path[i:])
		return string(r), "punctuation of the list"
	}
	return "", ""
}

var foreignMarks = [...]struct {
	elsewhere           string
	marks, inDeny       string // anywhere in a path, with spaces between them
	endings, endingDeny string // as its last character
}{
	{elsewhere: `placeholder, which is "*" here`, marks: "{ < /:", inDeny: "/[ /$"},
	{elsewhere: "part of a regular expression", marks: ".+ | ^ /.*", inDeny: ".* ( [", endings: "$", endingDeny: "+"},
	{elsewhere: "separator of entries", marks: ";", inDeny: "!", endingDeny: "&"},
	{elsewhere: "punctuation mark around the entry", endings: ".:'`]}>", endingDeny: ")="},
}
