package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

func setupConvert(flags *flag.FlagSet) action {
	from := onceFlag(flags, "from", "the `TOOL` that the file was written for: "+toolNames)
	return func(c console, files []string) (bool, error) {
		tool, known := tools[strings.ToLower(*from)]
		if !known {
			return false, errors.New("name the tool with --from " + toolNames)
		}
		if len(files) != 1 {
			return false, errors.New(`convert takes exactly one FILE, or "-" for standard input`)
		}
		converted, err := loadOrRead(c, files[0], tool.convert)
		if err != nil {
			return false, err
		}
		for _, warning := range converted.warnings {
			_, _ = fmt.Fprintln(c.err, "urlclassify:", printable(warning)) // the output matters more
		}
		_, err = io.WriteString(c.out, converted.text)
		return true, err
	}
}

// A conversion is a file with each entry in our syntax, and all else as it was.
type conversion struct {
	text     string
	warnings []string
}

func (t tool) convert(file io.Reader) (conversion, error) {
	var again bytes.Buffer
	entries, hosts, err := t.read(io.TeeReader(file, &again))
	if err != nil {
		return conversion{}, err
	}
	var out strings.Builder
	var warnings []string
	err = rulefile.ReadUnchecked(&again, "allowlist", func(number int, line string) {
		done := 0
		for piece := range notation.Split(rulefile.CutComment(line)) {
			text, isHost := hosts[piece.Text]
			if !isHost {
				text, entries = entries[0], entries[1:]
			}
			out.WriteString(line[done:piece.Start])
			out.WriteString(text)
			done = piece.End()

			converted := notation.Reparse(text)
			why := t.whyDead(piece, &converted)
			if why != "" && !converted.Deny {
				warnings = append(warnings, fmt.Sprintf("line %d: %s: %s, but here it allows URLs; remove it unless you want that", number, redact.Quote(piece.Text), why))
			}
		}
		out.WriteString(withoutControls(line[done:]))
		out.WriteByte('\n')
	})
	return conversion{out.String(), warnings}, err
}

// maxBadEntries bounds the error for a file that is no list at all.
const maxBadEntries = 10_000

// read returns the entries of a file in our syntax, in their order. An entry with a scheme or a
// path converts too, so the file is read without Syntax.Hosts. The entries that need Hosts, such
// as "minio", come apart from the others, under their written text.
func (t tool) read(file io.Reader) (entries []string, hosts map[string]string, err error) {
	hosts = map[string]string{}
	var bad []error
	withURLs := t.syntax
	withURLs.Hosts = false
	withURLs.OnBadEntry = func(written string, cause error) {
		host, err := t.syntax.New(written)
		switch {
		case err == nil:
			hosts[written] = host.Entries()[0]
		case len(bad) < maxBadEntries:
			bad = append(bad, cause)
		}
	}
	list, err := withURLs.Parse(file)
	return list.Entries(), hosts, errors.Join(append(bad, err)...)
}

// withoutControls makes a space of each control character but the tab, since a terminal would act on those in a comment.
func withoutControls(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\t' {
			return ' '
		}
		return r
	}, text)
}
