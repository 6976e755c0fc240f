package allowlist_test

import (
	"cmp"
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// This file is a second, plain and slow reading of the tables in docs/allow-lists.md. It shares
// only the URL parser, and the lenient readings of a path, with the code under test.

var (
	rangeEntry  = regexp.MustCompile(`^\[?([0-9a-fA-F:.]+)\]?(/\d+)$`)
	netmask     = regexp.MustCompile(`^\d+(\.\d+){3}$`)
	schemeEntry = regexp.MustCompile(`^([a-zA-Z][a-zA-Z0-9+.*-]*):(/.*|)$`)
	hostEntry   = regexp.MustCompile(`^(\[.*?\]|[^:/]+)(?::(\d+|\*))?(/.*)?$`)
)

func reference(entries []string, text string) verdict.Classification {
	var context urlvalue.Context
	for _, entry := range entries {
		if m := schemeEntry.FindStringSubmatch(entry); m != nil {
			if app, err := scheme.App(m[1]); err == nil {
				context.Schemes = append(context.Schemes, app)
			}
		}
	}
	v := context.Parse(text)
	if _, hasUser := v.Username(); v.Err() != nil || hasUser {
		return invalid
	}
	paths := []string{v.Path()}
	if v.UsesPlaceholder() {
		paths = append(paths, regexp.MustCompile("/+").ReplaceAllString(v.Path(), "/"))
	}
	for _, path := range paths {
		allowed := false
		for _, entry := range entries {
			body, deny := strings.CutPrefix(entry, "!")
			covered := v.Scheme() != scheme.Unknown && covers(body, deny, v, path)
			if covered && deny {
				return notAMatch
			}
			allowed = allowed || covered
		}
		if !allowed {
			return notAMatch
		}
	}
	return match
}

func covers(entry string, deny bool, v urlvalue.Value, path string) bool {
	name, schemes := v.Scheme().Name(), []string{"https"}
	if v.UsesPlaceholder() {
		name = ""
	}
	_, opaque := v.Content()
	if addr, mask, _ := strings.Cut(entry, "/"); net.ParseIP(strings.Trim(addr, "[]")).To4() != nil && netmask.MatchString(mask) {
		if ones, size := net.IPMask(net.ParseIP(mask).To4()).Size(); size == 32 && !strings.Contains(addr, ":") {
			entry = addr + "/" + strconv.Itoa(ones)
		}
	}
	if m := rangeEntry.FindStringSubmatch(entry); m != nil {
		if p, err := netip.ParsePrefix(m[1] + m[2]); err == nil {
			return (deny || name == "http" || name == "https") && inRange(p, deny, v)
		}
	}
	if types, ok := strings.CutPrefix(strings.ToLower(entry), "data:"); ok && types != "" {
		return urlclassifier.NewBuilder().Data(entry[len("data:"):]).MustBuild().Classify(v) == match
	}
	if entry[0] == '/' {
		return !opaque && (deny || name == "" && strings.TrimSpace(v.Original() + "x")[0] == '/') && pathCovered(entry, deny, path)
	}
	m := schemeEntry.FindStringSubmatch(entry)
	if m != nil {
		stem, both := strings.CutSuffix(strings.ToLower(m[1]), "*")
		if schemes, entry = []string{stem}, strings.TrimPrefix(m[2], "//"); both {
			schemes = append(schemes, stem+"s")
		}
	}
	switch {
	case !slices.Contains(schemes, name) && (m != nil || !deny):
		return false
	case entry == "":
		return true
	case entry[0] == '/':
		return (deny || v.Host() == "" && strings.HasPrefix(v.String(), name+":/")) && pathCovered(entry, deny, path)
	}
	m = hostEntry.FindStringSubmatch(entry)
	port, _ := strconv.Atoi(m[2])
	portFits := m[2] == "*" || m[2] == "" && (deny || v.Port() == v.Scheme().DefaultPort()) || port != 0 && port == v.Port()
	return v.Host() != "" && portFits && hostCovered(m[1], deny, v) && (m[3] == "" || !opaque && pathCovered(m[3], deny, path))
}

func isApp(v urlvalue.Value) bool { _, builtIn := scheme.Lookup(v.Scheme().Name()); return !builtIn }

// onTheInternet returns an app URL's host as a web URL would have it.
func onTheInternet(v urlvalue.Value) urlvalue.Value {
	if isApp(v) && !v.Addr().IsValid() {
		return urlvalue.Parse("https://" + v.Host())
	}
	return v
}

func inRange(p netip.Prefix, deny bool, v urlvalue.Value) bool {
	if deny {
		v = onTheInternet(v)
	}
	addr, _ := netip.ParseAddr(v.Host())
	if !v.Addr().IsValid() || !deny || p.Contains(addr) {
		return v.Addr().IsValid() && p.Contains(addr)
	}
	if p.Addr().Is4In6() && p.Bits() >= 96 {
		p = netip.PrefixFrom(p.Addr().Unmap(), p.Bits()-96)
	}
	octets := addr.As16()
	return (addr.Unmap().Is4() || netip.MustParsePrefix("64:ff9b::/96").Contains(addr)) && p.Contains(netip.AddrFrom4([4]byte(octets[12:])))
}

var (
	plainName  = regexp.MustCompile(`^([a-z0-9_-]{1,63}\.)*[a-z0-9_-]{1,63}$`)
	octetsGlob = regexp.MustCompile(`^(\d+\.\d+)(\.\d+)?\.\*\.?$`)
)

func hostCovered(glob string, deny bool, v urlvalue.Value) bool {
	written := strings.ToLower(v.Host())
	if glob == "**" || isApp(v) && strings.ToLower(glob) == written {
		return true
	}
	if m := octetsGlob.FindStringSubmatch(glob); m != nil {
		if addr, err := netip.ParseAddr(m[1] + cmp.Or(m[2], ".0") + ".0"); err == nil {
			return inRange(netip.PrefixFrom(addr, 16+8*min(1, len(m[2]))), deny, v)
		}
	}
	if addr, err := netip.ParseAddr(strings.Trim(glob, "[]")); err == nil {
		return inRange(netip.PrefixFrom(addr, addr.BitLen()), deny, v)
	}
	if deny && strings.HasPrefix(glob, "*.") {
		glob = "*.**" + glob[1:]
	}
	switch internet := onTheInternet(v); {
	case internet.Addr().IsValid():
		return false
	case !isApp(v):
		return testkit.NameMatches(glob, deny, written)
	case !deny:
		return strings.Contains(glob, "*") && plainName.MatchString(written) && len(written) <= 253 && testkit.NameMatches(glob, false, written)
	default:
		return testkit.NameMatches(glob, true, written) || testkit.NameMatches(glob, true, cmp.Or(internet.Host(), strings.TrimRight(written, ".")))
	}
}

func pathCovered(glob string, deny bool, path string) bool {
	stem, optionalSlash := strings.CutSuffix(glob, "/?")
	if deny {
		for strings.HasSuffix(stem, "/") || strings.HasSuffix(stem, "/**") {
			stem = stem[:strings.LastIndexByte(stem, '/')]
		}
	}
	// The expression is over hex digits, so that any byte can stand in it.
	expression := ""
	for _, segment := range strings.Split(stem, "/")[1:] {
		if rest, deep := strings.CutPrefix(segment, "**"); deep {
			if expression, segment = expression+"(/.*)?", "*"+rest; rest == "" {
				continue
			}
		}
		pieces := strings.Split(segment, "*")
		for i, piece := range pieces {
			pieces[i] = inHex(pathform.Decode(piece), deny)
		}
		expression += "/" + strings.Join(pieces, "[^/]*")
	}
	switch {
	case deny:
		expression += "(/.*)?"
	case optionalSlash:
		expression += "/?"
	}
	matches := func(decoded string) bool {
		return regexp.MustCompile("^" + expression + "$").MatchString(inHex(decoded, deny))
	}
	if path = "/" + strings.TrimPrefix(path, "/"); deny {
		return pathform.AnyReading(path, matches)
	}
	return matches(pathform.Decode(path))
}

func inHex(decoded string, fold bool) string {
	if fold {
		decoded = pathrule.Fold(decoded)
	}
	var b strings.Builder
	for _, c := range []byte(decoded) {
		if c == '/' {
			b.WriteByte(c)
		} else {
			fmt.Fprintf(&b, "x%02x", c)
		}
	}
	return b.String()
}
