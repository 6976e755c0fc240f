package scheme

import (
	"cmp"
	"fmt"
	"strings"
)

// Part is a set of the parts that a URL can have. A fragment is not among
// them, because every URL may have one.
type Part uint8

// The parts of a URL.
const (
	Authority Part = 1 << iota // a host, with an optional user name and port
	Path                       // segments between slashes
	Query                      // what follows "?"
	Content                    // data that the URL itself holds
)

// A Scheme describes the URLs that start with one name. It is immutable.
// The zero Scheme and nil have no name and no parts, and never match.
type Scheme struct {
	name        string
	defaultPort int
	parts       Part
}

const (
	hierarchical = Authority | Path | Query

	// appHost marks the schemes of [App]. The parser knows it as parsed.AppScheme.
	appHost Part = 1 << 7
)

// The built-in schemes. A blob: URL has the authority and the default port of
// its origin. A file: URL may carry a host, though it needs none.
var (
	About      = &Scheme{"about", 0, Content | Query}
	Blob       = &Scheme{"blob", 0, Authority | Content}
	CID        = &Scheme{"cid", 0, Content}
	Data       = &Scheme{"data", 0, Content}
	File       = &Scheme{"file", 0, Path | Query}
	FTP        = &Scheme{"ftp", 21, hierarchical}
	HTTP       = &Scheme{"http", 80, hierarchical}
	HTTPS      = &Scheme{"https", 443, hierarchical}
	JavaScript = &Scheme{"javascript", 0, Content}
	Mailto     = &Scheme{"mailto", 0, Content | Query}
	MID        = &Scheme{"mid", 0, Content}
	Tel        = &Scheme{"tel", 0, Content}
	WS         = &Scheme{"ws", 80, hierarchical}
	WSS        = &Scheme{"wss", 443, hierarchical}
)

// Unknown stands for every scheme that is neither built in nor given to the
// parser. Its name is empty, and its URLs never match.
var Unknown = &Scheme{}

var builtIn = [...]*Scheme{HTTPS, HTTP, Mailto, Data, Tel, JavaScript, FTP, File, WS, WSS, About, Blob, CID, MID}

// New describes a custom scheme. A defaultPort of 0 means that it has none.
//
// Content takes the place of an authority and a path, so it combines only with
// Query. The name of a built-in scheme cannot be given a new meaning.
func New(name string, defaultPort int, parts Part) (*Scheme, error) {
	problem := cmp.Or(checkName(name), checkPort(defaultPort), checkParts(parts))
	if problem != "" {
		return nil, fmt.Errorf("scheme: New(%q): %s", name, problem)
	}
	return &Scheme{strings.ToLower(name), defaultPort, parts}, nil
}

// App describes a scheme that an app registers, such as sms, magnet or com.example.app.
//
// Its URLs are parsed as browsers parse them. The host is optional, and stays as it was written: it is
// not put in lower case or in punycode, and a number is not turned into an IP address.
//
// A rule that allows hosts compares that host as it was written, apart from ASCII letter case. A URL
// with no host does not pass such a rule. A deny rule also reads the host as an internet host, so
// denying 127.0.0.1 stops "myapp://0x7f.1".
func App(name string) (*Scheme, error) {
	problem := checkName(name)
	if strings.EqualFold(name, "vbscript") {
		problem = "its URLs are scripts, so it cannot be the scheme of an app"
	}
	if problem != "" {
		return nil, fmt.Errorf("scheme: App(%q): %s", name, problem)
	}
	return &Scheme{strings.ToLower(name), 0, hierarchical | appHost}, nil
}

// checkName says why a custom scheme cannot have a name, or returns "".
func checkName(name string) string {
	if !validName(name) {
		return `a name is a letter, then letters, digits, "+", "-" or "."; write it without ":" or "//"`
	}
	if _, taken := Lookup(name); taken {
		return "this scheme is built in; use scheme.Lookup or its variable"
	}
	return ""
}

// checkPort says why a number cannot be a default port, or returns "".
func checkPort(port int) string {
	if port < 0 || port > 65535 {
		return fmt.Sprintf("%d is not a port; give 1 to 65535, or 0 for none", port)
	}
	return ""
}

// checkParts says why a custom scheme cannot have a set of parts, or returns "".
func checkParts(parts Part) string {
	if parts&^(hierarchical|Content) != 0 {
		return "unknown parts; combine Authority, Path, Query and Content"
	}
	if parts&Content != 0 && parts&(Authority|Path) != 0 {
		return "Content takes the place of Authority and Path; give one or the other"
	}
	return ""
}

// validName reports whether name is a scheme by RFC 3986 section 3.1.
func validName(name string) bool {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	startsWithLetter := strings.IndexAny(name, letters) == 0
	return startsWithLetter && strings.Trim(name, letters+"0123456789+-.") == ""
}

// Lookup finds a built-in scheme by its name, in any letter case.
// If there is none it returns [Unknown] and false.
func Lookup(name string) (*Scheme, bool) {
	for _, s := range builtIn {
		// Equal lengths keep out the non-ASCII letters that fold to "s" and "k".
		if len(name) == len(s.name) && strings.EqualFold(name, s.name) {
			return s, true
		}
	}
	return Unknown, false
}

// Name returns the name in lower case, without the colon.
func (s *Scheme) Name() string {
	if s == nil {
		return ""
	}
	return s.name
}

// DefaultPort returns the port of a URL that names none, or 0.
func (s *Scheme) DefaultPort() int {
	if s == nil {
		return 0
	}
	return s.defaultPort
}

// Has reports whether the URLs of the scheme normally have all of the given parts.
func (s *Scheme) Has(p Part) bool {
	return s != nil && p != 0 && s.parts&p == p
}
