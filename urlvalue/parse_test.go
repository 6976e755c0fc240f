package urlvalue_test

import (
	"cmp"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/urltest"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

var (
	machine = urlvalue.Context{Mode: urlvalue.Machine}
	user    = urlvalue.Context{Mode: urlvalue.User}
)

// canonical checks that each text is valid, and has a canonical text that is a fixed point.
func canonical(t *testing.T, c urlvalue.Context, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		want = cmp.Or(want, text)
		if v := c.Parse(text); v.Err() != nil || v.String() != want || v.Original() != text {
			t.Errorf("%q: got %q, %v; want %q", text, v, v.Err(), want)
		}
		if again := (urlvalue.Context{Mode: urlvalue.Machine, Schemes: c.Schemes}).Parse(want); again.Err() != nil || again.String() != want {
			t.Errorf("%q: in Machine mode got %q, %v", want, again, again.Err())
		}
	}
}

func malformed(t *testing.T, c urlvalue.Context, cases map[verdict.Reason][]string) {
	t.Helper()
	for reason, texts := range cases {
		for _, text := range texts {
			v := c.Parse(text).Tolerate(urltest.AllCorners)
			if err := v.Err(); err == nil || !strings.HasSuffix(err.Error(), "("+string(reason)+")") || v.String()+v.Host()+v.Path() != "" || v.URL() != nil {
				t.Errorf("%.80q: got %q, %v; want %s", text, v, err, reason)
			}
		}
	}
}

func TestOrdinaryURLs(t *testing.T) {
	canonical(t, urlvalue.Context{}, map[string]string{
		"https://a_b.example.com/": "", "https://r3---sn.example.com/": "", "https://name-.example.com/": "",
		"https://example.com./": "", "https://example.com/a%2Fb": "", "https://example.com/a//b": "",
		"https://example.com/%7euser/%C3%a9?sig=a%2fb%3D": "", "https://example.com/.well-known/...": "",
		"https://example.com/?#": "", "https://example.com:8443/": "", "https://ann@example.com/": "",
		"http://192.0.2.1/": "", "http://[2001:db8::1]:8080/": "", "https://1password.com/": "", "https://a.b2/": "",
		"https://example.com/?a=%0D%0A#%0A": "", "https://xn--fsq.com/": "", "https://example.com/a;v=1": "",

		"/?name=%D6%D0%CE%C4#%FF": "", "data:,#%FF": "", "/?q=100%": "/?q=100%25", "/#a%,b": "/#a%25,b", "/?100%used": "/?100%25used",

		"https://example.com:":              "https://example.com/",
		"http://loc%61lhost":                "http://localhost/",
		"HTTPS://EXAMPLE.com:443?A":         "https://example.com/?A",
		"http://example.com:0080/":          "http://example.com/",
		"http://example.com:00443/":         "http://example.com:443/",
		"https://example.com/?a[]=1":        "https://example.com/?a%5B%5D=1",
		"https://example.com/#two words":    "https://example.com/#two%20words",
		`https://example.com/?\#a#b`:        "https://example.com/?%5C#a%23b",
		"https://example.com/\"<>[]^{}|` é": "https://example.com/%22%3C%3E%5B%5D%5E%7B%7D%7C%60%20%C3%A9",
		" \t\r\n\fhttps://example.com/ \n":  "https://example.com/",
		"https://example.com/a/./b/../c/.":  "https://example.com/a/c/",
		"https://BÜCHER.example":            "https://xn--bcher-kva.example/",
		"https://bu\u0308cher.example":      "https://xn--bcher-kva.example/",
		"https://İ.example":                 "https://xn--i-9bb.example/",
		"https://XN--FSQ.例.com":             "https://xn--fsq.xn--fsq.com/",
		"https://é@example.com":             "https://%C3%A9@example.com/",
		"http://[2001:DB8:0:0:0:0:0:1]":     "http://[2001:db8::1]/",
		"http://[::ffff:192.0.2.1]":         "http://[::ffff:c000:201]/",
	})
}

