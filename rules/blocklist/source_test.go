package blocklist_test

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func parseSources(t *testing.T, sources ...io.Reader) *blocklist.List {
	t.Helper()
	l, err := blocklist.Parse(sources...)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func exactNames(file string) blocklist.Source {
	return blocklist.Source{Reader: strings.NewReader(file), ExactNames: true}
}

func exceptions(file string) blocklist.Source {
	return blocklist.Source{Reader: strings.NewReader(file), Exceptions: true}
}

func TestExactNamesChangesOnlyPlainNames(t *testing.T) {
	for _, row := range []struct{ file, stopped, passed string }{
		{"a.example", "a.example", "x.a.example"},
		{"A.Example. # why", "a.example", "x.a.example"},
		{"||a.example^\n@@b.a.example", "x.b.a.example", "b.a.example"},
		{".a.example", "a.example x.a.example", ""},
		{"*.a.example", "a.example x.a.example", ""},
		{"https://a.example", "x.a.example", ""},
		{"a.example:8443", "x.a.example", ""},
		{"a.example/", "x.a.example", ""},
		{"a.example/ads", "x.a.example/ads", ""},
		{"address=/a.example/", "x.a.example", ""},
	} {
		t.Run(row.file, func(t *testing.T) { expectHosts(t, parseSources(t, exactNames(row.file)), row.stopped, row.passed) })
	}
	t.Run("another file", func(t *testing.T) {
		expectHosts(t, parseSources(t, exactNames("a.example"), strings.NewReader("b.example")), "x.b.example", "x.a.example")
	})
}

func TestAFileOfExceptions(t *testing.T) {
	const blocks = "||example^\n192.0.2.0/24\n2001:db8::/32\n||vital.example^$important"
	const hostsOnly = "an exception covers hosts only"
	for _, row := range []struct{ file, stopped, passed, skipped string }{
		{"a.example", "xa.example a.example.b.example", "a.example x.a.example", ""},
		{".a.example", "x.a.example.b.example", "a.example x.a.example", ""},
		{"*.a.example", "a.example x.a.example.b.example", "x.a.example y.x.a.example", ""},
		{"0.0.0.0 a.example b.example", "x.a.example", "a.example b.example", ""},
		{"address=/a.example/", "b.example", "x.a.example", ""},
		{"||a.example^", "b.example", "x.a.example", ""},
		{"@@||a.example^", "b.example", "x.a.example", ""},
		{"vital.example", "vital.example", "", ""},
		{"||vital.example^$important", "", "vital.example", ""},
		{"||a.example^\n||a.example^$badfilter", "a.example", "", ""},
		{"a.example\n@@a.example$badfilter", "a.example", "", ""},
		{"0.0.0.0 a.example\nserver=/b.example/#\na.example$badfilter\nb.example$badfilter", "", "a.example b.example", ""},
		{"||example^$badfilter", "a.example", "", ""},
		{"192.0.2.1\n2001:db8::1", "192.0.2.10 [2001:db8::2]", "192.0.2.1 [2001:db8::1]", ""},
		{"*.192.0.2.1", "192.0.2.1", "", "line 2"},
		{"a.example/ads", "a.example a.example/ads", "", hostsOnly},
		{"https://a.example", "a.example", "", hostsOnly},
		{"a.example:8443", "a.example a.example:8443", "", hostsOnly},
		{"192.0.2.0/25", "192.0.2.0", "", hostsOnly},
		{"192.0.2.*", "192.0.2.1", "", hostsOnly},
		{"@@192.0.2.*", "192.0.2.1 192.0.2.1.b.example", "", hostsOnly},
		{"@@*", "a.example", "", hostsOnly},
		{"@@192.0.2.1", "192.0.2.10", "192.0.2.1", ""},
		{"@@*.a.example", "x.a.example.b.example", "", `write only the host, without "@@"`},
		{"@@.a.example", "x.a.example.b.example", "", `write only the host, without "@@"`},
		{"@@https://a.example", "a.example a.example.b.example", "", `write only the host, without "@@"`},
		{"@@@@*", "a.example", "", "no valid name"},
		{"@@ 192.0.2.1", "192.0.2.1", "", "several words"},
		{"@@0.0.0.0 a.example#not b.example", "a.example b.example", "", "several words"},
		{"@@", "a.example", "", "names no host"},
		{"example", "a.example", "", "word alone"},
		{"||a.example^$dnstype=A", "a.example", "", "the exception unblocks nothing"},
		{"!a.example", "a.example", "", "write the rule without it in a block list"},
	} {
		t.Run(row.file, func(t *testing.T) {
			l := parseSources(t, strings.NewReader(blocks), exceptions("other.test\n"+row.file))
			expectHosts(t, l, row.stopped, row.passed+" other.test")
			expectOne(t, l.Skipped(), row.skipped)
		})
	}
}

func TestAnExceptionOnAnAddressLiftsNoAppsName(t *testing.T) {
	l := parseSources(t, strings.NewReader("|x.\n"), exceptions("192.0.2.1"))
	testkit.Expect(t, l.Restrict(anything), cases{blocked: {"myapp://x.192.0.2.1"}})
}

type unnamedReader struct{ io.Reader }

func (unnamedReader) Name() string { return "" }

func TestASourceInEveryWrapping(t *testing.T) {
	file := func() io.Reader { return strings.NewReader("a.example") }
	for _, row := range []struct {
		name   string
		source io.Reader
		rule   string
	}{
		{"no name", blocklist.Source{Reader: file(), ExactNames: true}, "file 1"},
		{"an empty name", blocklist.Source{Reader: unnamedReader{file()}, ExactNames: true}, "file 1"},
		{"a pointer", &blocklist.Source{Reader: file(), Name: "ads", ExactNames: true}, "ads"},
		{"the reader's name", blocklist.Source{Reader: namedReader{file()}, ExactNames: true}, "hosts.txt"},
		{"the name of a pointer", blocklist.Source{Reader: &namedReader{file()}, ExactNames: true}, "hosts.txt"},
		{"both names", blocklist.Source{Reader: namedReader{file()}, Name: "ads", ExactNames: true}, "ads"},
		{"within another", blocklist.Source{Reader: exactNames("a.example"), Name: "ads"}, "ads"},
	} {
		t.Run(row.name, func(t *testing.T) {
			l := parseSources(t, row.source)
			expectHosts(t, l, "a.example", "x.a.example")
			testkit.Explains(t, l.Restrict(anything).(verdict.Explainer), "https://a.example/", verdict.RuleDenied, row.rule+", line 1: a.example")
		})
	}
	expectHosts(t, parseSources(t, file(), blocklist.Source{Reader: exceptions("b.a.example")}), "a.example", "b.a.example")
	for _, r := range []io.Reader{blocklist.Source{}, (*blocklist.Source)(nil)} {
		_, err := blocklist.Parse(r)
		testkit.ErrorHas(t, err, "blocklist: file 1: the reader is nil")
	}
}

type hugeFile struct{ io.Reader }

func (hugeFile) Len() int { return 1<<30 + 1 }

func TestASourceKeepsTheSizeOfItsReader(t *testing.T) {
	_, err := blocklist.Parse(blocklist.Source{Reader: hugeFile{strings.NewReader("")}})
	testkit.ErrorHas(t, err, "over 1 GiB")
}

func TestWithExactNamesTheHostsThatAListCommentsOutPass(t *testing.T) {
	file := string(testkit.Corpus(t, "lists/smart-tv-domains.txt"))
	var named, commentedOut []string
	for line := range strings.Lines(file) {
		words := strings.Fields(line)
		switch {
		case len(words) == 0:
		case words[0][0] != '#':
			named = append(named, words[0])
		case strings.Contains(words[0], "."):
			commentedOut = append(commentedOut, words[0][len("#"):])
		}
	}
	commentedOut = slices.DeleteFunc(commentedOut, func(host string) bool { return slices.Contains(named, host) })
	if len(commentedOut) < 50 {
		t.Errorf("only %d hosts are commented out", len(commentedOut))
	}
	expectHosts(t, parseSources(t, exactNames(file)), strings.Join(named, " "), strings.Join(commentedOut, " "))
}

func TestOctetsWithStarsAreNoException(t *testing.T) {
	for _, line := range []string{"192.168.*.*", "10.*"} {
		t.Run(line, func(t *testing.T) {
			l := parseSources(t, strings.NewReader("bad.example\n"), exceptions("a.example\n"+line+"\n"))
			expectHosts(t, l, "192.168.x.y.bad.example a10.bad.example", "")
			expectOne(t, l.Skipped(), "hosts only")
		})
	}
}

func TestInAFileOfExceptionsDnsmasqsExceptionLeavesASubdomainBlocked(t *testing.T) {
	l := parseSources(t, strings.NewReader("a.example\nads.a.example\n"), exceptions("server=/a.example/#\n"))
	expectHosts(t, l, "ads.a.example", "a.example x.a.example")
}

func TestAFileOfPathsIsNoFileOfExceptions(t *testing.T) {
	_, err := blocklist.Parse(exceptions("a.example/help\n"))
	testkit.ErrorHas(t, err, "it seems to be a list of URLs or ranges")
}

func TestAnAddressWithSubdomainsIsNoException(t *testing.T) {
	l := parseSources(t, strings.NewReader("192.0.2.2\n"), exceptions("a.example\n*.192.0.2.1\n"))
	expectHosts(t, l, "192.0.2.2", "192.0.2.1")
	expectOne(t, l.Skipped(), "hosts only")
}
