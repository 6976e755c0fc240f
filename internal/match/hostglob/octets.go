package hostglob

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// leadingOctets returns how many octets stand before the first star of a glob such as "192.168.*".
// Labels of digits and stars are a name only if they cannot be taken for an address, as "163.*",
// "192.0.2.1.*" and "1.800.*" cannot. One of the labels must have a star.
func leadingOctets(labels []string) (n int, isRange bool) {
	if len(labels) < 3 || slices.ContainsFunc(labels, hasMoreThanDigitsAndStars) {
		return 0, false
	}
	for isOctet(labels[n]) {
		n++
	}
	return n, 1 <= n && n <= 3 && strings.Contains(labels[n], "*")
}

func hasMoreThanDigitsAndStars(label string) bool { return strings.Trim(label, "0123456789*") != "" }

func isOctet(label string) bool {
	_, err := strconv.ParseUint(label, 10, 8)
	return err == nil
}

// parseRange reads one to three octets, and the labels after them, as a range of IPv4 addresses.
func parseRange(octets, stars []string) (Glob, error) {
	n := len(octets)
	written := strings.Join(octets, ".")
	prefix, err := netip.ParsePrefix(fmt.Sprintf("%s%s/%d", written, strings.Repeat(".0", 4-n), 8*n))
	onlyStarsFollow := !slices.ContainsFunc(stars, func(label string) bool { return label != "*" })
	switch {
	case err != nil || !onlyStarsFollow:
		err = errors.New(`a star can replace only the last octets of an address in plain decimal; write each address, or a range of them`)
	case n == 1:
		err = errors.New(`a star needs two or three octets before it; write such a range as a prefix, with "/8"`)
	case len(stars) > 1:
		err = &hostname.Mistake{Problem: "one final star already covers all the other octets", Fix: written + ".*"}
	}
	return Glob{Range: prefix}, err
}

// localRanges are the ranges of one octet that are not on the public internet.
var localRanges = map[string]netip.Prefix{
	"0":   netip.MustParsePrefix("0.0.0.0/8"),
	"10":  netip.MustParsePrefix("10.0.0.0/8"),
	"127": netip.MustParsePrefix("127.0.0.0/8"),
}

// localRange returns the range that the writer of "0.*", "10.*" or "127.*" has in mind. As a glob, that
// text means names such as 10.com. Any other number may well be meant as a name, as in 163.com.
func (g *Glob) localRange() (p netip.Prefix, ok bool) {
	// A glob of one label with no star in it has a suffix after that label.
	if len(g.Labels) != 1 {
		return p, false
	}
	p, ok = localRanges[g.Labels[0]]
	return p, ok
}

// Unambiguous returns a parser that also refuses a glob of names which its writer may have meant as
// addresses, such as "163.*" or "192.168*".
func Unambiguous(parse func(string) (Glob, error)) func(string) (Glob, error) {
	return func(text string) (Glob, error) {
		g, err := parse(text)
		if err == nil && g.LooksLikeAddresses() {
			err = errors.New(`this could mean names or a range of addresses; write each domain in full, or a range of two or three octets like "192.168.*"; package authority takes any range`)
		}
		return g, err
	}
}

// LooksLikeAddresses reports whether a glob of names starts with a digit, and has only octets and stars.
func (g *Glob) LooksLikeAddresses() bool {
	const octets = 4
	labelCount := len(g.Labels)
	if g.AnySuffix {
		labelCount++
	}
	if g.Labels == nil || labelCount > octets || !unicode.IsDigit(rune(g.Labels[0][0])) {
		return false
	}
	isNoOctet := func(label string) bool {
		digits := strings.ReplaceAll(label, star.Any, "")
		return digits != "" && !isOctet(digits)
	}
	return !slices.ContainsFunc(g.Labels, isNoOctet)
}