func TestOtherSchemes(t *testing.T) {
	ssh, _ := scheme.New("ssh", 22, scheme.Authority|scheme.Path)
	app, _ := scheme.New("com.example.app", 0, scheme.Path|scheme.Query)
	c := urlvalue.Context{Schemes: []*scheme.Scheme{nil, ssh, app}}
	canonical(t, c, map[string]string{
		"about:blank": "", "tel:+1-555-0100": "", "mailto:ann@example.com?body=a%0D%0Ab": "", "cid:a@b": "",
		"file:///etc/hosts": "", "file://server/share": "", "urn:isbn:1": "", "javascript:/*a*/b()": "",
		"com.example.app:/done?code=1": "", "blob:https://example.com/%FF": "",

		"SSH://git@Example.com:22":         "ssh://git@example.com",
		`ssh://example.com/a\b`:            "ssh://example.com/a%5Cb",
		"Other://Example.com/a/../b":       "other://example.com/b",
		"file://LOCALHOST/a":               "file:///a",
		"FILE:/a":                          "file:///a",
		"file://":                          "file:///",
		`JavaScript:alert("a\n")`:          "javascript:alert(%22a%5Cn%22)",
		"blob:HTTPS://Example.com:443/a?b": "blob:https://example.com/a?b",
		"data:,100% é":                     "data:,100%25%20%C3%A9",
		`data:text/html; charset="x",<b>`:  "data:text/html;charset=x,%3Cb%3E",
		"data:; base64,QQ ==":              "data:text/plain;charset=US-ASCII;base64,QQ%20==",
	})
	malformed(t, c, map[verdict.Reason][]string{verdict.MissingHost: {"ssh:example.com", "ssh:///a", "other://ann@/", "other://:1/"}})
}

func TestAppSchemes(t *testing.T) {
	var c urlvalue.Context
	for _, name := range []string{"sms", "magnet", "com.example.app", "myapp"} {
		s, _ := scheme.App(name)
		c.Schemes = append(c.Schemes, s)
	}
	canonical(t, c, map[string]string{
		"sms:+15550100": "", "magnet:?xt=urn:btih:a": "", "com.example.app:/cb": "", "myapp://Item42/x": "", "myapp:///cb": "", "myapp://12345": "",
		"myapp://#token=1": "", "myapp:": "", "myapp://0x7f.1./": "", "myapp://a..b": "", "myapp://xn--a": "", "myapp://a=b+c:80": "",
		"MyApp://Bücher/a/../b c": "myapp://B%C3%BCcher/b%20c", "myapp://[0:0::1]": "myapp://[::1]",
	})
	malformed(t, c, map[verdict.Reason][]string{
		verdict.BadHostCharacter: {"myapp://a b", "myapp://%61dmin", `myapp://a\b`, "myapp://a:b:1", "myapp://a%"},
		verdict.MissingHost:      {"myapp://:80", "myapp://ann@/"},
	})
	urltest.ErrorHas(t, c.Parse("myapp:a/../b").Err(), "encoded-dots")
	if v := c.Parse("myapp://Item.COM./"); v.Host() != "Item.COM." || v.RegistrableDomain() != "" || c.Parse("myapp://192.0.2.1").Addr().IsValid() {
		t.Errorf("got the host %q", v.Host())
	}
	for _, name := range []string{"https", "JavaScript", "VBScript", "", "my app"} {
		_, err := scheme.App(name)
		urltest.ErrorHas(t, err, "scheme: App(")
	}
}

