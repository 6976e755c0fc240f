package allowlist

import (
	"errors"
	"io"

	"github.com/urlclassifier/urlclassifier/internal/list/notation"
)

// A Syntax says how another tool writes its allow list, so that such a list loads unedited. The zero
// Syntax is the syntax of this package. For example, Squid's dstdomain files need
//
//	allowlist.Syntax{Hosts: true, Dot: allowlist.DomainAndSubdomains, HTTP: true, AnyPort: true}
//
// The page docs/other-tools.md has the Syntax of further tools.
//
// A Syntax translates each entry into the syntax of this package, and the result is an ordinary [List].
// Entries that are unsafe, such as "*" and "*example.com", are errors in every Syntax.
type Syntax struct {
	// Name says which hosts "example.com" covers. Star says the same for "*.example.com", and Dot for
	// ".example.com". They never apply to an IP address, and never make a deny entry narrower. Name
	// cannot be Subdomains.
	Name, Star, Dot Reach

	HTTP    bool // an entry with no scheme allows http too
	AnyPort bool // an entry with no port allows every port
	Paths   Paths

	// OnBadEntry, if set, is called for each bad allow entry. The entry is then left out, and the rest
	// of the list loads. Leaving out a deny entry would allow more, so a bad deny entry is always an
	// error. Text that looks like a mistyped deny entry, such as "! b.example", is always an error too.
	OnBadEntry func(entry string, err error)

	// Hosts says that each entry is a host, an address or a range, and never a URL. A host or an
	// address may have a port. A single word such as "minio" is then a host, "::1" needs no brackets,
	// and "10.0.0.5/24" is the range 10.0.0.0/24. An allow entry of one word covers only that host,
	// whatever the Name field says. Otherwise "app" would allow every name under ".app".
	//
	// An entry with a scheme or a path is an error, because the tools that take such settings never
	// match it. So are the keywords of other tools: "private", "loopback", "external" and "*".
	Hosts bool
}

// A Reach says which hosts a domain in an entry covers. The zero value leaves the entry as [New] reads
// it.
type Reach uint8

// The values of a Reach.
const (
	Subdomains          Reach = iota + 1 // *.**.example.com
	DomainAndSubdomains                  // **.example.com
)

// Paths says how a [Syntax] reads the path of an allow entry. The zero value reads paths as [New] does.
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
		return nil, errors.New("allowlist: Syntax.Name, Star or Dot is not a valid Reach; give Subdomains or DomainAndSubdomains, or leave it out")
	case s.Paths > ExactPaths:
		return nil, errors.New("allowlist: Syntax.Paths is out of range; give PathPrefixes or ExactPaths, or leave it out")
	}
	b := newListBuilder()
	b.onBadEntry = s.OnBadEntry
	b.dialect = notation.Dialect{
		Name: stars[s.Name], Star: stars[s.Star], Dot: stars[s.Dot],
		Hosts: s.Hosts, HTTP: s.HTTP, AnyPort: s.AnyPort,
		PathPrefixes: s.Paths == PathPrefixes, ExactPaths: s.Paths == ExactPaths,
	}
	return b, nil
}
