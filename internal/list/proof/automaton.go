package proof

import (
	"cmp"
	"encoding/binary"
	"iter"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
)

// The hosts and the paths of several globs are explored at once, as one automaton. A glob is a
// track of tokens, and a state is the set of places that a text has reached on all tracks. There
// are only so many states, so a breadth-first search meets every way in which a text can fit some
// globs and not others. A host is written like a path: "a.example" is "/a/example".
//
// The search tries few characters. In the text that we look for, the wanted globs either demand a
// character or leave it to a star. There a letter that no other glob expects is as good as any,
// because whatever glob takes that letter takes every other character too, but for separators.
// So it tries that letter, what the wanted globs demand, and whatever is a separator to any track.

// A track is one glob under one reading of the text.
type track struct {
	tokens  []token
	fold    bool
	reading pathform.Reading
	wanted  bool // the text must fit it; the other tracks are those to avoid
}

// A node is a place on a track.
type node struct {
	track, at int32
	reader    pathform.Reader
}

func (n node) pack() uint64 { return uint64(n.track)<<32 | uint64(n.at)<<16 | uint64(n.reader.Pack()) }

type state struct {
	nodes   []node // sorted
	grammar grammarState
	parent  int // with char, the way back to the start
	char    rune
}

type automaton struct {
	tracks  []track
	grammar grammar
	budget  *budget
}

// enter adds a node, and those that follow it without a character.
func (a *automaton) enter(nodes []node, n node) []node {
	tokens := a.tracks[n.track].tokens
	for ; ; n.at++ {
		nodes = append(nodes, n)
		if int(n.at) == len(tokens) {
			return nodes
		}
		switch tokens[n.at].kind {
		case literal, oneChar:
			return nodes
		case moreSlash:
			n.at++ // past the run that follows it too
		case inSegment, anyRun:
		}
	}
}

// step returns the nodes that c leads to. InPunycode says that c completes "xn--".
func (a *automaton) step(from []node, c rune, inPunycode bool) (nodes []node) {
	for _, n := range from {
		var read rune
		var kept bool
		n.reader, read, kept = n.reader.Read(c)
		switch {
		case !kept:
			nodes = append(nodes, n)
		case !a.tracks[n.track].fold:
			nodes = a.take(nodes, n, read, inPunycode)
		case read < utf8.RuneSelf:
			nodes = a.take(nodes, n, unicode.ToLower(read), inPunycode)
		default:
			nodes = append(nodes, a.takeAll(n, pathrule.Fold(string(read)))...)
		}
	}
	a.budget.spend(len(from) + len(nodes))
	slices.SortFunc(nodes, func(a, b node) int { return cmp.Compare(a.pack(), b.pack()) })
	return slices.Compact(nodes)
}

// take adds the nodes to which the token at n leads with the character c.
func (a *automaton) take(nodes []node, n node, c rune, inPunycode bool) []node {
	tokens := a.tracks[n.track].tokens
	if int(n.at) == len(tokens) {
		return nodes
	}
	t := tokens[n.at]
	refusesPunycode := inPunycode && t.noPunycode
	if refusesPunycode || !t.takes(c) {
		return nodes
	}
	if !t.repeats() {
		n.at++
	}
	return a.enter(nodes, n)
}

// takeAll is take for several characters, as which one such as "ß" is folded.
func (a *automaton) takeAll(n node, text string) []node {
	nodes := []node{n}
	for _, c := range text {
		var next []node
		for _, n := range nodes {
			next = a.take(next, n, c, false)
		}
		nodes = next
	}
	return nodes
}

// lenientSeparators are the characters beside the slash that end a name under some reading.
var lenientSeparators = []rune{pathform.SlashRune, ';', '\\'}

