package allowlist_test

import (
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

const (
	subdomains = allowlist.Subdomains
	whole      = allowlist.DomainAndSubdomains
)

// Each row but the last is one of the table in docs/other-tools.md.
func TestTheSyntaxOfEachTool(t *testing.T) {
	for tool, c := range map[string]struct {
		syntax                    allowlist.Syntax
		setting, allowed, refused string
	}{
		"Squid": {
			allowlist.Syntax{Hosts: true, Dot: whole, HTTP: true, AnyPort: true}, ".a.example b.example 192.0.2.1 minio",
			"http://minio:9000 http://a.example https://x.y.a.example:8443/p http://b.example:81 http://192.0.2.1:81", "https://x.b.example https://xa.example ftp://a.example",
		},
		"plain lists": {
			allowlist.Syntax{Hosts: true, Name: whole, Star: subdomains, HTTP: true}, "a.example *.b.example 192.0.2.1 10.0.0.0/8 !ads.a.example",
			"http://a.example https://x.y.a.example http://x.y.b.example http://192.0.2.1 http://10.1.1.1:1", "https://b.example https://a.example:8443 https://x.ads.a.example",
		},
		"oauth2-proxy": {
			allowlist.Syntax{Hosts: true, Dot: whole, Star: whole, HTTP: true}, ".a.example,*.b.example,c.example:8080,.d.example:*",
			"http://a.example https://b.example https://x.y.b.example http://c.example:8080 https://x.d.example:1", "https://a.example:8443 https://c.example https://x.c.example:8080",
		},
		"Kratos": {
			allowlist.Syntax{Star: subdomains, Paths: allowlist.PathPrefixes}, "https://*.a.example/app http://b.example/ https://c.example/img/",
			"https://x.y.a.example/app https://x.a.example/app/p http://b.example/p/q https://c.example/img/ https://c.example/img/p/q",
			"https://a.example/app https://x.a.example/apple https://b.example/ https://c.example/img",
		},
		"Smokescreen, Gitea": {
			allowlist.Syntax{Hosts: true, Star: subdomains, HTTP: true, AnyPort: true}, "*.a.example, b.example, 192.168.0.0/16",
			"http://x.y.a.example:81 https://b.example:8443 http://192.168.1.1", "https://a.example https://x.b.example",
		},
		"exact paths, and bad entries left out": {
			allowlist.Syntax{Paths: allowlist.ExactPaths, OnBadEntry: func(string, error) {}}, "https://a.example,https://*.b.example/**,https://*c.com,myapp://cb,exp://**:*/**",
			"https://a.example https://a.example/?x https://x.b.example/p myapp://cb exp://192.0.2.1:8081/p", "https://a.example/p https://x.y.b.example https://c.com myapp://cb/p myapp://cb:1",
		},
	} {
		t.Run(tool, func(t *testing.T) {
			l, err := c.syntax.Parse(strings.NewReader(c.setting))
			if err != nil {
				t.Fatal(err)
			}
			want := cases{match: strings.Fields(c.allowed), notAMatch: strings.Fields(c.refused)}
			testkit.Expect(t, l, want)

			// A program that leaves Hosts out gets the same answers, once the single word has a port.
			c.syntax.Hosts = false
			l, err = c.syntax.Parse(strings.NewReader(strings.Replace(c.setting, "minio", "minio:*", 1)))
			if err != nil {
				t.Fatal(err)
			}
			testkit.Expect(t, l, want)
		})
	}
}

func TestWhatIsUnsafeStaysAnError(t *testing.T) {
	wide := allowlist.Syntax{Name: whole, Star: whole, Dot: whole, HTTP: true, AnyPort: true, Paths: allowlist.PathPrefixes}
	for entry := range strings.FieldsSeq("* ** *example.com example.* private . .192.0.2.1 *.192.0.2.1 ..example.com .*example.com javascript: !.a..example") {
		_, err := wide.Parse(strings.NewReader("a.example\n" + entry))
		testkit.ErrorHas(t, err, "allowlist: line 2: "+strconv.Quote(entry))
	}
	for _, s := range []allowlist.Syntax{{Name: subdomains}, {Star: 3}, {Dot: 3}, {Name: 3}, {Paths: 3}} {
		_, err := s.New("a.example")
		testkit.ErrorHas(t, err, "Syntax.")
	}
	_, err := allowlist.New(".example.com")
	testkit.ErrorHas(t, err, "allowlist.Syntax", "urlclassify convert")
}

func TestOnBadEntryNeverDropsWhatMayDeny(t *testing.T) {
	var told []string
	s := allowlist.Syntax{OnBadEntry: func(entry string, err error) { told = append(told, entry+" "+err.Error()) }}
	l, err := s.Parse(strings.NewReader("a.example\n*b.com, !/x, *"))
	if err != nil || l.String() != "a.example, !/x" || len(told) != 2 || !strings.HasPrefix(told[0], `*b.com allowlist: line 2: "*b.com": strangers`) {
		t.Errorf("got %v, %v, and was told %q", l, err, told)
	}
	for _, text := range []string{
		"!a..example", "! a.example", `"!a.example"`, "！a.example", "a.example!b.example", "- a.example", "-a..example", "~a.example", "; a.example", "// a.example",
		"Blocked:\na.example", "deny a.example", "deny=a.example", "!/my page", "!a.example:80,443", "||a.example^", "0.0.0.0 a.example",
	} {
		if l, err := s.Parse(strings.NewReader("https://**\n" + text)); err == nil {
			t.Errorf("%q gives %v", text, l)
		}
	}
	if l, err := s.New("https://**", ""); err == nil {
		t.Errorf("an empty entry gives %v", l)
	}
}

// A foreignEntry is an entry of another tool, by its parts.
type foreignEntry struct{ mark, scheme, lead, host, port, path string }

func (e foreignEntry) String() string { return e.mark + e.scheme + e.lead + e.host + e.port + e.path }

// covers is a plain reading of the comments on Syntax.
func (e foreignEntry) covers(s allowlist.Syntax, u *url.URL) bool {
	deny := e.mark != ""
	labels, below := strings.CutSuffix(u.Hostname(), "."+e.host)
	hostFits := u.Hostname() == e.host
	switch reach := map[string]allowlist.Reach{"": s.Name, "*.": s.Star, ".": s.Dot}[e.lead]; {
	case e.host == "192.0.2.1":
	case reach == whole:
		hostFits = hostFits || below
	case reach == subdomains || e.lead == "*." && deny:
		hostFits = below
	case e.lead == "*.":
		hostFits = below && !strings.Contains(labels, ".")
	}
	schemeFits := e.scheme == u.Scheme+"://" || e.scheme == "" && (deny || s.HTTP || u.Scheme == "https")
	portFits := e.port == ":*" || strings.TrimPrefix(e.port, ":") == u.Port() || e.port == "" && (deny || s.AnyPort)
	pathFits := u.Path == e.path
	switch stem := strings.TrimSuffix(e.path, "/"); {
	case deny:
		pathFits = strings.HasPrefix(u.Path+"/", stem+"/")
	case e.path == "":
		pathFits = s.Paths != allowlist.ExactPaths || u.Path == "/"
	case s.Paths == allowlist.PathPrefixes:
		pathFits = pathFits || strings.HasPrefix(u.Path, stem+"/")
	}
	return hostFits && schemeFits && portFits && pathFits
}

func TestEachSyntaxAgainstAPlainReference(t *testing.T) {
	r, matches := testkit.Seeded(13), 0
	pick := func(choices ...string) string { return testkit.Pick(r, choices...) }
	for range 3000 {
		s := allowlist.Syntax{
			Name: testkit.Pick(r, 0, whole), Star: allowlist.Reach(r.IntN(3)), Dot: allowlist.Reach(r.IntN(3)),
			HTTP: r.IntN(2) == 0, AnyPort: r.IntN(2) == 0, Paths: allowlist.Paths(r.IntN(3)),
		}
		var good []foreignEntry
		var texts, bad, told []string
		badDeny := false
		for range 1 + r.IntN(5) {
			e := foreignEntry{
				pick("", "", "", "!"), pick("", "", "https://", "http://"), pick("", "", "*.", "."), pick("a.example", "a.example", "b.a.example", "192.0.2.1", "a..example"),
				pick("", "", ":8443", ":*"), pick("", "", "/", "/p", "/p/"),
			}
			texts = append(texts, e.String())
			if e.host == "a..example" || e.lead == "." && s.Dot == 0 || e.lead != "" && e.host == "192.0.2.1" {
				bad, badDeny = append(bad, e.String()), badDeny || e.mark != ""
			} else {
				good = append(good, e)
			}
		}
		if _, err := s.New(texts...); (err != nil) != (bad != nil) {
			t.Fatalf("%+v on %q: %v", s, texts, err)
		}
		s.OnBadEntry = func(entry string, _ error) { told = append(told, entry) }
		l, err := s.New(texts...)
		if badDeny && err != nil {
			continue
		}
		ours, again := allowlist.New(l.Entries()...)
		if err != nil || again != nil || badDeny || !slices.Equal(told, bad) || ours.String() != l.String() {
			t.Fatalf("%+v on %q: got %v, %v, %v, and was told %q", s, texts, l, err, again, told)
		}
		for range 30 {
			text := pick("https://", "http://") + pick("a.example", "b.a.example", "c.b.a.example", "xa.example", "192.0.2.1") + pick("", "", ":8443", ":1") + pick("/", "/p", "/p/", "/p/q/r", "/pq")
			u, _ := url.Parse(text)
			covered := func(mark string) bool {
				return slices.ContainsFunc(good, func(e foreignEntry) bool { return e.mark == mark && e.covers(s, u) })
			}
			want, v := covered("") && !covered("!"), urlvalue.Parse(text)
			if (l.Classify(v) == match) != want || ours.Classify(v) != l.Classify(v) {
				t.Fatalf("%+v makes %v of %q; on %s want %v", s, l, texts, text, want)
			} else if want {
				matches++
			}
		}
	}
	if matches < 3000 {
		t.Errorf("only %d URLs matched", matches)
	}
}

func FuzzSyntax(f *testing.F) {
	r := testkit.Seeded(14)
	for range 150 {
		f.Add(uint8(r.Uint32()), ordinaryEntry(r))
		f.Add(uint8(r.Uint32()), damage(r, "!."+ordinaryEntry(r)))
	}
	f.Fuzz(func(t *testing.T, bits uint8, entry string) {
		s := allowlist.Syntax{
			Name: allowlist.Reach(bits & 2), Star: allowlist.Reach(bits >> 2 % 3), Dot: allowlist.Reach(bits >> 4 % 3),
			HTTP: bits&1 != 0, AnyPort: bits&128 != 0, Paths: allowlist.Paths(bits % 3), OnBadEntry: func(string, error) {},
		}
		l, err := s.New("https://**:*/**", entry)
		again, againErr := allowlist.New(l.Entries()...)
		if againErr != nil || again.String() != l.String() {
			t.Fatalf("%+v makes %v of %q, which comes back as %v, %v", s, l, entry, again, againErr)
		}
		ours, ourErr := allowlist.New("https://**:*", entry)
		switch isDeny := strings.HasPrefix(entry, "!") && !strings.Contains(entry, ";"); {
		case err != nil || !isDeny || len(entry) > 100:
		case len(l.Entries()) != 2:
			t.Fatalf("%+v loses %q", s, entry)
		case ourErr == nil && allowlist.Compare(ours, l).Gained != nil:
			t.Fatalf("%+v narrows %q to %v", s, entry, l)
		}
	})
}