func TestMalformed(t *testing.T) {
	label := strings.Repeat("a", 63)
	canonical(t, urlvalue.Context{}, map[string]string{"http://" + strings.Repeat(label+".", 3) + label[2:] + "./": ""})
	malformed(t, urlvalue.Context{}, map[verdict.Reason][]string{
		verdict.TooLong:     {"/" + strings.Repeat("a", 2<<20)},
		verdict.InvalidUTF8: {"/\xff", "http://\xff/", "/?\xc3", "data:,\xff", "mailto:a#\xff"},
		verdict.BadScheme:   {":a", "1a:b", "ht tp://a/", "é:a"},
		verdict.MissingHost: {"http:/a", "http:a", "http:///a", "///a", "http:///", "https://", "//", "http://ann@/", "ws://:80/"},
		verdict.Password:    {"http://msamuel:hello-kitty@google.com/", "http://a:@b/", "//:@b"},
		verdict.MultipleAt:  {"http://a@b@c/"},
		verdict.EmptyLabel:  {"http://a..b/", "http://.a/", "http://./", "http://a../", "http://a。。b/", "http://%C2%AD/"},
		verdict.HostTooLong: {
			"http://" + label + "a/", "http://" + strings.Repeat(label+".", 3) + label[1:],
			"http://" + strings.Repeat("é", 60), "http://" + strings.Repeat("é", 5000),
		},
		verdict.BadIDNA: {
			"http://xn--a/", "http://xn--/", "http://xn--abc-/", "http://xn--é-/", "http://\u0301a/", "http://aي/",
			"http://a" + strings.Repeat("\u0301", 35),
		},
		verdict.BadHostCharacter:    {"http://a b/", "http://a℀b.com/", `http://"a/`, "http://a%2Fb/", "http://a%00/", "http://a%/", "http://%FF/", "http://*/", "http://a:1:2/"},
		verdict.BadIPv4:             {"http://a.1/", "http://1.2.3.256/", "http://1.2.3.4.5/", "http://1.2.3.08/", "http://a.0x/", "http://4294967296/", "http://192.0.2.-1/", "http://1_0.2.3.4/"},
		verdict.BadIPv6:             {"http://[::1/", "http://[1.2.3.4]/", "http://[::g]/", "http://[::1]a/", "http://[::1%eth0]/", "http://[::1%25]/", "http://[]/"},
		verdict.IPvFuture:           {"http://[v1.a]/"},
		verdict.BadPort:             {"http://a:0/", "http://a:65536/", "http://a:-1/", "http://a:+1/", "http://a:8_0/", "http://a:b/"},
		verdict.BadFile:             {"file:a", "file:", "file://ann@host/", "file://host:1/", "file://c:/a"},
		verdict.BadBlob:             {"blob:a", "blob:null/a", "blob:blob:https://a/b", "blob:https://a", "blob:https://a?b/", `blob:https://a\@b/c`},
		verdict.UnexpectedAuthority: {"javascript://example.com/%0Aalert(1)", "mailto://a", "javascript:/*a*/../b()"},
		verdict.MissingComma:        {"data:text/plain;base64", "data:#,"},
		verdict.BadBase64:           {"data:;base64,A", "data:;base64,QQ=", "data:;base64,Q=Q=", "data:;base64,-_-_"},
		verdict.BadMediaType:        {"data:text,", "data:*/*,", "data:image/*,", `data:a/b;c="d e",`, `data:a/b;c="d;base64",`, "data:a/b;c=?; d=e,"},
	})
	malformed(t, urlvalue.Context{Mode: 3}, map[verdict.Reason][]string{verdict.BadMode: {"/"}})
	short := urlvalue.Context{MaxLength: 3}
	canonical(t, short, map[string]string{"/ab": ""})
	malformed(t, short, map[verdict.Reason][]string{verdict.TooLong: {"/abc", "/ab ", "\xff\xff\xff\xff"}})
	urltest.ErrorHas(t, urlvalue.Value{}.Err(), "no-url")
}

