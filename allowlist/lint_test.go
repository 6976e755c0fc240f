package allowlist_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestLint(t *testing.T) {
	for entries, want := range map[string]string{
		"/** **.example.com http://localhost:* com.example.app:/done pr-*.example.org mailto: 10.0.0.0/8 !ads.example.com !/admin !10.1.0.0/16": "",
		"https://** !**.example.com": "", "me.github.io *.me.github.io *.localhost / example.com/?": "",

		"example.com HTTPS://Example.com":               "line 2: HTTPS://Example.com: this is a duplicate of example.com (line 1); remove it",
		"/** !/a !/A/":                                  "line 3: !/A/: this is a duplicate of !/a (line 2); remove it",
		"a.example.com **.example.com":                  "line 1: a.example.com: this entry adds nothing beside **.example.com (line 2); remove it",
		"10.0.0.0/9 10.128.0.0/9 10.0.0.0/8":            "line 3: 10.0.0.0/8: this entry adds nothing beside 10.0.0.0/9 (line 1) and 10.128.0.0/9 (line 2); remove it",
		"https://** !a.example.com !*.example.com":      "line 2: !a.example.com: this entry adds nothing beside !*.example.com (line 3); remove it",
		"/a **.example.com !example.com !*.example.com": "line 2: **.example.com: this allow entry is cancelled completely by !example.com (line 3) and !*.example.com (line 4), since a deny entry always wins; for an exception,",
		"**.example.com !ads.exmaple.com":               "line 2: !ads.exmaple.com: this denies nothing that an allow entry covers; correct its spelling, or remove it",
		"":                                              "the list has no allow entry",
		"!/a":                                           "the list has no allow entry|line 1: !/a: this denies nothing",
		"*.github.io *-team.vercel.app **.com **.np":    "such as stranger.github.io|such as stranger-team.vercel.app|such as stranger.com|such as stranger.stranger.np",
		"example.com/":                                  `only the root; write "example.com/?" if that is meant`,
		"**.example.com !tracker.*":                     "line 2: !tracker.*: it could not be decided",
	} {
		t.Run(entries, func(t *testing.T) {
			findings, wants := list(entries).Lint(), strings.FieldsFunc(want, func(r rune) bool { return r == '|' })
			if !slices.EqualFunc(findings, wants, func(f allowlist.Finding, want string) bool {
				return strings.Contains(fmt.Sprintf("line %d: %s: %s", f.Line, f.Entry, f.Message), want)
			}) {
				t.Errorf("%s: got %v, want %q", entries, findings, wants)
			}
		})
	}
	l, _ := allowlist.Parse(strings.NewReader("# hosts\na.example\n\nb.example a.example"))
	if f := l.Lint(); len(f) != 1 || f[0].Line != 4 || f[0].Entry != "a.example" {
		t.Errorf("got %v", f)
	}
}

func TestFollowingLintChangesNoAnswer(t *testing.T) {
	r, removals := testkit.Seeded(7), 0
	for range 200 {
		entries := ordinaryEntries(r, 12)
		l, lean := allowlist.MustNew(entries...), slices.Clone(entries)
		for _, f := range l.Lint() {
			if strings.HasSuffix(f.Message, "remove it") {
				lean[f.Line-1], removals = "", removals+1
			}
		}
		linted := list(strings.Join(lean, " "))
		if d := allowlist.Compare(l, linted); d.Gained != nil || d.Lost != nil || d.Undecided {
			t.Fatalf("%v → %v: %+v", l, linted, d)
		}
		checkDiff(t, l, linted, allowlist.Diff{}, universeValues())
	}
	if removals < 200 {
		t.Errorf("only %d entries were removed", removals)
	}
}

