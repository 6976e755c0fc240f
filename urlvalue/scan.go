package urlvalue

import (
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// A class is a set of facts about a byte, or about any byte of a part.
type class uint8

const (
	slashOrDot class = 1 << iota // of a path: "/" or "." starts a segment
	slash
	escape // "%"
	semicolon
	foreign    // not in the grammar at this place
	endsPath   // "?" or "#"
	disruptive // foreign, and may move the borders between parts or not be UTF-8: see repair
	unchecked  // of a part: the scan has left all of its checks to normalize
)

var classes = func() (t [256]class) {
	for c := range t {
		if !percent.Allowed(byte(c)) {
			t[c] = foreign
		}
		if c < ' ' || c > '~' || c == '\\' {
			t[c] |= disruptive
		}
	}
	t['/'] = slash | slashOrDot
	t['.'] |= slashOrDot
	t['%'] = escape
	t[';'] = semicolon
	t['?'] = endsPath
	t['#'] |= endsPath
	return t
}()

var inScheme = func() (t [256]bool) {
	for _, c := range []byte(percent.Unreserved + "+") {
		t[c] = c != '_' && c != '~'
	}
	return t
}()

// stopsAfter holds the classes that matter in a path after each byte.
var stopsAfter = func() (t [256]class) {
	for c := range t {
		t[c] = escape | semicolon | foreign | endsPath
	}
	t['/'] |= slashOrDot
	return t
}()

// partClasses holds the classes found in each part. A part of plain bytes has none.
type partClasses struct {
	user, host, path class
	tail             class // the query and the fragment
}

func (m partClasses) all() class { return m.user | m.host | m.path | m.tail }

// scan finds the parts of text in one pass, and records their places in u.
func (c *Context) scan(u *parsed.URL, text string) (found partClasses, f fault.Fault) {
	u.Text = text
	s, at, lower := c.cutScheme(text)
	if !lower {
		u.Flags |= parsed.NonCanonical
	}
	switch {
	case at == 0:
		if s, f = c.inheritScheme(u, text); f != fault.None {
			return found, f
		}
	case s.Has(scheme.Content):
		return c.scanOpaque(u, s, at)
	}
	u.Scheme, u.Port = s, uint16(s.DefaultPort())
	switch {
	case isWeb(s):
		u.Flags |= parsed.Web
	case s.Has(parsed.AppScheme):
		u.Flags |= parsed.App
	case s == scheme.Unknown && at > 0:
		u.Flags |= parsed.Unrecognized | modeFlags[c.Mode]
	}

	u.HostStart, u.HostEnd = uint32(at), uint32(at)
	if strings.HasPrefix(text[at:], "//") {
		if at, found, f = scanAuthority(u, at+len("//")); f != fault.None {
			return found, f
		}
	}
	end, path := scanPath(text[at:])
	end, found.path = at+end, path
	u.PathStart, u.PathEnd, u.QueryEnd = uint32(at), uint32(end), uint32(end)
	if end < len(text) {
		found.tail = c.scanTail(u)
	}
	if end == at && u.Is(parsed.Slashes) {
		u.Flags |= parsed.NonCanonical
	}
	if s == scheme.File || !u.HasHost() {
		f = checkHostless(u)
		if u.HasHost() {
			found.host |= unchecked // it may be localhost
		}
	}
	return found, f
}

var modeFlags = [...]parsed.Flags{Machine: parsed.FromMachine, User: parsed.FromUser}

func isWeb(s *scheme.Scheme) bool {
	return s == scheme.HTTPS || s == scheme.HTTP || s == scheme.WSS || s == scheme.WS || s == scheme.FTP
}

// cutScheme returns the scheme of text and the place after its colon, or 0 if
// text names none. Lower is false if the name has a capital letter.
func (c *Context) cutScheme(text string) (s *scheme.Scheme, at int, lower bool) {
	switch {
	case strings.HasPrefix(text, "https:"):
		return scheme.HTTPS, len("https:"), true
	case strings.HasPrefix(text, "http:"):
		return scheme.HTTP, len("http:"), true
	}
	n := 0
	for n < len(text) && inScheme[text[n]] {
		n++
	}
	if n == 0 || n == len(text) || text[n] != ':' || text[0] < 'A' {
		return nil, 0, true
	}
	s, builtIn := scheme.Lookup(text[:n])
	if !builtIn {
		for _, custom := range c.Schemes {
			if strings.EqualFold(custom.Name(), text[:n]) {
				s = custom
				break
			}
		}
	}
	return s, n + 1, !strings.ContainsFunc(text[:n], unicode.IsUpper)
}

// scanAuthority reads the authority that starts at the given place, and returns
// where it ends.
func scanAuthority(u *parsed.URL, at int) (end int, found partClasses, f fault.Fault) {
	u.Flags |= parsed.Slashes
	n, plain := hostname.Scan(u.Text[at:])
	end = at + n
	if plain && (end == len(u.Text) || classes[u.Text[end]]&(slash|endsPath) != 0) {
		u.HostStart, u.HostEnd = uint32(at), uint32(end)
		return end, found, fault.None
	}
	for end < len(u.Text) && classes[u.Text[end]]&(slash|endsPath) == 0 {
		end++
	}
	found, f = splitAuthority(u, at, end)
	return end, found, f
}

// scanPath returns the length and the classes of the path that starts text.
func scanPath(text string) (n int, found class) {
	if strings.HasPrefix(text, ".") {
		found = slashOrDot // the first segment of a relative path
	}
	for {
		n += plainRun(text[n:])
		if n == len(text) || classes[text[n]]&endsPath != 0 {
			return n, found
		}
		// The next run starts with the slash of "//", to see what follows it.
		if found |= classes[text[n]] &^ slash; text[n] != '/' {
			n++
		}
	}
}

// plainRun returns the length of the plain bytes that start a path.
func plainRun(text string) int {
	stops := stopsAfter[0]
	for i, c := range []byte(text) {
		if classes[c]&stops != 0 {
			return i
		}
		stops = stopsAfter[c]
	}
	return len(text)
}

// classesIn returns the classes of a part that has no structure of its own.
func classesIn(part string) (found class) {
	eight := func(s string) class {
		return classes[s[0]] | classes[s[1]] | classes[s[2]] | classes[s[3]] | classes[s[4]] | classes[s[5]] | classes[s[6]] | classes[s[7]]
	}
	if len(part) < 8 {
		for i := range len(part) {
			found |= classes[part[i]]
		}
	} else {
		found = eight(part[len(part)-8:]) // it does no harm to look at a byte twice
		for ; len(part) > 8; part = part[8:] {
			found |= eight(part[:8])
		}
	}
	return found & (escape | foreign | disruptive)
}
