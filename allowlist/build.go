package allowlist

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/list/review"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// maxMistakes bounds the error for a file that is no list at all.
const maxMistakes = 10_000

// A listBuilder hands entries from the syntax to the index, and collects the mistakes.
type listBuilder struct {
	index index.Builder
	bad   rulefile.BadRules
	quota rulefile.Quota

	dialect    notation.Dialect
	onBadEntry func(string, error)

	fromFile bool
	section  section
	number   int // of the line of a file, or else of the entry, that is being read

	sniffer notation.Sniffer
	foreign error // the text is a block list, and no more of it is read

	previous         string // the latest entry that was added
	previousWritten  string // that entry before the dialect added to it
	belowDenyComment bool   // since the latest entry, a comment has said "Blocked" or the like
}

func newListBuilder() *listBuilder {
	return &listBuilder{bad: rulefile.BadRules{Format: "allowlist", Limit: maxMistakes}}
}

func (b *listBuilder) unit() string {
	if b.fromFile {
		return "line"
	}
	if b.section != "" {
		return string(b.section) + " entry"
	}
	return "entry"
}

// addFile reads a file, and returns what kept it from being read or understood.
func (b *listBuilder) addFile(r io.Reader) error {
	b.fromFile = true
	return b.bad.ReadAll(r, &b.quota, func(number int, line string) {
		b.number = number
		if strings.HasPrefix(line, "#") {
			b.belowDenyComment = b.belowDenyComment || notation.AnnouncesDenials(line)
			return
		}
		b.addLine(rulefile.CutComment(line))
	})
}

// addText reads entries with separators between them, and no comments.
func (b *listBuilder) addText(text string) {
	for line := range strings.Lines(text) {
		b.addLine(line)
	}
}

// addList adds the entries of a list, before any others.
func (b *listBuilder) addList(l List) {
	for _, text := range l.Entries() {
		b.addElement(text)
	}
	// The list has the remarks on its entries as they were written.
	b.index.ReplaceRemarks(l.index().Remarks())
}

func (b *listBuilder) addLine(line string) {
	line = rulefile.Trim(line)
	if line == "" || b.isBlockList(line) {
		return
	}
	for piece := range notation.Split(line) {
		if !b.fromFile {
			b.number++
		}
		if piece.IsBullet(line) {
			b.refuse(piece, notation.ErrBullet)
			continue
		}
		id, added := b.add(piece)
		firstOfSeveral := piece.Joint == notation.StartOfLine && piece.End() < len(line)
		if added && firstOfSeveral && b.section != denySection {
			b.index.Remark(id, review.OnHostsLine(line))
		}
	}
}

// addElement reads an argument of New, or an element of an array. Commas and white space
// separate nothing there, but a semicolon that would otherwise become part of a path does.
func (b *listBuilder) addElement(text string) {
	text = rulefile.Trim(text)
	if b.isBlockList(text) {
		return
	}
	b.number++
	for joint := notation.StartOfLine; ; joint = notation.Semicolon {
		first, rest := notation.CutAtSemicolon(text)
		b.add(notation.Piece{Text: first, Joint: joint})
		if rest == "" {
			return
		}
		text = rest
	}
}

// isBlockList reports whether the text up to this line is a block list.
func (b *listBuilder) isBlockList(line string) bool {
	if b.foreign != nil {
		return true
	}
	if b.section == denySection { // nothing there is allowed
		return false
	}
	err := b.sniffer.Check(line)
	if err == nil {
		return false
	}
	if !b.fromFile {
		b.number++
	}
	b.foreign = b.located(err)
	return true
}

// add adds one entry, or records why it cannot.
func (b *listBuilder) add(piece notation.Piece) (id index.ID, added bool) {
	text, e, err := b.parse(piece.Text)
	b.count(piece.Text, &e, err == nil)
	if err != nil {
		b.refuse(piece, err)
		return 0, false
	}
	line := 0
	if b.fromFile {
		line = b.number
	}
	id = b.index.Add(&e, text, line)
	if !e.Deny {
		b.remarkOnAllowEntry(id, piece, text)
	}
	// Fast path: Lint finds the same in a text that the dialect has left alone.
	if strings.TrimPrefix(text, "!") != strings.TrimPrefix(piece.Text, "!") {
		b.index.Remark(id, review.OnWrittenPath(piece.Text, &e))
		b.index.RemarkAnyPortOf(id, review.NameOnAnyPort(piece.Text))
	}
	b.previous, b.previousWritten = text, piece.Text
	b.belowDenyComment = false
	return id, true
}

// count counts an entry against the limits of a stream, by what the index keeps for it alone.
func (b *listBuilder) count(text string, e *entry.Entry, isValid bool) {
	hasGlob := e.Host.Labels != nil
	isName := isValid && e.Place == entry.OnHost && !hasGlob && !e.HasPath() && !e.App
	b.quota.Count(text, isName)
	if hasGlob && e.HasPath() { // each costs as much as another rule
		b.quota.Count(text, false)
	}
}

// parse returns an entry, and the text under which the list holds it.
func (b *listBuilder) parse(written string) (text string, e entry.Entry, err error) {
	text, err = b.section.marked(written)
	if err != nil {
		return "", e, err
	}
	return b.dialect.Parse(text)
}

// remarkOnAllowEntry notes what suggests that an allow entry was meant to be denied, or to be an app's.
func (b *listBuilder) remarkOnAllowEntry(id index.ID, written notation.Piece, text string) {
	if written.Joint != notation.StartOfLine && strings.HasPrefix(b.previous, "!") {
		translated := written
		translated.Text = text
		b.index.Remark(id-1, cmp.Or(review.AfterDenyEntry(b.previous, translated), review.AfterDenyEntry(b.previousWritten, written)))
	}
	if b.belowDenyComment {
		b.index.Remark(id, review.BelowDenyComment)
	}
	// A dialect may add the ":*", so only the written text shows this. Hosts says that no entry is an app's.
	if name := review.NameOnAnyPort(written.Text); !b.dialect.Hosts && notation.LooksLikeApp(name) {
		b.index.Remark(id, review.AppAsHost(name, false))
	}
}

// refuse records a bad entry, or leaves it out if the caller has asked for that and it is safe.
func (b *listBuilder) refuse(piece notation.Piece, cause error) {
	err := fmt.Errorf("%s: %w", redact.Quote(piece.Text), cause)
	if b.onBadEntry == nil || notation.MayMeanDenial(piece, b.previous) {
		b.bad.Add(b.unit(), b.number, err)
		return
	}
	b.onBadEntry(piece.Text, b.located(err))
}

// located returns an error by itself, with the place that is being read.
func (b *listBuilder) located(err error) error {
	alone := rulefile.BadRules{Format: b.bad.Format}
	alone.Add(b.unit(), b.number, err)
	return alone.Err()
}

// build returns the list, or the zero List and the mistakes. ReadErr is that of addFile.
func (b *listBuilder) build(readErr error) (List, error) {
	if err := cmp.Or(b.foreign, readErr, b.bad.Err()); err != nil {
		return List{}, err
	}
	return List(index.Seal(b.index.Build())), nil
}
