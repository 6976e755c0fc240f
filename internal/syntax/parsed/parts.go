package parsed

import (
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// Parts are the pieces of a URL's text, taken apart so that some can be
// replaced. The port and the delimiters before the path follow from the URL's
// other fields.
type Parts struct {
	Scheme   string // "blob:https" for a blob; "" with the placeholder
	User     string
	Host     string
	Path     string
	Query    string // with its "?"
	Fragment string // with its "#"
}

// Parts takes Text apart.
func (u *URL) Parts() Parts {
	return Parts{
		Scheme:   u.schemeText(),
		User:     u.User(),
		Host:     u.HostText(),
		Path:     u.WrittenPath(),
		Query:    u.Text[u.PathEnd:u.QueryEnd],
		Fragment: u.Text[u.QueryEnd:],
	}
}

// schemeText returns the scheme as the canonical text writes it, without its colon.
func (u *URL) schemeText() string {
	switch {
	case u.Is(Placeholder):
		return ""
	case u.Scheme == scheme.Unknown:
		name, _, _ := strings.Cut(u.Text, ":")
		return strings.ToLower(name)
	case u.Scheme == scheme.Blob:
		name, _, _ := strings.Cut(u.Text, "://")
		return strings.ToLower(name)
	}
	return u.Scheme.Name()
}

// Assemble replaces Text, and the places in it, by the given parts.
func (u *URL) Assemble(p *Parts) {
	const delimiters = len("://@:65535/.")
	var b strings.Builder
	b.Grow(len(p.Scheme) + len(p.User) + len(p.Host) + len(p.Path) + len(p.Query) + len(p.Fragment) + delimiters)
	// write returns the place after what it wrote.
	write := func(s string) uint32 {
		b.WriteString(s)
		return uint32(b.Len())
	}
	if p.Scheme != "" {
		write(p.Scheme)
		write(":")
	}
	if u.Is(Slashes) {
		write("//")
	}
	if u.Is(HasUser) {
		write(p.User)
		write("@")
	}
	u.HostStart = write("")
	u.HostEnd = write(p.Host)
	if u.Is(OwnPort) {
		write(":")
		var digits [5]byte
		b.Write(strconv.AppendUint(digits[:0], uint64(u.Port), 10))
	}
	if p.Host == "" && strings.HasPrefix(p.Path, "//") {
		write("/.") // or the first segment would be read as a host
	}
	u.PathStart = write("")
	u.PathEnd = write(p.Path)
	u.QueryEnd = write(p.Query)
	write(p.Fragment)
	u.Text = b.String()
}

// String returns the canonical text, or "" if u is malformed.
func (u *URL) String() string {
	if !u.Is(NonCanonical) {
		return u.Text
	}
	p := u.Parts()
	if u.Is(Slashes) && !u.Is(Opaque) {
		p.Path = u.Path() // "https://example.com" gets its "/"
	}
	p.Query = percent.Escape(p.Query)
	fragment, _ := u.WrittenFragment() // without its "#", which Escape would escape
	escaped := percent.Escape(fragment)
	if escaped != fragment {
		p.Fragment = "#" + escaped
	}
	canonical := *u
	canonical.Assemble(&p)
	return canonical.Text
}
