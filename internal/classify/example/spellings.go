package example

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// A trick is a text that a hand-written check takes for an allowed URL, and a browser does not. In a
// template, HOST and PATH stand for an allowed host and path, and OTHER for a stranger's host.
type trick struct {
	name      string
	templates []string
}

var tricks = []trick{
	// For a check that the text starts with a slash, or has no scheme.
	{"two slashes start a host", []string{"//OTHER", "//OTHERPATH"}},
	{"browsers skip further slashes, where net/url finds no host", []string{"///OTHERPATH", "////OTHERPATH"}},
	{"browsers read a backslash as a slash", []string{`/\OTHERPATH`, `\/OTHERPATH`, `\\OTHERPATH`, `/\/OTHERPATH`}},
	{"browsers drop tabs and newlines", []string{"/\t/OTHERPATH", "/\n/OTHERPATH", "/\r/OTHERPATH", "/\t\\OTHERPATH"}},
	{"browsers trim spaces and control characters", []string{" //OTHERPATH", "\t//OTHERPATH", "\x01//OTHERPATH", "\x00//OTHERPATH", " https://OTHERPATH"}},
	{"cleaning the path can bring two slashes to its start", []string{"/.//OTHER", "/a/..//OTHER", `/./\OTHER`, `/a/../\OTHER`, `PATH/../../../../\OTHER`}},
	{"http.Redirect cleans the fragment as if it were a path", []string{`/#/../\OTHER`, `PATH#/../../../../\OTHER`}},
	{"a handler may decode the text once more", []string{"/%2FOTHER", "%2F%2FOTHER", "/%5COTHER", "/%09/OTHER"}},
	{"a handler may strip a prefix", []string{"https://HOST//OTHER", `https://HOST/\OTHER`, "PATH//OTHER"}},

	// For a check that the host is empty.
	{"browsers need no slashes after the scheme", []string{"https:OTHER", "http:OTHER", "https:/OTHER", "http:/OTHER", "https:///OTHER", `https:\\OTHER`}},
	{"a script has no host", []string{"javascript:alert(1)", "data:text/html,<script>alert(1)</script>", "vbscript:a"}},

	// For a check that compares the scheme as text.
	{"a scheme has any letter case", []string{"HTTPS://OTHERPATH", "JavaScript:alert(1)"}},
	{"a scheme may be broken by a tab", []string{"ht\ttps://OTHERPATH", "java\tscript:alert(1)", "\x01javascript:alert(1)"}},
	{"a script can seem to have an allowed host", []string{"javascript://HOST/%0Aalert(1)", "javascript:alert(1)//https://HOSTPATH"}},

	// For a check on how the text starts.
	{"the allowed host is a subdomain", []string{"https://HOST.OTHERPATH", "//HOST.OTHERPATH"}},
	{"the allowed host is a user name", []string{"https://HOST@OTHERPATH", "https://HOST:443@OTHERPATH", "https://HOST%2F@OTHERPATH", "https://HOST@a@OTHERPATH"}},
	{"the text goes on from a host that the handler puts before it", []string{"@OTHER", ".OTHER", ":443@OTHER"}},

	// For a check on how the text ends, or on what it contains.
	{"the allowed host is in the path", []string{"https://OTHER/HOST", "https://OTHER/.HOSTPATH", "https://OTHER/https://HOSTPATH"}},
	{"the allowed host is in the query or the fragment", []string{"https://OTHER?.HOST", "https://OTHER#.HOST", "https://OTHER?.HOSTPATH", "https://OTHER/?https://HOSTPATH"}},
	{"a parser ends the host later than a browser", []string{`https://OTHER\@HOSTPATH`, `https://OTHER\.HOSTPATH`, "https://OTHER#@HOSTPATH", "https://OTHER?@HOSTPATH"}},
	{"a regular expression matches one line of several", []string{"https://OTHER/\nhttps://HOSTPATH", "//OTHER/\nPATH"}},

	// For a check on how the path starts.
	{"dot segments leave the allowed path", []string{"PATH/../../../admin", "https://HOSTPATH/../../../admin"}},
	{"so do escaped ones", []string{"PATH/%2e%2e/%2e%2e/%2e%2e/admin", "https://HOSTPATH/%2e%2e/%2e%2e/%2e%2e/admin"}},
	{"and those between backslashes", []string{`PATH\..\..\..\admin`, `https://HOSTPATH\..\..\..\admin`}},
}

// A respelling writes an allowed URL in another way. Most lead to the same place, if they are accepted.
type respelling struct {
	corner fault.Fault // the corner case that it has, if any
	change
}

