package main

import (
	"bytes"
	"io"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/invisible"
	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/splat"
	"github.com/urlclassifier/urlclassifier/rules/wildcard"
)

// reviewedRedirects are redirects, and the lines in which a placeholder stays literal or a character is invisible.
type reviewedRedirects struct {
	*wildcard.Redirects
	findings lint.Findings
}

func parseAndReviewRedirects(file io.Reader) (r reviewedRedirects, err error) {
	var again bytes.Buffer
	if r.Redirects, err = wildcard.ParseRedirects(rulefile.Tee(file, &again)); err != nil {
		return r, err
	}
	err = rulefile.ReadRules(&again, "wildcard", new(rulefile.Quota), func(line int, text string) error {
		fields := strings.Fields(text) // it has two or three, or the file would not have loaded
		from, to := fields[0], fields[1]
		for _, message := range [...]string{splat.Finding(from, to), invisible.InURL(from), invisible.InTarget(to)} {
			if message != "" {
				r.findings.Add(uint32(line), "%s", message)
			}
		}
		return nil
	})
	return r, err
}