func TestMachineTakesOnlyTheGrammar(t *testing.T) {
	canonical(t, machine, map[string]string{"HTTP://[::1]:80/!$&'()*+,;=:@?/?#/?": "http://[::1]/!$&'()*+,;=:@?/?#/?", "//%E4%BE%8B.com": "https://xn--fsq.com/"})
	malformed(t, machine, map[verdict.Reason][]string{
		verdict.BadCharacter:     {" /", "/ ", "/é", "http://例.com/", "/?a[]", "/[", "/#a#", `/?\`, "http://[@a/", "data:, ", "mailto:a b"},
		verdict.Backslash:        {`/a\b`},
		verdict.ControlCharacter: {"/a\tb", "/a\n"},
		verdict.NUL:              {"/\x00"},
		verdict.BadEscape:        {"/%", "/?%zz", "/#%1", "data:,%"},
	})
}

func TestUserMode(t *testing.T) {
	canonical(t, user, map[string]string{
		"例.com/😀#":                          "https://xn--fsq.com/%F0%9F%98%80#",
		"例。com":                             "https://xn--fsq.com/",
		"\ufeff\u00a0www.example.com\u200b": "https://www.example.com/",
		"example.com/e\u0301":               "https://example.com/%C3%A9",
		"example.com:8080":                  "https://example.com:8080/",
		"localhost:3000?a":                  "https://localhost:3000/?a",
		"192.0.2.1/x":                       "https://192.0.2.1/x",
		"[::1]:8080":                        "https://[::1]:8080/",
		"user@example.com":                  "mailto:user@example.com",
		"ann@example.com?subject=a b":       "mailto:ann@example.com?subject=a%20b",
		"example.com/@ann":                  "https://example.com/@ann",
		"index.html":                        "/index.html",
		"docs/example.com":                  "/docs/example.com",
		"2024/report":                       "/2024/report",
		"com":                               "/com",
		"db.internal":                       "/db.internal",
		"tel:5550100":                       "", "sip:ann@example.com": "", "com.example.app://open": "", "http://example.com/": "",
	})
	for _, v := range []urlvalue.Value{urlvalue.Parse("https://例.com/😀#"), machine.Parse("https://xn--fsq.com/%F0%9F%98%80#")} {
		if want := user.Parse("例.com/😀#").String(); v.Err() != nil || v.String() != want {
			t.Errorf("got %q, want %q", v, want)
		}
	}
	urltest.ErrorHas(t, user.Parse("faß.de").Err(), "idna-deviation")
	urltest.ErrorHas(t, user.Parse("0x7f.1").Err(), "ambiguous-ipv4")
}

func TestCornerCases(t *testing.T) {
	for corner, cases := range map[urlvalue.CornerCase]map[string]string{
		urlvalue.NUL: {"/a\x00": "/a%00", "/%00": "/%00", "/?%00": "/?%00", "/#%00": "/#%00", "data:,\x00": "data:,%00", "tel:%00": "tel:%00", "//%00@a/": "https://%00@a/"},
		urlvalue.ControlCharacter: {
			"/\t/host": "https://host/", "ht\ntp://a/": "http://a/", "/a/.\t./b": "/b", "/a\x01b\x7f": "/a%01b%7F",
			"\x01 /a \x1f": "/a", "java\tscript:x": "javascript:x", "/?a\rb": "/?ab",
		},
		urlvalue.EncodedNewline: {"/a%0Ab": "/a%0Ab", "/a%0d": "/a%0d", "mailto:a%0Ab": "mailto:a%0Ab", "mailto:?BCC=a%0Db": "mailto:?BCC=a%0Db", "tel:1%0A": "tel:1%0A"},
		urlvalue.Backslash: {
			`/\other.example`: "https://other.example/", `https:\\a\b?\`: "https://a/b?%5C",
			`https://example.com\@other.example/`: "https://example.com/@other.example/", `file:\a\b`: "file:///a/b", `a\b:c`: "/a/b:c",
		},
		urlvalue.RootParent: {"/..": "/", "../a": "/a", "http://example.com/foo/../../../../etc/passed": "http://example.com/etc/passed"},
		urlvalue.EncodedDots: {
			"/a/%2e%2e/b": "/b", "/a/.%2E": "/", "/a/%2e/b": "/a/b", "/a/..%2Fb": "/a/..%2Fb", "/a/..%5cb": "/a/..%5cb",
			"/a/..;x/b": "/a/..;x/b", "/a%2F..": "/a%2F..", "..;": "/..;", "/.%3B": "/.%3B", "/..\u037ea": "/..%CD%BEa",
		},
		urlvalue.AmbiguousPath: {"/.//a": "/.//a", "/a/..//b": "/.//b", ".//a": "/.//a", "file:////a": "file:///.//a", "file://localhost//a": "file:///.//a"},
		urlvalue.AmbiguousIPv4: {
			"//0x7f.1": "https://127.0.0.1/", "//0177.0.0.1": "https://127.0.0.1/", "//2130706433": "https://127.0.0.1/",
			"//127.0.0.1.": "https://127.0.0.1/", "//%3127.0.0.1": "https://127.0.0.1/", "//1.2.772": "https://1.2.3.4/",
		},
		urlvalue.MappedHost:    {"//ⓖoogle.com": "https://google.com/", "//a\u00adb": "https://ab/", "//a。b": "https://a.b/", "//ſ.com": "https://s.com/", "//１.2.3.4": "https://1.2.3.4/"},
		urlvalue.IDNADeviation: {"//faß.de": "https://xn--fa-hia.de/", "//FAẞ.de": "https://xn--fa-hia.de/", "//βόλος.com": "https://xn--nxasmm1c.com/", "//ශ්\u200dරී": "https://xn--10cl1a0b660p/"},
		urlvalue.ZoneID:        {"//[FE80::1%25Eth0]": "https://[fe80::1%25Eth0]/"},
		urlvalue.BadEscape:     {"/100%": "/100%25", "/?%u0412": "/?%25u0412", "/#%%U04aF": "/#%25%25U04aF", "mailto:%": "mailto:%25", "/%%41": "/%25%41"},
		urlvalue.NonUTF8Escape: {"/%FF": "/%FF", "/%C0%AF": "/%C0%AF", "/%C3a%A9": "/%C3a%A9", "/%ED%A0%80": "/%ED%A0%80"},
	} {
		for text, want := range cases {
			v := urlvalue.Parse(text)
			urltest.ErrorHas(t, v.Tolerate(urltest.AllCorners&^corner).Err(), "("+corner.String()+"); see Tolerate(urlvalue.")
			if tolerant := v.Tolerate(corner); v.CornerCases() != corner || tolerant.Err() != nil || tolerant.String() != want || v.Err() == nil {
				t.Errorf("%q: got %q in %v, %v; want %q in %v", text, tolerant, v.CornerCases(), tolerant.Err(), want, corner)
			}
		}
	}
	canonical(t, urlvalue.Context{}, map[string]string{"data:,%00%FF": "", "https://xn--fa-hia.de/": "", "/a%2e%2e/%2e%2e%2e/%252e": ""})
}