// characters returns those to try after some nodes, the most readable first.
func (a *automaton) characters(nodes []node) []rune {
	var wanted, avoided, separators []rune
	for _, n := range nodes {
		t := &a.tracks[n.track]
		if t.reading != 0 {
			separators = lenientSeparators
		}
		if int(n.at) == len(t.tokens) || t.tokens[n.at].kind != literal {
			continue
		}
		c := t.tokens[n.at].char
		if t.wanted {
			wanted = appendNew(wanted, c)
		} else {
			avoided = appendNew(avoided, c)
		}
	}
	return appendNew(appendNew([]rune{freshLetter(avoided)}, append(wanted, '/')...), separators...)
}

func appendNew(list []rune, more ...rune) []rune {
	for _, c := range more {
		if !slices.Contains(list, c) {
			list = append(list, c)
		}
	}
	return list
}

// freshLetter returns a character that is not among the avoided ones, and that folding leaves alone.
func freshLetter(avoided []rune) rune {
	for _, c := range "abcdefghijklmnopqrstuvwyz_0123456789" { // no "x", which may start punycode
		if !slices.Contains(avoided, c) {
			return c
		}
	}
	private := '\ue000'
	for slices.Contains(avoided, private) {
		private++
	}
	return private
}

// A fit is how a text stands to the tracks.
type fit struct {
	alive   bool // it can go on to fit all the wanted tracks
	wanted  bool // it fits them now
	avoided bool // it fits one of the others
}

// fitOf judges a text by its nodes, which are sorted by their tracks.
func (a *automaton) fitOf(nodes []node, wantedTracks int) (f fit) {
	lastAlive, lastEnded := int32(-1), int32(-1)
	alive, ended := 0, 0
	for _, n := range nodes {
		t := &a.tracks[n.track]
		ends := int(n.at) == len(t.tokens)
		if !t.wanted {
			f.avoided = f.avoided || ends
			continue
		}
		if n.track != lastAlive {
			lastAlive = n.track
			alive++
		}
		if ends && n.track != lastEnded {
			lastEnded = n.track
			ended++
		}
	}
	f.alive = alive == wantedTracks
	f.wanted = ended == wantedTracks
	return f
}

// start returns the state of the empty text, and the number of wanted tracks.
func (a *automaton) start() (s state, wantedTracks int) {
	for i, t := range a.tracks {
		a.budget.spend(1 + len(t.tokens)/8)
		s.nodes = a.enter(s.nodes, node{track: int32(i), reader: pathform.Reader{Reading: t.reading}})
		if t.wanted {
			wantedTracks++
		}
	}
	return s, wantedTracks
}

// texts yields a shortest text for each state in which all wanted tracks end, and whether another
// track ends there too. It stops early if the budget runs out.
func (a *automaton) texts() iter.Seq2[[]rune, bool] {
	return func(yield func([]rune, bool) bool) {
		start, wantedTracks := a.start()
		states := []state{start}
		seen := map[string]bool{}
		var key []byte
		for i := 0; i < len(states) && !a.budget.exhausted(); i++ {
			from := states[i]
			states[i].nodes = nil // only the way back is needed from now on
			for _, c := range a.characters(from.nodes) {
				next := state{parent: i, char: c, grammar: a.grammar.after(from.grammar, c)}
				if next.grammar == malformed {
					continue
				}
				next.nodes = a.step(from.nodes, c, next.grammar == afterACEPrefix)
				f := a.fitOf(next.nodes, wantedTracks)
				key = next.appendKey(key[:0])
				if !f.alive || seen[string(key)] {
					continue
				}
				a.budget.spend(costOfState)
				seen[string(key)] = true
				states = append(states, next)
				complete := f.wanted && a.grammar.mayEnd(next.grammar)
				if complete && !yield(spell(states), f.avoided) {
					return
				}
			}
		}
	}
}

func (s *state) appendKey(key []byte) []byte {
	for _, n := range s.nodes {
		key = binary.LittleEndian.AppendUint64(key, n.pack())
	}
	return append(key, byte(s.grammar))
}

// spell returns the text that leads to the last of the states.
func spell(states []state) (text []rune) {
	for i := len(states) - 1; i > 0; i = states[i].parent {
		text = append(text, states[i].char)
	}
	slices.Reverse(text)
	return text
}
