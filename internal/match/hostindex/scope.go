package hostindex

// A Scope is a set of depths below a key.
type Scope uint8

// The scopes. Each rule format spells them in its own way.
const (
	Self   Scope = 1 << iota // the key itself
	Child                    // one label more
	Deeper                   // two labels or more

	Subtree = Self | Child | Deeper
)

// Depth returns the one depth of a host with so many labels before the key.
func Depth(labels int) Scope { return 1 << min(labels, 2) }

// Covers reports whether s holds all the depths of t.
func (s Scope) Covers(t Scope) bool { return s&t == t }
