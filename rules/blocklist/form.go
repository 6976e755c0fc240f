package blocklist

import (
	"math"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
)

// A form is all of a rule but its key, its pattern and its line. Most lines of a file share one,
// so the text of a rule costs nothing beside its key.
type form struct {
	file          uint32
	scope         hostindex.Scope
	rank          rank
	precedence    precedence
	aroundKey     bool
	capitals      capitals // in the key, as the line has it
	before, after string   // the text around the key, or else all of it in before
}

// setText keeps the text of a line, without the key if it is there in some letter case.
func (f *form) setText(text, key string) {
	f.before, f.after, f.aroundKey = strings.Cut(text, key)
	// Fast path: most lines have their key in lower case.
	if f.aroundKey {
		return
	}
	start := strings.Index(star.Lower(text), key)
	if start < 0 {
		return
	}
	end := start + len(key)
	written := text[start:end]
	capitals := capitalsOf(written)
	if capitals.apply(key) == written {
		f.before, f.after, f.aroundKey = text[:start], text[end:], true
		f.capitals = capitals
	}
}

func (f *form) text(key string) string {
	if !f.aroundKey {
		return f.before
	}
	return f.before + f.capitals.apply(key) + f.after
}

// capitals says which letters of a name are capitals. It has a bit for each of the first 64 bytes.
type capitals uint64

// allCapitals is the same for every name in capitals, whatever its length and wherever its dots are.
const allCapitals capitals = math.MaxUint64

func capitalsOf(name string) (c capitals) {
	if name == strings.ToUpper(name) {
		return allCapitals
	}
	for i := range len(name) {
		if 'A' <= name[i] && name[i] <= 'Z' {
			c |= 1 << i
		}
	}
	return c
}

// apply returns a name in lower case with these capitals.
func (c capitals) apply(name string) string {
	if c == allCapitals {
		return strings.ToUpper(name)
	}
	written := []byte(name)
	for i := range written {
		if c&(1<<i) != 0 {
			written[i] -= 'a' - 'A'
		}
	}
	return string(written)
}

// maxRecentForms bounds the map of a formList. Where each line has a form of its own, as in a hosts
// file with several names to a line, that map would otherwise be larger than the list.
const maxRecentForms = 4096

// A formList gives each form a place, and equal forms mostly the same.
type formList struct {
	forms  []*form
	recent map[form]uint32
}

// placeOf returns the place of a form, which it adds if it is not among the recent ones.
func (l *formList) placeOf(f form) uint32 {
	last := len(l.forms) - 1
	// Fast path: most lines have the form of the line before.
	if last >= 0 && *l.forms[last] == f {
		return uint32(last)
	}
	place, known := l.recent[f]
	if known {
		return place
	}
	if l.recent == nil {
		l.recent = map[form]uint32{}
	}
	if len(l.recent) == maxRecentForms {
		clear(l.recent)
	}
	// The text is part of a block of the file, which must not be kept.
	kept := f
	kept.before, kept.after = strings.Clone(f.before), strings.Clone(f.after)
	place = uint32(len(l.forms))
	l.recent[kept] = place
	l.forms = append(l.forms, &kept)
	return place
}
