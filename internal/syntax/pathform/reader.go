package pathform

// A Reading is one combination of the leniencies: bit i is leniencies[i]. The last of those
// has no bit, because no valid URL has a dot segment for it to find. The zero Reading is strict.
type Reading uint8

// Readings is the number of Readings.
const Readings Reading = 1 << (len(leniencies) - 1)

// The leniencies as bits of a Reading.
const (
	dropsParametersFirst Reading = 1 << iota
	decodesSlash
	turnsBackslash
	dropsParametersLast
	mergesSlashes
)

// MergesSlashes reports whether the reading makes one slash of each run of them.
func (r Reading) MergesSlashes() bool { return r&mergesSlashes != 0 }

// SlashRune is [Slash] for those who read a decoded path by characters.
const SlashRune rune = -2

// A Reader applies a Reading to a decoded path one character at a time, as an automaton needs it.
type Reader struct {
	Reading Reading
	within  Reading // the leniencies that are in the midst of parameters, or after a slash
}

// Read returns the reader after c, and what the server makes of c, unless it drops c.
func (r Reader) Read(c rune) (next Reader, out rune, kept bool) {
	if !r.keepsParameter(dropsParametersFirst, c) {
		return r, 0, false
	}
	if r.Reading.takesForSlash(c) {
		c = '/'
	}
	if !r.keepsParameter(dropsParametersLast, c) {
		return r, 0, false
	}
	repeatsSlash := c == '/' && r.within&mergesSlashes != 0
	r.within &^= mergesSlashes
	if c == '/' {
		r.within |= r.Reading & mergesSlashes
	}
	return r, c, !repeatsSlash
}

// takesForSlash reports whether the reading makes a separator of an escaped slash or a backslash c.
func (r Reading) takesForSlash(c rune) bool {
	switch c {
	case SlashRune:
		return r&decodesSlash != 0
	case '\\':
		return r&turnsBackslash != 0
	}
	return false
}

// keepsParameter notes where parameters start and end, and reports whether a leniency that drops them keeps c.
func (r *Reader) keepsParameter(leniency Reading, c rune) bool {
	switch c {
	case ';':
		r.within |= r.Reading & leniency
	case '/':
		r.within &^= leniency
	}
	return r.within&leniency == 0
}

// Pack returns a number that tells r from every other Reader.
func (r Reader) Pack() uint16 { return uint16(r.Reading)<<8 | uint16(r.within) }
