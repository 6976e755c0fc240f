package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A result is what a command found for one URL.
type result struct {
	verdict.Explanation
	url    string // the canonical text, on a match
	advice string // the flag that would accept a corner case

	// The commands on rule files have two more columns: an answer where a refusal has
	// its reason, and the rule.
	withRule bool
	answer   string
	details  details
}

// A record is a line of JSON output.
type record struct {
	Input  string `json:"input"`
	Result string `json:"result"`
	URL    string `json:"url"`
	Reason string `json:"reason"`
	Rule   string `json:"rule"`
	details
}

// details are the keys that only some commands write.
type details struct {
	Pattern     string            `json:"pattern,omitempty"`
	Value       string            `json:"value,omitempty"`
	All         []patternEntry    `json:"all,omitempty"`
	Categories  []string          `json:"categories,omitempty"`
	Target      string            `json:"target,omitempty"`
	Status      int               `json:"status,omitempty"`
	Parts       map[string]string `json:"parts,omitempty"`
	CornerCases []string          `json:"corner_cases,omitempty"`
}

type patternEntry struct {
	Pattern string `json:"pattern"`
	Value   string `json:"value"`
}

// matching fills in the canonical text if r is a match.
func (r result) matching(u urlvalue.Value) result {
	if r.Class == verdict.Match {
		r.url = u.String()
	}
	return r
}

func (r result) record(input string) record {
	return record{input, r.Class.String(), r.url, string(r.Reason), r.Rule, r.details}
}

func (r result) writeText(w *bufio.Writer, input string) error {
	columns := append(make([]string, 0, 8), r.Class.String(), r.url)
	switch {
	case r.Class != verdict.Match:
		columns[1] = strconv.Quote(input)
		columns = append(columns, string(r.Reason))
	case r.withRule:
		columns = append(columns, printable(r.answer))
	}
	if r.withRule {
		columns = append(columns, printable(r.Rule))
	}
	for _, entry := range r.details.All[min(1, len(r.details.All)):] {
		columns = append(columns, printable(entry.Pattern))
	}
	line := w.AvailableBuffer()
	for _, column := range columns {
		line = append(append(line, column...), '\t')
	}
	line[len(line)-1] = '\n'
	_, err := w.Write(line)
	return err
}

func writeJSON[R record | change](w io.Writer, r R) error {
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(r); err != nil {
		return err
	}
	// JSON lets DEL, the C1 controls and the bidi overrides stand raw; a terminal does not.
	_, err := fmt.Fprintln(w, escapeUnprintable(strings.TrimSuffix(b.String(), "\n"), func(char string) (escaped string) {
		for _, unit := range utf16.Encode([]rune(char)) {
			escaped += fmt.Sprintf(`\u%04x`, unit)
		}
		return escaped
	}))
	return err
}

// printable escapes what a terminal would act on or hide.
func printable(text string) string {
	return escapeUnprintable(text, func(char string) string { return strings.Trim(strconv.QuoteToASCII(char), `"`) })
}

func escapeUnprintable(text string, escape func(char string) string) string {
	var b strings.Builder
	done := 0
	for i, r := range text {
		if strconv.IsPrint(r) && r != utf8.RuneError {
			continue
		}
		_, size := utf8.DecodeRuneInString(text[i:])
		b.WriteString(text[done:i])
		b.WriteString(escape(text[i : i+size]))
		done = i + size
	}
	if done == 0 {
		return text
	}
	return b.String() + text[done:]
}