var respellings = []respelling{
	// Ordinary spellings, which a correct check accepts or normalizes.
	{fault.None, change{"a scheme in capitals", Scheme, strings.ToUpper}},
	{fault.None, change{"a host in capitals", Host, strings.ToUpper}},
	{fault.None, change{"a trailing dot", Host, putAfter(".")}},
	{fault.None, change{"an IPv4-mapped address", Host, asMapped}},
	{fault.None, change{"the port of https", Port, become(":443")}},
	{fault.None, change{"an escaped letter", Path, escapeLastLetter}},
	{fault.None, change{"a detour in the path", Path, putBefore("/a/..")}},
	{fault.None, change{"a reference with no first slash", Path, func(path string) string { return strings.TrimPrefix(path, "/") }}},

	// The corner cases, on which programs disagree. Each has a spelling for each part that may be open.
	{fault.NUL, change{"a NUL in the path", Path, putAfter("%00")}},
	{fault.NUL, change{"a NUL in the query", Query, addPair("x=%00")}},
	{fault.NUL, change{"a NUL in the last value", Query, putAfter("%00")}},
	{fault.NUL, change{"a NUL in the fragment", Fragment, become("#%00")}},
	{fault.ControlCharacter, change{"a tab", Path, func(path string) string { return strings.Replace(path, "/", "/.\t/", 1) }}},
	{fault.ControlCharacter, change{"a tab in the host", Host, putBefore("\t")}},
	{fault.ControlCharacter, change{"a tab in the content", Content, putAfter("\ta")}},
	{fault.EncodedNewline, change{"an escaped line break", Path, putAfter("%0D%0Aa")}},
	{fault.Backslash, change{"a backslash for a slash", Path, func(path string) string { return strings.Replace(path, "/", `\`, 1) }}},
	{fault.RootParent, change{"a climb above the root", Path, putBefore("/..")}},
	{fault.EncodedDots, change{"an escaped detour", Path, putBefore("/a/%2e%2e")}},
	{fault.EncodedDots, change{"escaped dots at the end", Path, func(path string) string { return below(path, "%2e%2e") }}},
	{fault.EncodedDots, change{"dots before an escaped slash", Path, func(path string) string { return below(path, "..%2Fa") }}},
	{fault.EncodedDots, change{"dots before a parameter", Path, func(path string) string { return below(path, "..;/a") }}},
	{fault.AmbiguousPath, change{"a path that starts with two slashes", Path, putBefore("/./")}},
	{fault.AmbiguousIPv4, change{"an address as one number", Host, asOneNumber}},
	{fault.AmbiguousIPv4, change{"this machine in hex", Host, become("0x7f.1")}},
	{fault.MappedHost, change{"a soft hyphen, which IDNA removes", Host, putBefore("\u00ad")}},
	{fault.IDNADeviation, change{"a subdomain with a sharp s", Host, putBefore("faß.")}},
	{fault.IDNADeviation, change{"a sibling with a sharp s", Host, func(host string) string { return "faß." + parentDomain(host) }}},
	{fault.ZoneID, change{"an IPv6 zone", Host, inZone}},
	{fault.BadEscape, change{"a stray percent sign in the path", Path, putAfter("%")}},
	{fault.BadEscape, change{"an old escape in the query", Query, addPair("x=%u0041")}},
	{fault.BadEscape, change{"an old escape in the fragment", Fragment, become("#%u0041")}},
	{fault.NonUTF8Escape, change{"Latin-1 in the path", Path, putAfter("%E9")}},
	{fault.NonUTF8Escape, change{"Latin-1 in the query", Query, addPair("x=%E9")}},
	{fault.Semicolon, change{"a semicolon in the last pair", Query, func(query string) string { return cmp.Or(query, "?x=1") + ";" }}},
}

func asMapped(host string) string    { return withinIPv6("::ffff:", host) }
func behindNAT64(host string) string { return withinIPv6("64:ff9b::", host) }

// withinIPv6 leaves a host as it is unless it is an IPv4 address.
func withinIPv6(prefix, host string) string {
	if addr, _ := netip.ParseAddr(host); addr.Is4() {
		return "[" + prefix + host + "]"
	}
	return host
}

func asOneNumber(host string) string {
	if addr, _ := netip.ParseAddr(host); addr.Is4() {
		return strconv.FormatUint(uint64(binary.BigEndian.Uint32(addr.AsSlice())), 10)
	}
	return host
}

func inZone(host string) string {
	address, isIPv6 := strings.CutSuffix(host, "]")
	if !isIPv6 {
		address = "[fe80::1"
	}
	return address + "%25eth0]"
}

// escapeLastLetter escapes the last byte of a path, unless the path has escapes already.
func escapeLastLetter(path string) string {
	if path == "" || strings.HasSuffix(path, "/") || strings.Contains(path, "%") {
		return path
	}
	return fmt.Sprintf("%s%%%02X", path[:len(path)-1], path[len(path)-1])
}

// maxSpelled is how many of the bases are written in other ways.
const maxSpelled = 24

// spelled returns the tricks and the respellings, around some of the bases.
func (g *Generator) spelled(bases []Draft) []string {
	other := g.strangersHost()
	var urls []string
	for _, d := range spread(bases, maxSpelled) {
		fill := strings.NewReplacer("OTHER", other, "HOST", cmp.Or(d[Host], plainDraft[Host]), "PATH", cmp.Or(d[Path], "/"))
		for _, t := range tricks {
			for _, template := range t.templates {
				urls = append(urls, fill.Replace(template))
			}
		}
		for _, r := range respellings {
			if r.part != Host || d[Host] != "" {
				urls = append(urls, r.apply(d))
			}
		}
	}
	return distinct(urls)
}

// strangersHost returns a reserved host that the classifier refuses, if it can find one.
func (g *Generator) strangersHost() string {
	hosts := []string{"other.example", "other.test", "other.invalid"}
	isRefused := func(host string) bool { return !g.ownHosts[host] && !g.Matches("https://"+host+"/") }
	return hosts[max(0, slices.IndexFunc(hosts, isRefused))]
}

// matchInCorner returns a URL with a corner case that the classifier matches.
func (g *Generator) matchInCorner(corner fault.Fault, bases []Draft) (text string, ok bool) {
	for _, d := range spread(bases, maxRules) {
		for _, r := range respellings {
			if r.corner != corner {
				continue
			}
			text = r.apply(d)
			if g.needsTolerance(text, corner) && g.Matches(text) {
				return text, true
			}
		}
	}
	return "", false
}

// needsTolerance reports whether a text is in a corner case. In an app's URL, a backslash is in none.
func (g *Generator) needsTolerance(text string, corner fault.Fault) bool {
	if corner == fault.Semicolon { // which the parser does not look for
		return true
	}
	v := g.root.Parse(urlvalue.Context{}, text)
	query, _ := v.Query()
	return (fault.Corners(v.CornerCases()) | percent.Check(query)).Has(corner)
}
