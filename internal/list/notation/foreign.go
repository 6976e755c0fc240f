package notation

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// This file tells a block list from an allow list. Read as one, it would allow what it names.

// A Sniffer looks at the lines of a list in turn. The zero Sniffer has seen none.
type Sniffer struct {
	addresses map[netip.Addr]bool // that start a line like those of a hosts file
	denied    bool                // such a line had a "!"
}

// Check returns an error once the lines so far, without their comments, are plainly a block list.
func (s *Sniffer) Check(line string) error {
	var kind string
	switch {
	case isAdblockLine(line):
		kind = "an Adblock list"
	case IsDnsmasqLine(strings.TrimPrefix(line, "!")):
		kind = "a dnsmasq list"
	case s.isHostsFile(line):
		kind = "a hosts file"
	default:
		return nil
	}
	return fmt.Errorf("%s: this is %s, and not an allow list; %s", redact.Quote(line), kind, LoadAsBlockList)
}

// LoadAsBlockList is the advice for a block list that was given as an allow list.
const LoadAsBlockList = "load it as it was published with package blocklist, or with --block-file"

func hasAnyPrefix(text string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(text, prefix) })
}

func isAdblockLine(line string) bool {
	rule := strings.TrimPrefix(line, "!")
	if rule == "" || strings.IndexByte("|@[ ", rule[0]) < 0 {
		return false
	}
	return hasAnyPrefix(rule, "||", "@@", "[Adblock", "[AdBlock", " Title:", " Checksum:", " Version:", " Expires:", " Homepage:")
}

// IsDnsmasqLine reports whether a line starts as dnsmasq's lines on domains do.
func IsDnsmasqLine(line string) bool {
	return strings.Contains(line, "=/") && hasAnyPrefix(line, "address=/", "local=/", "server=/")
}

// isHostsFile does not go by one line like "127.0.0.1 example.com", which may be two allow entries.
func (s *Sniffer) isHostsFile(line string) bool {
	h, ok := ParseHostsLine(line)
	if !ok {
		return false
	}
	secondDenied := h.Denied && s.denied
	repeats := s.addresses[h.Addr] || secondDenied
	if s.addresses == nil {
		s.addresses = map[netip.Addr]bool{}
	}
	s.addresses[h.Addr] = true
	s.denied = s.denied || h.Denied

	locals := len(slices.DeleteFunc(slices.Clone(h.Names), func(name string) bool { return !IsPreamble(name) }))
	switch {
	case locals == len(h.Names):
		return false
	case h.Denied:
		return repeats || h.leadsNowhere()
	}
	// "0.0.0.0 localhost a.example" may be the names by which a server is reached.
	blocksItsNames := h.Addr.IsUnspecified() && locals == 0
	return repeats || blocksItsNames
}

// A HostsLine is an address and the names after it, with white space between.
type HostsLine struct {
	Denied bool // a "!" stands before it
	Addr   netip.Addr
	Names  []string
}

func (h *HostsLine) leadsNowhere() bool { return h.Addr.IsUnspecified() || h.Addr.IsLoopback() }

// ParseHostsLine reports whether a trimmed line of an allow list has the shape of one in a hosts file.
func ParseHostsLine(line string) (h HostsLine, ok bool) {
	line, h.Denied = strings.CutPrefix(line, "!")
	line = rulefile.Trim(line)
	mayStartAddress := line != "" && strings.IndexByte(digits+":f", line[0]) >= 0
	if !mayStartAddress || !strings.ContainsFunc(line, rulefile.IsSpace) {
		return h, false
	}
	fields := strings.FieldsFunc(line, rulefile.IsSpace)
	addr, err := netip.ParseAddr(fields[0])
	h.Addr, h.Names = addr, fields[1:]
	isNoName := func(field string) bool { return strings.ContainsAny(field, ",;!*:/") || hostname.IsAddress(field) }
	return h, err == nil && !slices.ContainsFunc(h.Names, isNoName)
}

// IsPreamble reports whether a name is one that hosts files give to the machine itself.
func IsPreamble(name string) bool {
	switch star.Lower(name) {
	case "localhost", "localhost.localdomain", "local", "broadcasthost", "0.0.0.0",
		"localhost4", "localhost4.localdomain4", "localhost6", "localhost6.localdomain6":
		return true
	}
	return strings.HasPrefix(name, "ip6-") && !strings.Contains(name, ".")
}
