package notation

import (
	"errors"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file checks the characters and the size of an entry, before its parts are read.

const (
	maxEntry = 4 << 10
	maxStars = 16
)

// unusual marks the bytes for which checkText takes a closer look.
var unusual = func() (t [256]bool) {
	for c := range t {
		t[c] = c <= ' ' || c > '~' || strings.IndexByte(`,#?!"`, byte(c)) >= 0
	}
	return t
}()

// checkText checks what follows the "!" of a deny entry, or all of an allow entry.
func checkText(body string, deny bool) error {
	size := len(body)
	if deny {
		size += len("!")
	}
	switch {
	case body == "" && deny:
		return errors.New(`nothing follows the "!"; write what it denies right after it, with no space`)
	case body == "":
		return errors.New(`the entry is empty; if it is a deny entry in YAML, write it in quotes, because "!" starts a tag`)
	case size > maxEntry:
		return errors.New("the entry is over 4 KiB; write a shorter one")
	case len(body) > maxStars && strings.Count(body, "*") > maxStars:
		return errors.New("the entry has more than 16 stars; write it with fewer")
	case !slices.ContainsFunc([]byte(body), func(c byte) bool { return unusual[c] }):
		return nil
	case strings.ContainsFunc(body, isUnreadable):
		return errors.New("the entry contains a control character, or text that is not UTF-8; write it again")
	case strings.ContainsFunc(body, IsSeparator):
		return errors.New("commas and white space separate entries; write each entry by itself, with %2C or %20 within a path")
	case strings.Contains(body, "#"):
		return errors.New(`an entry cannot limit the fragment; write %23 for a literal "#", and comments only in a file, after white space`)
	case strings.Contains(strings.TrimSuffix(body, "/?"), "?"):
		return errors.New(`an entry cannot limit the query; write a policy with a query classifier, or %3F for a literal "?"`)
	case body[0] == '!':
		return errors.New(`a "!" may appear only once, at the start of an entry; write a comma between two entries`)
	case strings.Contains(body, `"`):
		return errors.New("the entry contains a quote; write it without quotes, or with %22 within a path")
	}
	return nil
}

// isUnreadable reports whether r is a control character, or stands for bytes that are not UTF-8.
func isUnreadable(r rune) bool {
	if r == utf8.RuneError {
		return true
	}
	return unicode.IsControl(r) && !IsSeparator(r)
}
