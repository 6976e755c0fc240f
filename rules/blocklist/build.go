package blocklist

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// A listBuilder sorts the lines of files into rules on names, deny entries and skipped lines.
type listBuilder struct {
	list    List
	names   namesBuilder
	paths   index.Builder
	entries index.ID // how many are in paths

	// The line that is being read, without its comment.
	line int
	text string
}

func (b *listBuilder) addFile(name string, r io.Reader) error {
	b.list.files = append(b.list.files, file{name, b.entries})
	var tally tally
	var comments commentedEntries
	err := rulefile.ReadUnchecked(r, "blocklist: "+name, func(number int, line string) {
		b.line, b.text = number, rulefile.Trim(rulefile.CutComment(line))
		if isComment(b.text) {
			comments.note(number, b.text)
			return
		}
		before := b.list.count
		err := b.addLine()
		tally.count(b.list.count > before, number, b.text, err)
		if err != nil {
			lint.AddCapped(&b.list.skipped, number, func() string { return fmt.Sprintf("%s: %s: %v", name, redact.Quote(b.text), err) })
		}
	})
	if err != nil {
		return err
	}
	if comments.mayBeRules() {
		lint.AddCapped(&b.list.skipped, comments.line, func() string { return name + ": " + comments.String() })
	}
	if err := tally.check(); err != nil {
		return fmt.Errorf("blocklist: %s: %w", name, err)
	}
	return nil
}

// addLine adds the rules of the line. With an error, it may still have added some.
func (b *listBuilder) addLine() error {
	if err := rulefile.CheckEncoding(b.text); err != nil {
		return errEncoding
	}
	switch shapeOf(b.text) {
	case hostsLine:
		return b.addNames(namesOfHostsLine, hostindex.Self)
	case dnsmasqLine:
		return b.addNames(namesOfDnsmasqLine, hostindex.Subtree)
	case adblockLine:
		return b.addAdblock()
	case cosmeticLine:
		return &browserRule{"this changes pages, and blocks no host"}
	case plainLine:
	}
	return b.addPlain()
}

// addNames adds each good name of a line, so that a damaged one does not take the others with it.
func (b *listBuilder) addNames(namesOf func(string) ([]string, error), scope hostindex.Scope) error {
	names, err := namesOf(b.text)
	for _, name := range names {
		key, damaged := parseName(name)
		if damaged != nil {
			err = fmt.Errorf("%s is no valid name", redact.Quote(name))
			continue
		}
		b.addNameRule(nameRule{key: key, scope: scope, rank: block}, len(names) > 1)
	}
	return err
}

func (b *listBuilder) addAdblock() error {
	if strings.Trim(b.text, "*.") == "" {
		return errors.New("a star alone would block every host")
	}
	r, err := parseAdblock(b.text)
	switch {
	case err != nil:
		return err
	case r.badfilter:
		b.names.cancel(r)
		b.list.count++
	default:
		b.addNameRule(r.nameRule(), false)
	}
	return nil
}

func (b *listBuilder) addPlain() error {
	r, err := parsePlain(b.text)
	switch {
	case err != nil:
		return err
	case r.domain != "":
		b.addNameRule(nameRule{key: r.domain, scope: hostindex.Subtree, rank: block}, false)
	default:
		b.entries = b.paths.Add(&r.entry, b.text, b.line) + 1
		b.list.count++
	}
	return nil
}

func (b *listBuilder) addNameRule(r nameRule, sharesLine bool) {
	b.names.add(r, len(b.list.files)-1, b.line, b.text, sharesLine)
	b.list.count++
}

func (b *listBuilder) build() *List {
	l := b.list
	l.built = true
	l.names = b.names.build()
	l.paths = b.paths.Build()
	return &l
}
