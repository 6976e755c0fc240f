package testkit

import (
	"math/rand/v2"
	"strings"

	"github.com/urlclassifier/urlclassifier/scheme"
)

// Seeded returns a source of random numbers that is the same in every run.
func Seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) } //nolint:gosec // for test data

// Pick returns one of the choices.
func Pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// Several joins up to most picks.
func Several(r *rand.Rand, most int, choices ...string) string {
	var b strings.Builder
	for range r.IntN(most + 1) {
		b.WriteString(Pick(r, choices...))
	}
	return b.String()
}

// Each list starts with the ordinary spellings of its part.
var (
	oddLeads = []string{
		"https://", "http://", "", "//", "wss://", "ftp://", "HTTPS://", "hTTp://", "https:", "https:/", "https:///", `https:\\`, `https:/\`,
		`\\`, `/\`, `\/`, "///", "/", "./", "/.//", "/./", " https://", "\thttps://", "ht\ttps://", "\x01https://", "\x00//", "\u00a0//", "/\t/", "/\n/",
		"blob:https://", "file://", "file:", "javascript://", "mailto:", "about:", "app://", "https：//", "ws:", "view-source:https://",
	}
	oddUsers = []string{"", "", "ann@", "@", "a:b@", "a@b@", "example.com@", `example.com\@`, "example.com%40", "example.com#@", "example.com?@", "é@", "[@", "a b@"}
	oddHosts = []string{
		"example.com", "www.example.com", "other.example", "a_b.example.com", "r3---sn.example.com", "192.0.2.1", "[2001:db8::1]", "bücher.example",
		"EXAMPLE.com", "example.com.", "example.com..", ".example.com", "ex%61mple.com", "example%2Ecom", "example%252Ecom", "example。com", "ⓔxample.com",
		"exam\u00adple.com", "exam\u200dple.com", "faß.example", "FAẞ.example", "ΣΟΦΌΣ.example", "σοφός.example", "BU\u0308CHER.example", "İ.example", "\u212a.example",
		"xn--bcher-kva.example", "XN--BCHER-KVA.example", "xn--a.example", "xn--.example", "xn--é.example", "a℀b.example", "ａ.example", "مثال.example", "1.مثال", "مثالa.example",
		"\u0301a.example", "%E4%BE%8B.com", "%FF.com", "0xc0.0.2.1", "0300.0.2.1", "3221225985", "192.0.513", "192.0.2.1.", "192.0.2.256", "1.2.3.4.5", "192.0.2.08", "example.0x", "example.1",
		"１９２.0.2.1", "%31.2.3.4", "[::ffff:192.0.2.1]", "[2001:DB8:0:0:0:0:0:1]", "[1:0:0:2:0:0:0:3]", "[::1.2.3.4]", "[fe80::1%25en0]", "[v1.a]", "[::1", "a b", "a|b", "c:", "",
	}
	oddPorts    = []string{"", "", ":8443", ":443", ":80", ":", ":0443", ":0", ":65535", ":65536", ":-1", ":+1", ":8_0", ":4 43", ":443:443", ":８０"}
	oddSegments = []string{
		"/a", "/admin", "/b.html", "/", "/.", "/..", "/...", "/%2e", "/%2E%2e", "/.%2e", "/..%2F", "/..%5c", "/..;x", "/.\t.", "/. .", `\`, `\..`, "%2F", "%5C", ";v=1",
		"/é", "/e\u0301", "/%C3%A9", "/%C3", "/%C0%AE", "/%00", "/%0a", "/%", "/%zz", "/%252e", "/a b", "/[x]", "/^|`{}", `/"<>'`, "/a:b", "/@", "/\u2025", "/。。", "/*",
	}
	oddTails = []string{"", "", "?q=1", "#f", "?", "#", "?a[]=1&b=é", `?\`, "?%", "#a#b", "#two words", "?'\"", "#/../..", "?a#b?c", " ", "\n", "\x00", "\x1f", "\u00a0", " #"}
	oddBytes = []string{"\t", "\n", "\r", " ", `\`, "/", ".", ":", "@", "#", "?", "%", "%2e", "[", "]", "\x00", "\x7f", "\f", "\v", "\u200b", "\ufeff", "0", "x", "-", "A"}
)

// Odd returns a URL in which a few parts have an odd spelling.
func Odd(r *rand.Rand) string {
	part := func(choices []string, ordinary int) string {
		if r.IntN(4) > 0 {
			choices = choices[:ordinary]
		}
		return Pick(r, choices...)
	}
	text := part(oddLeads, 4) + part(oddUsers, 2) + part(oddHosts, 8) + part(oddPorts, 3)
	for range r.IntN(5) {
		text += part(oddSegments, 4)
	}
	text += part(oddTails, 4)
	if runes := []rune(text); r.IntN(4) == 0 {
		at := r.IntN(len(runes) + 1)
		text = string(runes[:at]) + Pick(r, oddBytes...) + string(runes[min(at+r.IntN(2), len(runes)):])
	}
	return text
}

// App is the scheme of [OddApp].
var App, _ = scheme.App("myapp")

// OddApp returns an app URL with an odd spelling.
func OddApp(r *rand.Rand) string {
	_, rest, _ := strings.Cut(Odd(r), "//")
	return Pick(r, "myapp://", "myapp://", "MyApp://", "myapp:", "myapp:/", "myapp:///", "myapp://Item", "myapp://1") + rest
}

// OddRelative returns a reference that a browser may resolve against its page.
func OddRelative(r *rand.Rand) string {
	return Several(r, 7, "a", "a/", "/", ".", "./", "../", "..", "%2e", ":", "b:c", "?", "#", "#/..", "admin/", `\`, "\t", " ", ";", "%2F", "é", "%", "https:", "@")
}

// OddData returns a data: URL with an odd header or body.
func OddData(r *rand.Rand) string {
	return Pick(r, "data:", "data:", "DATA:", " data:", "data: ") +
		Pick(r, "text/plain", "image/png", "", "TEXT/html", "text/plain ", "text", "*/*", "a/b%20", "é/é", "a/b?", "/") +
		Several(r, 3, ";charset=utf-8", "; charset=x", `;a="b"`, `;a="b c"`, `;a="b;c=d"`, ";a=b/c", ";a= b", ";a", ";=", ";", " ", ";base64", "; BASE64", ";a=%22", ";a=?") +
		Pick(r, ",", ",", ",", "") +
		Several(r, 4, "QUJD", "QQ", "QUI", "=", "==", " ", "%20", "%3D", "%", "%00", "%FF", "é", "-", "+/", "?", "#", `\`, ",", "\t")
}

// Seeds returns the first inputs of a fuzz target: some of each generator.
func Seeds() (seeds []string) {
	r := Seeded(1)
	seeds = append(seeds, "%2e//a", ".//")
	for range 120 {
		seeds = append(seeds, Odd(r), Odd(r), OddData(r))
	}
	for range 60 {
		seeds = append(seeds, OddApp(r), OddRelative(r))
	}
	return seeds
}
