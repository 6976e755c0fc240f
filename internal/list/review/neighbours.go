package review

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// This file judges entries by what stands around them, which only the reader of the text sees.

// AfterDenyEntry says how a deny entry may have lost its end, or its "!", to the allow entry
// that follows it on its line. It returns "" if nothing suggests that.
func AfterDenyEntry(denyText string, next notation.Piece) string {
	deny, denyErr := notation.Parse(denyText)
	allow, allowErr := notation.Parse(next.Text)
	switch {
	case denyErr != nil, allowErr != nil: // only a dialect can read such a text
	case next.Joint == notation.Semicolon && allow.Place == entry.OnRange:
		return fmt.Sprintf(`the "!" ends at the semicolon, so %s is allowed; give it a "!" of its own if it is to be denied`, next.Text)
	case next.Joint == notation.Space && leadsNowhere(&deny) && !allow.IsWholeSite() && !strings.Contains(next.Text, "://"):
		return hostsLine(next.Text)
	case next.Joint == notation.Space && isCutOff(&deny, denyText, &allow, next.Text):
		return fmt.Sprintf("this ends at the space, so %s is an allow entry; remove the space if they are one, or put a comma there", next.Text)
	}
	return ""
}

// isCutOff reports whether two entries look like the halves of one.
func isCutOff(deny *entry.Entry, denyText string, allow *entry.Entry, allowText string) bool {
	if _, err := notation.Parse(denyText + allowText); err != nil {
		return false
	}
	switch {
	case strings.HasSuffix(denyText, "."), strings.HasSuffix(denyText, ":") && deny.App:
		return true
	case allow.Place == entry.OnSite: // as in "!10.0.0.0 /8"
		return deny.Place == entry.OnRange && notation.IsNumber(allowText[1:min(2, len(allowText))])
	}
	endsInMidName := deny.Rest == "" && isUnfinishedName(deny)
	return endsInMidName || isUnfinishedName(allow)
}

// reserved are the top-level names that are in use, though no registry has them.
var reserved = strings.Fields("corp example home internal invalid lan local localhost test")

// isUnfinishedName reports whether the host of an entry lacks a known top-level name, or has no more.
func isUnfinishedName(e *entry.Entry) bool {
	name := e.Host.Key
	if name == "" || e.App {
		return false
	}
	return !endsInReserved(name) && !hasKnownSuffix(name)
}

func endsInReserved(name string) bool {
	return slices.Contains(reserved, name[strings.LastIndexByte(name, '.')+1:])
}

func hasKnownSuffix(name string) bool {
	suffix := hostname.ICANNSuffix(name)
	return suffix != "" && suffix != name
}

// IsDomain reports whether a name in lower case has a label before a known top-level name.
func IsDomain(name string) bool {
	return strings.Contains(name, ".") && (endsInReserved(name) || hasKnownSuffix(name))
}

// OnHostsLine returns a message for the first entry of a line that could be one of a hosts file, or "".
func OnHostsLine(line string) string {
	h, ok := notation.ParseHostsLine(line)
	if !ok || slices.ContainsFunc(h.Names, notation.IsPreamble) {
		return ""
	}
	if !h.Denied && !h.Addr.IsLoopback() {
		return ""
	}
	return hostsLine(h.Names[0])
}

func hostsLine(allowed string) string {
	return fmt.Sprintf("this looks like a line of a hosts file, and here it allows %s; if that is meant, put a comma after the address", allowed)
}

// leadsNowhere reports whether an entry is one of the addresses to which hosts files send what they block.
func leadsNowhere(e *entry.Entry) bool {
	addr := e.Host.Range.Addr()
	return e.Host.Range.IsSingleIP() && (addr.IsUnspecified() || addr.IsLoopback())
}

// BelowDenyComment is the message for an allow entry below a comment such as "# Blocked".
const BelowDenyComment = `a comment above speaks of blocking, but this is an allow entry; put a "!" before each entry to deny, or for a block list, ` + notation.LoadAsBlockList
