package main

import (
	"bytes"
	"errors"
	"flag"
	"io"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
)

// tools has the syntax of each tool that convert knows. docs/other-tools.md explains them.
var tools = map[string]allowlist.Syntax{
	"squid":        {Dot: allowlist.DomainAndSubdomains, HTTP: true, AnyPort: true},
	"domains":      {Name: allowlist.DomainAndSubdomains, Star: allowlist.Subdomains, HTTP: true},
	"oauth2-proxy": {Dot: allowlist.DomainAndSubdomains, Star: allowlist.DomainAndSubdomains, HTTP: true},
	"kratos":       {Star: allowlist.Subdomains, Paths: allowlist.PathPrefixes},
	"smokescreen":  {Star: allowlist.Subdomains, HTTP: true, AnyPort: true},
}

const toolNames = "squid, domains, oauth2-proxy, kratos or smokescreen"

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
		converted, err := loadOrRead(c, files[0], func(r io.Reader) (string, error) { return convert(tool, r) })
		if err != nil {
			return false, err
		}
		_, err = io.WriteString(c.out, converted)
		return true, err
	}
}

// convert returns a file with each entry in our syntax, and all else as it was.
func convert(tool allowlist.Syntax, file io.Reader) (string, error) {
	var again bytes.Buffer
	list, err := tool.Parse(rulefile.Tee(file, &again))
	if err != nil {
		return "", err
	}
	entries := list.Entries() // one for each piece of the file, in its order
	var out strings.Builder
	err = rulefile.ReadUnchecked(&again, "allowlist", func(_ int, line string) {
		done := 0
		for piece := range notation.Split(rulefile.CutComment(line)) {
			out.WriteString(line[done:piece.Start])
			out.WriteString(entries[0])
			entries = entries[1:]
			done = piece.End()
		}
		out.WriteString(withoutControls(line[done:]))
		out.WriteByte('\n')
	})
	return out.String(), err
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
