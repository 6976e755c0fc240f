package main

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// maxLine is the parser's own limit.
const maxLine = 2 << 20

// A decider is what a command does with one URL.
type decider func(urlvalue.Value) result

// A batch is one pass over URLs.
type batch struct {
	*commonFlags
	decide   decider
	out      *bufio.Writer
	count    int
	refusals int
	advice   []string // each once
}

// stream prints the result for each URL, or for each line of the input if there is
// none, and reports whether all match.
func (f *commonFlags) stream(c console, urls []string, decide decider) (bool, error) {
	b := &batch{commonFlags: f, decide: decide, out: bufio.NewWriterSize(c.out, 64<<10)}
	for _, url := range urls {
		// Fast path: the writer keeps its error, so Flush would report it too.
		if err := b.print(url, decide(f.parse(url))); err != nil {
			return false, err
		}
	}
	if len(urls) == 0 {
		if err := b.readList(c); err != nil {
			return false, err
		}
	}
	err := b.out.Flush()
	// The columns are fixed for scripts, so only a person at a terminal is told the flags.
	if !f.quiet && isTerminal(c.err) {
		for _, advice := range b.advice {
			_, _ = fmt.Fprintln(c.err, "urlclassify: a URL is in a corner case"+advice) // not worth failing for
		}
	}
	return b.refusals == 0, err
}

func (b *batch) readList(c console) error {
	// Results on the same terminal are progress enough.
	meter := newMeter(c.err, !isTerminal(c.in) && (b.quiet || !isTerminal(c.out)))
	defer meter.clear()
	lines := rulefile.NewScanner(readerFunc(func(p []byte) (int, error) {
		meter.show("%d URLs checked", b.count)
		// The input may wait for these results before it sends more.
		if err := b.out.Flush(); err != nil {
			return 0, err
		}
		return c.in.Read(p)
	}), maxLine)
	for lines.Scan() {
		line := lines.Line()
		text := rulefile.Trim(line.Text)
		// A raw NUL is the parser's to report, and the caller's to tolerate.
		encodingErr := rulefile.CheckEncoding(strings.ReplaceAll(text, "\x00", ""))
		var r result
		switch {
		case line.TooLong:
			text, r = redact.Malformed(text), b.unreadable(verdict.TooLong, line.Number, "the line is over 2 MiB")
		case text == "":
			continue
		case encodingErr != nil:
			r = b.unreadable(verdict.InvalidUTF8, line.Number, encodingErr.Error())
			if err := b.warn(c, meter, r.Rule); err != nil {
				return err
			}
		default:
			r = b.decide(b.parse(text))
		}
		if err := b.print(text, r); err != nil {
			return err
		}
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("reading the list: %w", err)
	}
	return nil
}

// unreadable returns the result for a line that never became a URL.
func (b *batch) unreadable(reason verdict.Reason, number int, problem string) result {
	r := b.decide(urlvalue.Value{}) // for the command's own columns
	r.Explanation = inspect.Invalid(reason, fmt.Sprintf("line %d: %s", number, problem))
	return r
}

func (b *batch) warn(c console, m *meter, message string) error {
	if b.quiet {
		return nil
	}
	m.clear()
	_, err := fmt.Fprintln(c.err, "urlclassify:", message)
	return err
}

func (b *batch) print(input string, r result) error {
	if b.count++; r.Class != verdict.Match {
		b.refusals++
	}
	if r.advice != "" && !slices.Contains(b.advice, r.advice) {
		b.advice = append(b.advice, r.advice)
	}
	switch {
	case b.quiet:
		return nil
	case b.json:
		return writeJSON(b.out, r.record(input))
	}
	return r.writeText(b.out, input)
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
