package urlvalue

import "github.com/urlclassifier/urlclassifier/internal/syntax/percent"

// A class is a set of facts about a byte. The classes of a part are those of all its bytes
// together, and tell normalize which checks the part needs. A plain byte, such as a letter, has none.
type class uint8

const (
	slashOrDot class = 1 << iota // "/" or "."; in the classes of a path, only one that starts a segment
	slash                        // "/"
	escape                       // "%"
	semicolon                    // ";", which starts a segment's parameters on some servers
	foreign                      // RFC 3986 does not allow the byte here
	endsPath                     // "?" or "#"
	disruptive                   // a foreign byte that may move the borders between parts, or not be UTF-8: see repair
	unchecked                    // of a part: the scan has left all of its checks to normalize
)

var classes = func() (t [256]class) {
	for c := range t {
		if !percent.Allowed(byte(c)) {
			t[c] = foreign
		}
		if !isPrintableASCII(byte(c)) || c == '\\' {
			t[c] |= disruptive
		}
	}
	t['/'] = slash | slashOrDot
	t['.'] = slashOrDot
	t['%'] = escape
	t[';'] = semicolon
	t['?'] = endsPath
	t['#'] = endsPath | foreign // a fragment may not hold a second "#"
	return t
}()

func isPrintableASCII(c byte) bool { return ' ' <= c && c <= '~' }

// has reports whether c has any of the classes.
func (c class) has(wanted class) bool { return c&wanted != 0 }

// partClasses holds the classes found in each part.
type partClasses struct {
	user, host, path class
	tail             class // the query and the fragment
}

func (m partClasses) all() class { return m.user | m.host | m.path | m.tail }

// classesIn returns the classes of a part that has no structure of its own.
func classesIn(part string) (found class) {
	if len(part) < 8 {
		for i := range len(part) {
			found |= classes[part[i]]
		}
	} else {
		// Queries are long, so they are read in blocks of eight bytes. The last block may
		// overlap the one before it: it does no harm to look at a byte twice.
		found = classesInEight(part[len(part)-8:])
		for ; len(part) > 8; part = part[8:] {
			found |= classesInEight(part[:8])
		}
	}
	return found & (escape | foreign | disruptive)
}

func classesInEight(s string) class {
	return classes[s[0]] | classes[s[1]] | classes[s[2]] | classes[s[3]] |
		classes[s[4]] | classes[s[5]] | classes[s[6]] | classes[s[7]]
}
