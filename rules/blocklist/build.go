package blocklist

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/invisible"
	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// As Adblock reads it, "@@*.a.example" would let in "x.a.example.blocked.example".
var errMarkWidens = errors.New(`with "@@" this would unblock other hosts too; in a file of exceptions, write only the host, without "@@"`)

// A listBuilder sorts the lines of files into rules on names, deny entries and skipped lines.
type listBuilder struct {
	list      List
	names     namesBuilder
	paths     index.Builder
	entries   index.ID // how many are in paths
	slowRules int      // how many have slowStars stars or more

	// The file that is being read.
	source Source
	quota  rulefile.Quota

	// The line that is being read, without its comment.
	line     int
	text     string
	endsFile bool // it is the last line, and has neither a comment nor a line end
}

func (b *listBuilder) addFile(source Source) error {
	b.source = source
	b.list.files = append(b.list.files, file{source.Name, b.entries})
	var tally tally
	var comments commentedEntries
	err := rulefile.ReadRaw(source.Reader, "blocklist: "+source.Name, &b.quota, func(line rulefile.Line) {
		b.line = line.Number
		b.text = withoutComment(line.Text)
		b.endsFile = line.Unended && rulefile.Trim(line.Text) == b.text
		if isComment(b.text) {
			comments.note(b.line, b.text)
			return
		}
		before := b.list.count
		err := b.addLine()
		if err != nil {
			err = diagnose(b.text, source.Exceptions, err)
			b.quota.Count(b.text, false)
			b.report(&b.list.skipped, err.Error())
		}
		tally.count(b.list.count > before, b.line, b.text, err)
	})
	if err != nil {
		return err
	}
	if comments.mayBeRules() {
		lint.AddCapped(&b.list.skipped, comments.line, func() string { return source.Name + ": " + comments.describe(source.Exceptions) })
	}
	if err := tally.check(); err != nil {
		return fmt.Errorf("blocklist: %s: %w", source.Name, err)
	}
	return nil
}

// report adds a finding on the line, unless the message is "".
func (b *listBuilder) report(findings *lint.Capped, message string) {
	if message != "" {
		lint.AddCapped(findings, b.line, func() string { return b.located(message) })
	}
}

func (b *listBuilder) located(message string) string {
	return fmt.Sprintf("%s: %s: %s", b.source.Name, redact.Quote(b.text), message)
}

// addLine adds the rules of the line. With an error, it may still have added some.
func (b *listBuilder) addLine() error {
	if err := rulefile.CheckEncoding(b.text); err != nil {
		return errEncoding
	}
	switch shapeOf(b.text) {
	case hostsLine:
		return b.addHosts()
	case dnsmasqLine:
		return b.addDnsmasq()
	case adblockLine:
		return b.addAdblock()
	case cosmeticLine:
		return errCosmetic
	case plainLine:
	}
	return b.addPlain()
}

// rank returns the rank of a rule that has no mark of an exception.
func (b *listBuilder) rank() rank {
	if b.source.Exceptions {
		return exception
	}
	return block
}

// addHosts adds each good name of a line, so that a damaged one does not take the others with it.
func (b *listBuilder) addHosts() error {
	addr, names, err := parseHostsLine(b.text)
	finding := ""
	for _, name := range names {
		key, damaged := parseName(name)
		if damaged != nil {
			err = b.skipName(name, "is no valid name")
			continue
		}
		rule := nameRule{key: key, scope: hostindex.Self, rank: b.rank(), precedence: answered}
		b.addNameRule(rule, name, len(names) > 1)
		if isNoteOnAddress(addr, key) {
			finding = noteOnAddress
		}
	}
	b.report(&b.list.findings, finding)
	return err
}

// addDnsmasq adds each good domain of a line, as addHosts does.
func (b *listBuilder) addDnsmasq() error {
	domains, ofLine, err := parseDnsmasqLine(b.text)
	finding := ""
	for _, domain := range domains {
		name := withoutSubdomainMark(domain)
		key, damaged := parseName(name)
		if damaged != nil {
			err = b.skipName(name, "is no valid name")
			continue
		}
		precedence := ofLine.on(domain)
		if precedence.handsBack() && !isPlainSpelling(domain, key) {
			if b.source.Exceptions {
				err = b.skipName(domain, "unblocks nothing, "+explainSpelling(domain, key))
				continue
			}
			// The domain is blocked, not skipped, because a file of skipped lines does not open.
			precedence = noSuchName
			finding = redact.Quote(domain) + " blocks the domain, " + explainSpelling(domain, key)
		}
		rank := b.rank()
		if precedence.handsBack() {
			rank = handBack
		}
		rule := nameRule{key: key, scope: scopeOfDomain(domain, rank), rank: rank, precedence: precedence}
		b.addNameRule(rule, name, len(domains) > 1)
	}
	b.report(&b.list.findings, finding)
	return err
}

