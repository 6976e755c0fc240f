package example

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// A Part is a place in a [Draft].
type Part uint8

// The parts, each with an example of its text.
const (
	Scheme    Part = iota // "https"; "" for "//host/a"
	User                  // "ann@"
	Host                  // "example.com"; "" for a path on this site
	Port                  // ":8443"
	Path                  // "/a"
	Query                 // "?a=1"
	Fragment              // "#top"
	MediaType             // "image/png"
	Content               // what follows "mailto:", or the comma of a data: URL
	partCount
)

// A Draft is the text of a URL in parts. It may have parts that its scheme lacks, which are left out.
type Draft [partCount]string

// plainDraft is what stands in each part that no rule speaks of.
var plainDraft = Draft{Scheme: "https", Host: "example.com", Path: "/", MediaType: "text/plain"}

// A Setting is the text for one part.
type Setting struct {
	Part Part
	Text string
}

// An Edit is the settings that one value of a rule needs.
type Edit = []Setting

func (d Draft) with(part Part, text string) Draft {
	d[part] = text
	return d
}

// usualContent is the content of a draft that has none.
var usualContent = map[string]string{"mailto": "ann@example.com", "tel": "+15550100", "javascript": "alert(1)", "about": "blank"}

// shows reports whether the text of the URL has a place for a part. That of a mailto: URL has no path.
func (d Draft) shows(part Part) bool { return d.with(part, "x").String() != d.with(part, "y").String() }

// String returns the text of the URL.
func (d Draft) String() string {
	s, isBuiltIn := scheme.Lookup(d[Scheme])
	authority := d[User] + d[Host] + d[Port]
	content := cmp.Or(d[Content], usualContent[d[Scheme]], "a")
	tail := d[Query] + d[Fragment]
	switch {
	case s == scheme.Data:
		return "data:" + d[MediaType] + "," + content + d[Fragment]
	case s == scheme.Blob:
		return "blob:https://" + authority + "/" + content + d[Fragment]
	case s.Has(scheme.Content | scheme.Query):
		return d[Scheme] + ":" + content + tail
	case s.Has(scheme.Content), !isBuiltIn && d[Host]+d[Path] == "":
		return d[Scheme] + ":" + content + d[Fragment]
	case d[Host] != "" && d[Scheme] == "":
		return "//" + authority + d[Path] + tail
	case d[Host] != "", s == scheme.File:
		return d[Scheme] + "://" + authority + d[Path] + tail
	case isBuiltIn, d[Scheme] == "":
		return d[Path] + tail
	}
	return d[Scheme] + ":" + d[Path] + tail
}

// draftOf takes a URL apart, unless it is malformed.
func draftOf(v urlvalue.Value) (d Draft, ok bool) {
	u := inspect.Open(&v)
	if u.Scheme == nil {
		return d, false
	}
	p := u.Parts()
	name, _, _ := strings.Cut(p.Scheme, ":") // "blob:https"
	d = Draft{Scheme: cmp.Or(name, "https"), Host: p.Host, Path: v.Path(), Query: p.Query, Fragment: p.Fragment, MediaType: plainDraft[MediaType]}
	if u.Is(parsed.HasUser) {
		d[User] = p.User + "@"
	}
	if u.Is(parsed.OwnPort) {
		d[Port] = portText(v.Port())
	}
	switch {
	case u.Scheme == scheme.Data:
		d[MediaType], d[Content], _ = strings.Cut(p.Path, ",")
	case u.Is(parsed.Opaque):
		d[Content] = strings.TrimPrefix(p.Path, "/")
	}
	return d, true
}

func portText(port int) string { return ":" + strconv.Itoa(port) }
