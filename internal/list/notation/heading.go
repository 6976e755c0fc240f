package notation

import (
	"errors"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/star"
)

// This file knows the words that people put above or before their entries. With a colon, as
// in "Blocked:", such a word has the form of an app's scheme.

var (
	denyWords = strings.Fields(`ban banned black blacklisted block blocked blocking blocks denied denies deny disallow
		disallowed except exception exceptions exclude excluded excludes exclusions forbid forbidden never
		prohibited refuse refused reject rejected untrusted`)
	allowWords = strings.Fields(`accept accepted allow allowed allows approved include included permit permitted
		trusted white whitelisted`)
	// A heading may end in one of these, or be one.
	nouns = strings.Fields(`addresses domain domains entries host hosts ips list names networks origins paths ranges
		rules sites url urls`)
)

// bareWord returns a heading in lower case, without its noun and its hyphens: "Deny-List" is "deny".
func bareWord(heading string) string {
	word := strings.NewReplacer("-", "", "_", "", " ", "").Replace(star.Lower(heading))
	for _, noun := range nouns {
		if stem, found := strings.CutSuffix(word, noun); found {
			return stem
		}
	}
	return word
}

// IsDenyHeading reports whether a word or two say that what follows is to be refused.
func IsDenyHeading(text string) bool {
	word := bareWord(text)
	if slices.Contains(denyWords, word) {
		return true
	}
	for _, negation := range [...]string{"not", "donot", "never"} {
		if stem, found := strings.CutPrefix(word, negation); found {
			return stem == "" || slices.Contains(allowWords, stem)
		}
	}
	return false
}

// IsOtherHeading reports whether a word heads entries, without saying that they are to be refused.
func IsOtherHeading(text string) bool {
	word := bareWord(text)
	return word == "" || slices.Contains(allowWords, word)
}

// AnnouncesDenials reports whether a comment is a deny heading, or the title of a block list.
func AnnouncesDenials(comment string) bool {
	text := star.Lower(strings.Trim(comment, "#:=-* \t"))
	if title, isTitle := strings.CutPrefix(text, "title:"); isTitle {
		title = strings.ReplaceAll(title, " ", "")
		return strings.Contains(title, "blocklist") || strings.Contains(title, "blacklist")
	}
	return IsDenyHeading(text)
}

var errDenyHeading = errors.New(`this word does not deny the entries after it, so they would be allowed; write a "!" before each entry to deny, and remove the word`)
