package allowlist

import (
	"errors"
	"io"

	"github.com/urlclassifier/urlclassifier/internal/list/notation"
)

// A Syntax says how entries are written, so that the settings of another tool load unedited.
// The zero Syntax is ours. docs/other-tools.md has the Syntax of each tool that we know.
//
// It is a translation of text. The result is an ordinary [List], whose entries are in our syntax.
// What is unsafe there, such as "*" and "*example.com", stays an error.
type Syntax struct {
	// Name, Star and Dot say what "example.com", "*.example.com" and ".example.com" cover. They
	// never apply to an address, and never narrow a deny entry. Name cannot be Subdomains.
	Name, Star, Dot Reach

	HTTP    bool // an entry with no scheme allows http too
	AnyPort bool // an entry with no port allows every port
	Paths   Paths

	// OnBadEntry, if set, is told of each bad allow entry, which is then left out. That can only
	// narrow the list. A bad deny entry is always an error, and so is text that may be meant as one.
	OnBadEntry func(entry string, err error)
}

// A Reach is the hosts that a way of writing a domain covers. Zero is as in our syntax.
type Reach uint8

// The reaches.
const (
	Subdomains          Reach = iota + 1 // *.**.example.com
	DomainAndSubdomains                  // **.example.com
)

// Paths says what the path of an allow entry covers. Zero is as in our syntax.
type Paths uint8

// The ways to read paths.
const (
	PathPrefixes Paths = iota + 1 // a path covers all below it, by whole segments; "/" is every path
	ExactPaths                    // an entry with a host and no path allows only the root
)

// New is the function [New] for entries in this syntax. An error quotes an entry as it was written.
func (s Syntax) New(entries ...string) (List, error) {
	b, err := s.builder()
	if err != nil {
		return List{}, err
	}
	b.index.Reserve(entries)
	for _, text := range entries {
		b.addElement(text)
	}
	return b.build(nil)
}

// Parse is the function [Parse] for a file in this syntax. An error quotes an entry as it was written.
func (s Syntax) Parse(r io.Reader) (List, error) {
	b, err := s.builder()
	if err != nil {
		return List{}, err
	}
	return b.build(b.addFile(r))
}

// stars has each Reach as it stands before a domain.
var stars = [...]string{Subdomains: "*.**.", DomainAndSubdomains: "**."}

func (s Syntax) builder() (*listBuilder, error) {
	switch {
	case s.Name == Subdomains:
		return nil, errors.New("allowlist: Syntax.Name is Subdomains, but a name covers at least itself; give DomainAndSubdomains, or leave it out")
	case max(s.Name, s.Star, s.Dot) > DomainAndSubdomains:
		return nil, errors.New("allowlist: Syntax.Name, Star or Dot is no Reach; give Subdomains or DomainAndSubdomains, or leave it out")
	case s.Paths > ExactPaths:
		return nil, errors.New("allowlist: Syntax.Paths is out of range; give PathPrefixes or ExactPaths, or leave it out")
	}
	b := newListBuilder()
	b.onBadEntry = s.OnBadEntry
	b.dialect = notation.Dialect{
		Name: stars[s.Name], Star: stars[s.Star], Dot: stars[s.Dot],
		HTTP: s.HTTP, AnyPort: s.AnyPort,
		PathPrefixes: s.Paths == PathPrefixes, ExactPaths: s.Paths == ExactPaths,
	}
	return b, nil
}