// surprising has lists that load, each with part of its one finding.
var surprising = map[string]string{
	"/** !/admin/{id}": "not a placeholder", "/** !/admin/:id": "not a placeholder", "/** !/admin/<id>": "not a placeholder", "a.example/{id}": "not a placeholder",
	"/** !/admin/.*": "regular expression", "/** !/admin$": "regular expression", "/** !/(a|b)": "regular expression", "/** !/a/[0-9]+": "not a placeholder",
	"/** !/admin;/private": "not a separator", "a.example/a;v=1": "not a separator", "/** !/a!/b": "not a separator",
	"/** !/admin.": "punctuation", "/** !/admin'": "punctuation", "/** !/admin”": "punctuation", "/** !/admin；": "punctuation", "/** !/admin\u200e": "invisible character U+200E",
	"/** !/admin✗": "punctuation", "data:image/* !data:image/svg+xml.": "part of the media type",
	"-ads.example.com": "part of the host", "https://** !**.-ads.example.com": "part of the host", "https://** !❌ads.example.com": "part of the host",
	"htps://example.com": "app's scheme", "httsp://example.com": "app's scheme", "hxxps://example.com": "app's scheme", "htp://example.com": "app's scheme",
	"Allowed:": "not a heading", "allow:": "not a heading", "hosts:": "not a heading", "Gesperrt:": "not a heading",
	"example.com:443/tcp": "read as a path", "https://** !10.0.0.0/8/admin": "read as a path", "https://** !10.0.0.0:443/8": "read as a path",
	"example.com:80": "https on port 80", "example.com/*": "and no origin", "/*": "one segment",
	"myapp:*": `write "https://myapp:*" for that host`, "com.example.app:*": "as in com.example.app:", "myapp: https://**:* !myapp:*": "as in !myapp:", "!myapp:* myapp: https://**:*": "as in !myapp:", "org.example.notes:*": "as in org.example.notes:", "net.example.notes:*": "as in net.example.notes:",
	"com.example.shop: com.example.shop:*": "as in com.example.shop:", "myapp: myapp:*": "as in myapp:",
	"example.com/$": "regular expression",
	"view-source:":  "wraps another URL", "intent://**": "wraps another URL", "jar:": "wraps another URL",
	"https://** !bad.example": `write "!**.bad.example"`, "https://** !*tracker.com": `write "!**.*tracker.com"`, "https://** !tracker.*": `write "!**.tracker.*"`,
	"http*://**:* !http://bad.co.uk:81/a": `write "!http://**.bad.co.uk:81/a"`,
	"**.amazonaws.com":                    "such as stranger.s3.amazonaws.com", "*.s3.*.amazonaws.com": "anyone can register", "*.**.windows.net": "anyone can register", "**.za": "anyone can register",
	"https://** !10.0.0.0/8;192.168.0.0/16": "ends at the semicolon", "https://** !10.0.0.0 /8": "ends at the space", "https://** !**.ads. example.com:1": "ends at the space",
	"127.0.0.1 ads.example.com": "hosts file", "# Blocked:\nads.example.net": "speaks of blocking", "# Title: TV Blocklist\n# Version 1\n\nads.example.net\nb.example": "--block-file",
}

func TestLintSaysWhatAnEntryDoes(t *testing.T) {
	for text, want := range surprising {
		t.Run(text, func(t *testing.T) {
			l, err := fromFile(text)
			if f := l.Lint(); err != nil || len(f) != 1 || !strings.Contains(f[0].Message, want) {
				t.Errorf("%q: got %v, %v; want one finding with %q", text, f, err, want)
			}
		})
	}
}

func TestNoSyntaxHidesAFinding(t *testing.T) {
	for _, c := range []struct {
		syntax allowlist.Syntax
		mends  string // an expression for the findings that no longer hold
	}{
		{allowlist.Syntax{Name: allowlist.DomainAndSubdomains}, `bad\.`},
		{allowlist.Syntax{Star: allowlist.DomainAndSubdomains, Dot: allowlist.Subdomains}, "^$"},
		{allowlist.Syntax{HTTP: true}, "port 80"},
		{allowlist.Syntax{AnyPort: true}, "^$"},
		{allowlist.Syntax{Paths: allowlist.PathPrefixes}, "no origin|one segment"},
		{allowlist.Syntax{Paths: allowlist.ExactPaths}, ":81/a"},
		{allowlist.Syntax{Hosts: true}, "myapp|as in"},
	} {
		for text, want := range surprising {
			l, err := c.syntax.Parse(strings.NewReader(text))
			isMended := regexp.MustCompile(c.mends).MatchString(want)
			if err == nil && !isMended && !strings.Contains(fmt.Sprint(l.Lint()), want) {
				t.Errorf("%+v, %q: got %v; want a finding with %q", c.syntax, text, l.Lint(), want)
			}
		}
	}
}

