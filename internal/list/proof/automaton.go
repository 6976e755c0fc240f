package proof

import (
	"cmp"
	"encoding/binary"
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/match/star"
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

type tokenKind uint8

const (
	literal   tokenKind = iota
	oneChar             // any but a slash
	inSegment           // any run without a slash
	moreSlash           // a slash, or else neither it nor the next token
	anyRun
)

type token struct {
	kind       tokenKind
	char       rune
	noPunycode bool // it is in a label that must not be punycode
}

// tokenize returns the tokens of a list of segment patterns. With filled, each star takes a
// character or more, which gives the examples that people expect: "/a.png", and not "/.png".
func tokenize(segments []string, filled, noPunycode bool) (tokens []token) {
	for _, segment := range segments {
		if segment == star.AnySegments {
			tokens = append(tokens, token{kind: moreSlash}, token{kind: anyRun})
			continue
		}
		restricted := noPunycode && segment != star.Any && strings.Contains(segment, star.Any)
		tokens = append(tokens, token{char: '/'})
		for i, c := range segment {
			switch segment[i] {
			case star.Any[0]:
				if filled {
					tokens = append(tokens, token{oneChar, 0, restricted})
				}
				tokens = append(tokens, token{inSegment, 0, restricted})
			case pathform.Slash[0]:
				tokens = append(tokens, token{char: pathform.SlashRune})
			default:
				tokens = append(tokens, token{literal, c, restricted})
			}
		}
	}
	return tokens
}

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
	extra   []rune // characters to try that no wanted glob demands
	budget  *budget
}

// enter adds a node, and those that follow it without a character.
func (a *automaton) enter(nodes []node, n node) []node {
	for tokens := a.tracks[n.track].tokens; ; n.at++ {
		if nodes = append(nodes, n); int(n.at) == len(tokens) {
			return nodes
		}
		switch tokens[n.at].kind {
		case literal, oneChar:
			return nodes
		case moreSlash:
			n.at++
		case inSegment, anyRun:
		}
	}
}

// step returns the nodes that c leads to. InPunycode says that c completes "xn--".
func (a *automaton) step(from []node, c rune, inPunycode bool) (nodes []node) {
	for _, n := range from {
		t := &a.tracks[n.track]
		var read rune
		var kept bool
		if n.reader, read, kept = n.reader.Read(c); !kept {
			nodes = append(nodes, n)
			continue
		}
		if t.fold && read > 0 {
			read = unicode.ToLower(read)
		}
		if int(n.at) == len(t.tokens) || inPunycode && t.tokens[n.at].noPunycode {
			continue
		}
		switch token := t.tokens[n.at]; {
		case token.kind == anyRun, token.kind == inSegment && read != '/':
			nodes = a.enter(nodes, n)
		case token.kind == literal && read == token.char, token.kind == oneChar && read != '/', token.kind == moreSlash && read == '/':
			n.at++
			nodes = a.enter(nodes, n)
		}
	}
	a.budget.spend(len(from) + len(nodes))
	slices.SortFunc(nodes, func(a, b node) int { return cmp.Compare(a.pack(), b.pack()) })
	return slices.Compact(nodes)
}

// characters returns those to try after some nodes, the most readable first.
func (a *automaton) characters(nodes []node) []rune {
	var wanted, avoided []rune
	for _, n := range nodes {
		if t := &a.tracks[n.track]; int(n.at) < len(t.tokens) && t.tokens[n.at].kind == literal {
			list := &avoided
			if t.wanted {
				list = &wanted
			}
			if c := t.tokens[n.at].char; !slices.Contains(*list, c) {
				*list = append(*list, c)
			}
		}
	}
	fresh := '\ue000'                                          // if all the letters are expected
	for _, c := range "abcdefghijklmnopqrstuvwyz_0123456789" { // no "x", which may start punycode
		if !slices.Contains(avoided, c) {
			fresh = c
			break
		}
	}
	for slices.Contains(avoided, fresh) {
		fresh++
	}
	return slices.Concat([]rune{fresh}, wanted, []rune{'/'}, a.extra)
}

// fits reports whether the text so far can go on to fit all wanted tracks, whether it does, and
// whether it fits one of the others.
func (a *automaton) fits(nodes []node, wantedTracks int) (alive, all, other bool) {
	lastAlive, lastFit, live, fit := int32(-1), int32(-1), 0, 0
	for _, n := range nodes {
		t := &a.tracks[n.track]
		ends := int(n.at) == len(t.tokens)
		if other = other || ends && !t.wanted; t.wanted && n.track != lastAlive {
			lastAlive, live = n.track, live+1
		}
		if t.wanted && ends && n.track != lastFit {
			lastFit, fit = n.track, fit+1
		}
	}
	return live == wantedTracks, fit == wantedTracks, other
}

// texts yields a shortest text for each state in which all wanted tracks end, and whether another
// track ends there too. It stops early if the budget runs out.
func (a *automaton) texts() iter.Seq2[[]rune, bool] {
	return func(yield func([]rune, bool) bool) {
		start, wantedTracks := state{parent: -1}, 0
		for i, t := range a.tracks {
			a.budget.spend(1 + len(t.tokens)/8)
			if start.nodes = a.enter(start.nodes, node{track: int32(i), reader: pathform.Reader{Reading: t.reading}}); t.wanted {
				wantedTracks++
			}
		}
		states, seen := []state{start}, map[string]bool{}
		var key []byte
		for i := 0; i < len(states) && !a.budget.exhausted(); i++ {
			from := states[i]
			states[i].nodes = nil
			for _, c := range a.characters(from.nodes) {
				next := state{parent: i, char: c, grammar: a.grammar.after(from.grammar, c)}
				if next.grammar == malformed {
					continue
				}
				next.nodes = a.step(from.nodes, c, next.grammar == afterACEPrefix)
				alive, all, other := a.fits(next.nodes, wantedTracks)
				if key = next.appendKey(key[:0]); !alive || seen[string(key)] {
					continue
				}
				a.budget.spend(costOfState)
				states, seen[string(key)] = append(states, next), true
				if all && a.grammar.mayEnd(next.grammar) && !yield(spell(states), other) {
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
