package guard

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

const asciiSpace = " \t\n\f\r"

// parseRefresh reads a Refresh header as the HTML Standard does. Browsers differ on
// what it refuses, which is why the header is always written anew.
func parseRefresh(value string) (delay, target string, err error) {
	skipSpace := func(s string) string { return strings.TrimLeft(s, asciiSpace) }
	text := strings.Trim(value, asciiSpace)
	rest := strings.TrimLeft(text, "0123456789.")
	delay = text[:len(text)-len(rest)]
	if delay == "" || rest != "" && !strings.ContainsAny(rest[:1], ";,"+asciiSpace) {
		return "", "", fmt.Errorf("%w: the Refresh header %s does not start with a delay", urlclassifier.ErrInvalid, strconv.Quote(redact.InError(value, false)))
	}
	if rest = skipSpace(rest); rest != "" && (rest[0] == ';' || rest[0] == ',') {
		rest = skipSpace(rest[1:])
	}
	if key, after, ok := strings.Cut(rest, "="); ok && strings.EqualFold(strings.TrimRight(key, asciiSpace), "url") {
		rest = skipSpace(after)
	}
	if rest != "" && (rest[0] == '"' || rest[0] == '\'') {
		rest, _, _ = strings.Cut(rest[1:], rest[:1])
	}
	return delay, rest, nil
}

// formatRefresh needs no quotes: canonical text never starts with one, and without one
// a browser takes all the rest for the URL.
func formatRefresh(delay, location string) string { return delay + "; url=" + location }
