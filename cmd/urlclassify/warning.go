package main

import (
	"fmt"
	"io"

	"github.com/urlclassifier/urlclassifier/internal/invisible"
)

const maxWarnings = 20

// warn prints a line that is not worth failing for.
func warn(w io.Writer, message string) {
	_, _ = fmt.Fprintln(w, "urlclassify:", legible(message))
}

// warnOfEach prints the first findings of a rule file, since few people run lint.
func warnOfEach(w io.Writer, findings []string, lintCommand string) {
	for _, finding := range findings[:min(len(findings), maxWarnings)] {
		warn(w, finding)
	}
	if len(findings) > maxWarnings {
		warn(w, fmt.Sprintf("and more; %q lists them all", lintCommand))
	}
}

// legible is printable for a message, which must show every character of the rule that it quotes. A
// result escapes less, so that an emoji in the name of a category keeps its variation selector.
func legible(message string) string { return invisible.Escape(printable(message)) }
