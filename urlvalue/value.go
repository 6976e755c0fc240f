package urlvalue

import (
	"fmt"
	"log/slog"
	"net/netip"
	"net/url"
	"strconv"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// A Value is a parsed URL: a small, immutable struct to be passed by value.
//
// A malformed Value, such as the zero Value, has no parts. A Value in a corner
// case has the parts that it would have if the case were tolerated, so check
// [Value.Err] or classify it before using them.
type Value parsed.Sealed

func (v *Value) open() *parsed.URL { return (*parsed.Sealed)(v).Open() }

// Err returns an error if the URL is malformed, or has a corner case that is not tolerated. The message
// is safe to log. It shows the scheme, the host and the port, or a path on this site without its query
// and fragment.
func (v Value) Err() error {
	if v.open().Valid() {
		return nil
	}
	return &parseError{v}
}

type parseError struct{ value Value }

func (e *parseError) Error() string {
	u := e.value.open()
	return fmt.Sprintf("urlvalue: %q: %s (%s)%s", u.InError(), u.Fault().Sentence(), u.Fault().Code(), u.Advice(u.Fault()))
}

// CornerCases returns the corner cases that the URL is in, tolerated or not.
func (v Value) CornerCases() CornerCase { return CornerCase(v.open().Corners) }

// Tolerate returns a copy of v for which the given corner cases are not errors.
func (v Value) Tolerate(cases ...CornerCase) Value {
	for _, c := range cases {
		v.open().Tolerated |= fault.Corners(c)
	}
	return v
}

// Original returns the text that was parsed. It is still untrusted.
func (v Value) Original() string { return v.open().Original }

// String returns the canonical text, or "" if the URL is malformed.
//
// The canonical text has a lower-case scheme, an ASCII host, no default port and no "." or ".."
// segments. Parsing the text in [Machine] mode gives the same text again.
//
// Percent-escapes after the host stay as they were written, but characters outside RFC 3986 are
// percent-encoded: "?ids[]=1" becomes "?ids%5B%5D=1". That breaks a signature over the original text.
// The client and the Redirector of package guard leave those brackets as they are.
//
// If [Value.UsesPlaceholder] is true, the text is a path that starts with one slash, or only a
// fragment. It never starts with "//".
func (v Value) String() string { return v.open().String() }

// Scheme returns the scheme. It is scheme.Unknown if the URL is malformed or its
// scheme is not known, and scheme.HTTPS if neither the text nor a base names one.
func (v Value) Scheme() *scheme.Scheme {
	u := v.open()
	if u.Scheme == nil {
		return scheme.Unknown
	}
	return u.Scheme
}

// Host returns the host in lower-case ASCII, without brackets or a trailing dot.
// It is "" if no host is known. The zone of an IPv6 address keeps its case, and so does
// the host of a [scheme.App] URL, which is as it was written.
func (v Value) Host() string {
	u := v.open()
	if u.HasHostAsWritten() {
		return u.HostText()
	}
	return hostname.Bare(u.HostText())
}

// UnicodeHost returns the host with its punycode decoded. It is for display:
// different hosts can look alike.
func (v Value) UnicodeHost() string { return hostname.Unicode(v.Host()) }

// RegistrableDomain returns the host's public suffix and the label before it, such
// as "example.co.uk". A top-level name that is not listed counts as a suffix, as it
// does in browsers. It is "" for an address, for an app's host and for a host that is
// itself a suffix.
func (v Value) RegistrableDomain() string {
	if v.open().Is(parsed.Address | parsed.App) {
		return ""
	}
	return hostname.Registrable(v.Host())
}

// Addr returns the host if it is an IP address, and otherwise the zero Addr.
// An IPv4-mapped IPv6 address is unmapped.
func (v Value) Addr() netip.Addr { return v.open().Addr() }

// Port returns the written port, else the scheme's default, else 0.
func (v Value) Port() int { return int(v.open().Port) }

// Username returns the decoded user name, and whether the URL has one.
func (v Value) Username() (string, bool) {
	u := v.open()
	return percent.Decode(u.User()), u.Is(parsed.HasUser)
}

// Path returns the path, still escaped, with dot segments resolved. It is "" for a
// scheme that has content instead.
func (v Value) Path() string { return v.open().Path() }

// Query returns the query, still escaped and without the "?", and whether the URL
// has one.
func (v Value) Query() (string, bool) { return v.open().Query() }

// Fragment returns the fragment, still escaped and without the "#", and whether the
// URL has one.
func (v Value) Fragment() (string, bool) { return v.open().Canonicalize(v.open().WrittenFragment()) }

// MediaType returns the type of a data: URL with its parameters, as a browser
// reports it. It is "" for any other URL.
func (v Value) MediaType() string {
	t, _ := v.open().MediaType()
	return t.String()
}

// Content returns the decoded content in a new slice, and whether the scheme has
// content. It leaves out the media type of data: and the origin of blob:.
func (v Value) Content() ([]byte, bool) { return v.open().Content() }

// UsesPlaceholder reports whether the URL is a relative reference whose host is not known, such as "/a"
// with no base URL. The name comes from OWASP's url-classifier, which gives such a URL a made-up host.
func (v Value) UsesPlaceholder() bool { return v.open().Is(parsed.Placeholder) }

// URL returns the canonical text as a new *url.URL, or nil if the URL is malformed.
func (v Value) URL() *url.URL {
	if v.open().Scheme == nil {
		return nil
	}
	u, _ := url.Parse(v.String()) // net/url reads every canonical text
	return u
}

// LogValue returns the canonical text, or the quoted original if the URL has an error. Either is cut to
// 200 bytes and shows no password. Unlike an error message, the result shows the user name, the query
// and the fragment, which may hold tokens.
func (v Value) LogValue() slog.Value {
	u := v.open()
	// "ann:secret@example.com" is a valid URL of the unknown scheme "ann", and still holds a password.
	if u.Valid() && u.Scheme != scheme.Unknown {
		return slog.StringValue(redact.WellFormed(u.String()))
	}
	return slog.StringValue(strconv.Quote(u.Redacted()))
}