func TestAPortFromASyntaxIsNoSignOfAnApp(t *testing.T) {
	for _, syntax := range []allowlist.Syntax{{AnyPort: true}, {AnyPort: true, Hosts: true}} {
		l, err := syntax.New("com.example.app")
		if err == nil {
			err = l.Set("example.com") // which reads the earlier entries again
		}
		if err != nil || l.Lint() != nil {
			t.Errorf("%+v: got %v and %v, want no finding", syntax, l.Lint(), err)
		}
	}
	if l, err := (allowlist.Syntax{Name: allowlist.DomainAndSubdomains}).New("https://**:*", "!intranet:*"); err != nil || l.Lint() != nil {
		t.Errorf("a list with no app: got %v and %v, want no finding", l.Lint(), err)
	}
	if l, err := (allowlist.Syntax{Hosts: true}).New("redis:*"); err != nil || l.Lint() != nil {
		t.Errorf("a list of hosts: got %v and %v, want no finding", l.Lint(), err)
	}
}

func TestASensibleListHasNoFinding(t *testing.T) {
	for _, text := range []string{
		"/** http*://**:* mailto: tel: sms: !**.bad.example !ads.example.com !/admin !/**/*.php !/.git !10.0.0.0/8 !localhost",
		"https://** www.bad.example:8443 !10.0.0.0/8, 192.168.0.0/16", "http://example.com:80 https://example.org:80 example.net/users/* example.net/docs/**",
		"*.amazonaws.com bucket.s3.amazonaws.com *.bucket.s3.amazonaws.com **.google.com", "example.com/wiki/Go_(language) example.com/a%3Bb /%2E* /книги/**",
		"127.0.0.1 localhost", "myapp: com.example.app:/done zoommtg://zoom.us/join ftps://files.example", "**.example.com !ads.example.com example.org",
		"localhost:* example.com:* https://myapp:* net.example.com:* org.corp.io:* my_host:* com.app:* a.b.app:*", "https://**:* !intranet:*", "myapp: https://**:* !myapp.:*", "myapp: https://**:* !**.myapp:*",
		"# Blocked:\n!a.example.com\n*.example.com",
	} {
		t.Run(text, func(t *testing.T) {
			l, err := fromFile(text)
			if f := l.Lint(); err != nil || f != nil {
				t.Errorf("%q: got %v, %v; want no finding", text, f, err)
			}
		})
	}
}

func TestLintSaysOnceWhatItCannotDecide(t *testing.T) {
	f := list("**.example.com !ads.* !tracker.* !pixel.*").Lint()
	if len(f) != 1 || f[0].Entry != "!ads.*" || !strings.Contains(f[0].Message, "this entry and 2 more") {
		t.Errorf("got %v", f)
	}
}

func TestLintEscapesInvisibleCharacters(t *testing.T) {
	findings := allowlist.MustNew("/a\ufe0f/**", "/a\ufe0f/b").Lint()
	if len(findings) != 3 {
		t.Fatalf("got %v, want a finding on each character, and one on the covered entry", findings)
	}
	for _, f := range findings {
		if strings.Contains(f.Message, "\ufe0f") {
			t.Errorf("the character is not escaped in %+q", f.Message)
		}
	}
}

func TestTheRemarksOnAnOrdinaryEntryCostNoAllocation(t *testing.T) {
	entries := make([]string, 1000)
	for i := range entries {
		entries[i] = fmt.Sprintf("h%d.example.com", i)
	}
	if allocations := testing.AllocsPerRun(1, func() { allowlist.MustNew(entries...) }); allocations > 1500 {
		t.Errorf("1000 entries made %v allocations", allocations)
	}
}

func TestASyntaxKeepsNothingForAnEntryOnAnyPort(t *testing.T) {
	retained := func(port string) float64 {
		entries := make([]string, 20_000)
		for i := range entries {
			entries[i] = fmt.Sprintf("h%d.example.com:%s", i, port)
		}
		return testkit.Retained(func() allowlist.List { return builder.Must(allowlist.Syntax{HTTP: true}.New(entries...)) })
	}
	if anyPort, onePort := retained("*"), retained("1"); anyPort > 1.2*onePort {
		t.Errorf("got %v bytes, and %v with one port", anyPort, onePort)
	}
}