// skipName counts a skipped name, and returns the error that reports it.
func (b *listBuilder) skipName(name, why string) error {
	b.quota.Count(name, false)
	return fmt.Errorf("%s %s", redact.Quote(name), why)
}

func (b *listBuilder) addAdblock() error {
	if strings.Trim(b.text, "*.") == "" {
		return errors.New("a star alone would block every host")
	}
	withoutMark := strings.TrimPrefix(b.text, "@@")
	looksLikeRange := strings.Trim(withoutMark, "0123456789.*") == "" && strings.Contains(withoutMark, "*")
	if looksLikeRange && b.source.Exceptions { // as a substring, "10.*" would let in "a10.blocked.example"
		return errMoreThanAHost
	}
	if e, isRange := parseOctets(b.text); isRange {
		b.addEntry(&e)
		return nil
	}
	r, err := parseAdblock(b.text)
	if err != nil {
		return err
	}
	r.exception = r.exception || b.source.Exceptions
	name, isPlainException := r.plainException()
	switch {
	case r.badfilter:
		b.names.cancel(r)
		b.list.count++
		b.quota.Count(b.text, false)
	case isPlainException:
		return b.addPlainName(name, exception)
	case b.source.Exceptions && shapeOf(withoutMark) == plainLine:
		return errMarkWidens
	case b.endsFile && r.mayBeCut(b.text):
		return errCut
	default:
		b.addNameRule(r.nameRule(), b.text, false)
		b.report(&b.list.findings, r.finding())
		b.countStars(r.name)
	}
	return nil
}

func (b *listBuilder) addPlain() error {
	r, err := parsePlain(b.text)
	switch {
	case err != nil:
		return err
	case r.isPlainName():
		return b.addPlainName(r.key, b.rank())
	case b.source.Exceptions && !r.isHostAlone():
		return errMoreThanAHost
	case r.isDomain():
		b.addNameRule(nameRule{key: r.key, scope: scopeOfDomain(r.host, b.rank()), rank: b.rank()}, b.text, false)
		if b.source.Exceptions && hostname.IsSuffix(r.key) {
			b.report(&b.list.findings, exceptionOnSuffix)
		}
	case b.source.Exceptions && !r.hasSubdomainMark(): // an address
		return b.addPlainName(r.key, exception)
	case b.source.Exceptions:
		return errMoreThanAHost
	default:
		if err := b.addURL(&r); err != nil {
			return err
		}
	}
	b.report(&b.list.findings, r.finding())
	return nil
}

// addPlainName adds a rule on a name that has no mark, or an exception on an address.
func (b *listBuilder) addPlainName(key string, rank rank) error {
	isAddress := hostname.IsAddress(key)
	if !isAddress && isWord(key) {
		return errWordAlone
	}
	scope := hostindex.Subtree
	if b.source.ExactNames || isAddress {
		scope = hostindex.Self
	}
	if scope == hostindex.Subtree && hostname.IsSuffix(key) {
		b.report(&b.list.findings, findingOnSuffix(rank))
	}
	b.addNameRule(nameRule{key: key, scope: scope, rank: rank}, b.text, false)
	return nil
}

// addURL adds a rule on an address, a range or a path.
func (b *listBuilder) addURL(r *plainRule) error {
	e, err := r.denyEntry()
	if err != nil {
		return err
	}
	b.report(&b.list.findings, invisible.InPath(r.path))
	b.countStars(r.path)
	b.addEntry(&e)
	return nil
}

func (b *listBuilder) addEntry(e *entry.Entry) {
	b.entries = b.paths.Add(e, b.text, b.line) + 1
	b.list.count++
	b.quota.Count(b.text, false)
}

// addNameRule adds a rule, which is written in the given part of the line.
func (b *listBuilder) addNameRule(r nameRule, written string, sharesLine bool) {
	b.names.add(r, len(b.list.files)-1, b.line, b.text, sharesLine)
	b.list.count++
	b.quota.Count(written, r.patterns == nil)
}

// countStars reports the rule with which the list has too many that are slow to search.
func (b *listBuilder) countStars(pattern string) {
	if strings.Count(pattern, "*") < slowStars {
		return
	}
	b.slowRules++
	if b.slowRules == maxSlowRules+1 {
		b.list.slowness = []Finding{lint.New(b.line, b.located(tooManySlowRules))}
	}
}

func (b *listBuilder) build() *List {
	l := b.list
	l.built = true
	l.names = b.names.build()
	l.paths = b.paths.Build()
	return &l
}
