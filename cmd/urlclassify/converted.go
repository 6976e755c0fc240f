package main

import (
	"net/netip"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// A convertedEntry is what we make of one entry of a file.
type convertedEntry struct {
	entry.Entry
	written     string
	aloneOnLine bool // the line has no other entry
	fillsLine   bool // the line has no comma or semicolon either; it may have a comment
}

func (e *convertedEntry) coversPublicSuffix() bool {
	return e.Scope != hostindex.Self && hostname.IsSuffix(e.Host.Key)
}

// isURL reports whether the entry was written with a scheme or a path.
func (e *convertedEntry) isURL() bool { return !e.NamesHost() || notation.HasSchemeOrPath(e.written) }

// The methods below are for an entry that is no URL.

// isRange reports whether the entry was written like "192.0.2.0/24".
func (e *convertedEntry) isRange() bool { return strings.Contains(e.written, "/") }

// writtenHost returns the entry without its port.
func (e *convertedEntry) writtenHost() string {
	_, err := netip.ParseAddr(e.written)
	endsInAddress := err == nil || e.isRange() // so a colon belongs to an IPv6 address
	if endsInAddress {
		return e.written
	}
	host, _ := hostname.SplitPort(e.written)
	return host
}

func (e *convertedEntry) hasPort() bool { return e.writtenHost() != e.written }

// hasInnerStar reports whether the host has any star but a leading "*.".
func (e *convertedEntry) hasInnerStar() bool {
	return strings.Contains(strings.TrimPrefix(e.writtenHost(), "*."), "*")
}

// hostAsSent returns the name or the one address of the entry, as a client sends it to a proxy.
func (e *convertedEntry) hostAsSent() string {
	if e.Place == entry.OnRange {
		return hostname.Bracket(e.Host.Range.Addr().String())
	}
	return e.Host.Key
}

// isSpelledAsSent reports whether the entry is hostAsSent, apart from a leading dot and letter case.
func (e *convertedEntry) isSpelledAsSent() bool {
	return star.Lower(strings.TrimPrefix(e.written, ".")) == e.hostAsSent()
}
