package guard

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

const (
	asciiSpace        = " \t\n\f\r"
	refreshSeparators = ";," // what may stand between the delay and the URL
)

// parseRefresh reads a Refresh header as the HTML Standard does. Browsers differ on
// what it refuses, which is why the header is always written anew.
func parseRefresh(value string) (delay, target string, err error) {
	text := strings.Trim(value, asciiSpace)
	rest := strings.TrimLeft(text, "0123456789.")
	delay = text[:len(text)-len(rest)]
	delayIsWhole := rest == "" || startsWithAny(rest, refreshSeparators+asciiSpace)
	if delay == "" || !delayIsWhole {
		shown := strconv.Quote(redact.InError(value, nil))
		return "", "", fmt.Errorf("%w: the Refresh header %s does not start with a delay", urlclassifier.ErrInvalid, shown)
	}
	return delay, refreshTarget(rest), nil
}

// refreshTarget returns the URL in what follows the delay, such as `; url="/a"`. The separator,
// the "url=" and the quotes may each be missing.
func refreshTarget(rest string) string {
	rest = strings.TrimLeft(rest, asciiSpace)
	if startsWithAny(rest, refreshSeparators) {
		rest = strings.TrimLeft(rest[1:], asciiSpace)
	}
	key, value, hasKey := strings.Cut(rest, "=")
	if hasKey && strings.EqualFold(strings.TrimRight(key, asciiSpace), "url") {
		rest = strings.TrimLeft(value, asciiSpace)
	}
	if startsWithAny(rest, `"'`) {
		quote := rest[:1]
		rest, _, _ = strings.Cut(rest[1:], quote)
	}
	return rest
}

func startsWithAny(s, chars string) bool { return s != "" && strings.ContainsAny(s[:1], chars) }

// formatRefresh needs no quotes: canonical text never starts with one, and without one
// a browser takes all the rest for the URL.
func formatRefresh(delay, location string) string { return delay + "; url=" + location }
