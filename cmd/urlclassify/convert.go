package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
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
			warn(c.err, warning)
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

// convert takes an entry with a scheme or a path too, though Syntax.Hosts refuses it. So each entry
// is translated by itself. The errors come from a copy of the file that has a host for each such entry.
func (t tool) convert(file io.Reader) (conversion, error) {
	var out, checked strings.Builder
	var warnings []string
	var quota rulefile.Quota
	err := rulefile.ReadRaw(file, "allowlist", &quota, func(raw rulefile.Line) {
		line := rulefile.Trim(raw.Text)
		done := 0
		entries := rulefile.Trim(rulefile.CutComment(line))
		pieces := slices.Collect(notation.Split(entries))
		for _, piece := range pieces {
			quota.Count(piece.Text, false) // even a name costs more here than in a list
			text, standIn := t.translate(piece.Text)
			out.WriteString(line[done:piece.Start] + text)
			checked.WriteString(line[done:piece.Start] + standIn)
			done = piece.End()

			e := convertedEntry{Entry: notation.Reparse(text), written: piece.Text, aloneOnLine: len(pieces) == 1, fillsLine: piece.Text == entries}
			warning := t.warning(&e)
			if warning != "" && !e.Deny {
				warnings = append(warnings, fmt.Sprintf("line %d: %s: %s; remove it unless you want that", raw.Number, redact.Quote(piece.Text), warning))
			}
		}
		out.WriteString(withoutControls(line[done:]) + "\n")
		checked.WriteString(line[done:] + "\n")
	})
	if err != nil {
		return conversion{}, err
	}
	_, err = t.syntax.Parse(strings.NewReader(checked.String()))
	return conversion{out.String(), warnings}, err
}

// translate returns an entry in our syntax, or "" if it is bad, and the text to check in its place.
func (t tool) translate(written string) (text, standIn string) {
	withURLs := t.syntax
	withURLs.Hosts = false
	asURL, urlErr := withURLs.New(written)
	asHost, hostErr := t.syntax.New(written)
	switch {
	case urlErr != nil:
		return asHost.String(), written
	case hostErr != nil:
		// The comma separates it even after a semicolon, and keeps the line from passing for one of a hosts file.
		return asURL.String(), ",a.example"
	}
	return asURL.String(), written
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
