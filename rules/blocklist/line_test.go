package blocklist_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
)

// expectHosts checks a list on hosts, which may have paths, with spaces between them.
func expectHosts(t *testing.T, l *blocklist.List, stopped, passed string) {
	t.Helper()
	want := cases{}
	for host := range strings.FieldsSeq(stopped) {
		want[blocked] = append(want[blocked], "https://"+host)
	}
	for host := range strings.FieldsSeq(passed) {
		want[match] = append(want[match], "https://"+host)
	}
	testkit.Expect(t, l.Restrict(anything), want)
}

// expectOne checks that there is one finding, which has the wanted text, or none if that is "".
func expectOne(t *testing.T, got []blocklist.Finding, want string) {
	t.Helper()
	switch {
	case want == "" && got != nil:
		t.Errorf("got %v, want nothing", got)
	case want != "" && (len(got) != 1 || !strings.Contains(got[0].String(), want)):
		t.Errorf("got %v, want one finding with %q", got, want)
	}
}

func TestLinesMeanWhatTheyDoInTheirOwnTools(t *testing.T) {
	for _, row := range []struct{ name, file, stopped, passed, skipped string }{
		{"a plain exception is no substring", "bad.example\n@@good.example", "good.example.bad.example", "", ""},
		{"a plain exception lifts its domain", "||example^\n@@good.example", "notgood.example", "good.example x.good.example", ""},
		{"a plain exception in another spelling", "||example^\n@@BÜCHER.example.", "bücher.example.a.example", "bücher.example", ""},
		{"a plain exception on an address", "192.0.2.0/24\nbad.example\n@@192.0.2.1", "192.0.2.10 192.0.2.1.bad.example", "192.0.2.1", ""},
		{"a plain exception on a word", "bad.example\n@@good", "good.bad.example", "", "word alone"},
		{"a plain exception on localhost", "localhost\n@@localhost", "", "localhost", ""},
		{"a plain exception is cancelled", "a.example\n@@a.example\n@@a.example$badfilter", "a.example", "", ""},
		{"a plain exception is not important", "||a.example^$important\n@@a.example", "a.example", "", ""},
		{"an exception with a modifier stays open", "bad.example\n@@good.example$important", "", "good.example.bad.example", ""},
		{"an exception with a start stays open", "bad.example\n@@||good.example", "", "good.example.bad.example", ""},
		{"an exception with an end stays open", "||example^\n@@good.example^", "", "notgood.example", ""},
		{"an exception with a dot stays open", "bad.example\n@@.good.example", "", "x.good.example.bad.example", ""},

		{"dnsmasq's exception", "address=/a.example/#\nserver=/b.a.example/c.a.example/#", "a.example", "b.a.example x.c.a.example", ""},
		{"dnsmasq's exception on subdomains", "address=/a.example/#\nserver=/*.a.example/#", "a.example", "x.a.example y.x.a.example", ""},
		{"dnsmasq's exception with a dot", "address=/a.example/\nserver=/.a.example/#", "", "a.example x.a.example", ""},
		{"dnsmasq's exception leaves a subdomain blocked", "server=/a.example/#\naddress=/ads.a.example/#\n0.0.0.0 t.a.example", "ads.a.example t.a.example", "a.example", ""},
		{"dnsmasq's most specific line wins", "server=/example/#\na.example\nserver=/b.a.example/#\nc.b.a.example", "a.example c.b.a.example", "b.a.example", ""},
		{"dnsmasq's exception leaves patterns and paths", "server=/a.example/#\n||ad*.example^\n||t*.a.example^\na.example/x", "ad.a.example t.a.example a.example/x", "a.example", ""},
		{"dnsmasq's exception leaves another host's rule", "server=/a.example/#\n0.0.0.0 t.a.example", "", "x.t.a.example", ""},
		{"dnsmasq's exception leaves a pattern above it", "||t*.a.example^\nserver=/t.b.a.example/#", "t.b.a.example", "", ""},
		{"dnsmasq's exception wins on the same domain", "server=/example/#\na.example\nserver=/a.example/#", "", "a.example", ""},
		{"dnsmasq's exception leaves a pattern that is found last", "server=/a.example/#\n||t*.a.example^\nserver=/example/#\n||u*.example^\nserver=/u.example/#", "t.a.example u.a.example u.example", "", ""},
		{"dnsmasq's exception leaves a path on an address", "192.0.2.1/ads\nserver=/192.0.2.1/#", "192.0.2.1/ads", "192.0.2.1", ""},
		{"dnsmasq's exception leaves a range", "192.0.2.0/24\nserver=/192.0.2.1/#", "192.0.2.1 [64:ff9b::192.0.2.1]", "", ""},
		{"dnsmasq's exception leaves an Adblock rule on an address", "server=/192.0.2.1/#\n||192.0.2.1^", "192.0.2.1", "", ""},
		{"dnsmasq's exception leaves its own rule on an address", "address=/192.0.2.1/\nserver=/192.0.2.1/#", "192.0.2.1", "", ""},
		{"dnsmasq's exception with two stars", "address=/example/\nserver=/**.a.example/b.example/#", "a.example x.a.example", "b.example", ""},
		{"dnsmasq's exception with two stars, alone", "server=/**.a.example/#", "a.example x.a.example", "", ""},
		{"dnsmasq's exception with an escape", "address=/a.example/\nserver=/%61.example/*.%61.example/#", "a.example x.a.example", "", ""},
		{"dnsmasq's exception beside one that it does not apply", "server=/%61.example/#\nserver=/a.example/#", "", "a.example", ""},
		{"dnsmasq's exception leaves an answer with an escape", "address=/%61.example/#\nserver=/a.example/#", "a.example", "", ""},
		{"dnsmasq's block with two stars", "address=/**.a.example/", "a.example x.a.example", "", ""},
		{"dnsmasq's other lines block", "local=/a.example/#\nserver=/b.example/\naddress=/*.c.example/", "a.example b.example c.example", "", ""},

		{"three octets and a star", "192.0.2.*", "192.0.2.0 192.0.2.255", "192.0.20.1 192.0.2.example x192.0.2.example", ""},
		{"two octets and a star", "10.1.*", "10.1.2.3", "110.1.2.3 9.10.1.2", ""},
		{"one octet and a star is no range", "10.*", "10.1.2.3 win10.example", "", ""},
		{"a name and a star is no range", "a.example.*", "xa.example.com", "", ""},

		{"four octets and a star are no range", "192.0.2.1.*", "192.0.2.1.example", "192.0.2.1", ""},
		{"octets with a port are no range", "b.example\n192.0.2.*:80", "", "192.0.2.1:80", "more of a URL"},

		{"dnsmasq answers with loopback", "address=/a.example/127.0.0.1", "a.example", "", ""},
		{"dnsmasq answers with another address", "b.example\naddress=/a.example/192.0.2.1", "", "a.example", "elsewhere"},
		{"dnsmasq's line with no closing slash", "b.example\naddress=/a.example", "", "a.example", "no closing"},
		{"two slashes before a name", "//a.example^", "a.example", "x.a.example", ""},
		{"a typographic dash in an Adblock rule", "b.example\n||a–b.example^", "", "", "no valid name"},
		{"an empty label in an Adblock rule", "b.example\n||a..example^", "", "", "no valid name"},
		{"a dot alone in an Adblock rule", "b.example\n||.^", "", "a.example", "no valid name"},
		{"a name that is too long in an Adblock rule", "b.example\n||" + strings.Repeat("abc.", 70) + "example^", "", "", "no valid name"},
		{"an address with no closing bracket", "b.example\n||[2001:db8::1^", "", "[2001:db8::1]", "more of a URL"},
		{"an address with no opening bracket", "b.example\n||2001:db8::1]^", "", "[2001:db8::1]", "more of a URL"},
		{"a deny entry after a blank line", "b.example\n\n!a.example", "", "a.example", "starts a comment"},
		{"a rule that is turned off beside a comment", "! Title\n!a.example\nb.example", "", "a.example", ""},
		{"a rule that is turned off before a comment", "!a.example\n! see the wiki\nb.example", "", "a.example", ""},
		{"a rule that is turned off below a header", "[Adblock]\n!a.example\nb.example", "", "a.example", ""},
		{"a negated modifier", "b.example\na.example$~script", "", "a.example", "the modifier"},
		{"a word that is marked as a host", "https://intranet\nwiki:80\n.lan", "intranet wiki a.lan", "", ""},
		{"a URL within a path", "a.example/to/https://b.example", "a.example/to/https://b.example", "b.example", ""},
		{"a query after a name", "b.example\na.example?x", "", "a.example", "no query or fragment"},
		{"IPv6 with a port", "[2001:db8::1]:8443", "[2001:db8::1]", "", ""},
		{"an address keeps its NAT64 form blocked", "192.0.2.1\n@@192.0.2.1", "[64:ff9b::192.0.2.1]", "192.0.2.1", ""},
		{"a plain name is not cancelled", "a.example\na.example$badfilter\n||a.example^$badfilter", "a.example", "", ""},

		{"a hash after a name", "0.0.0.0 a.example#ads b.example", "a.example", "b.example", ""},
		{"two hashes after a name", "::\ta.example##ads", "a.example", "", ""},
		{"a hash after an address alone", "b.example\n192.0.2.1#a b", "", "192.0.2.1", "several words"},
		{"a page rule", "b.example\na.example##.ad > p", "", "a.example", "changes pages"},
		{"a semicolon first", "; a.example\n;b.example", "", "a.example b.example", ""},
		{"a semicolon after a range", "192.0.2.0/24 ; SBL1\n198.51.100.0/24\t;SBL2", "192.0.2.9 198.51.100.9", "", ""},
		{"a semicolon in a path", "a.example/x;y ; why", "a.example/x;y", "a.example/z", ""},

		{"a cut rule", "||a.example^\n||g", "a.example", "good.example", "probably cut"},
		{"a cut exception", "||good.example^\n@@||g", "good.example", "", "probably cut"},
		{"an open rule with a line end", "||g\n", "good.example", "", ""},
		{"an open rule with a carriage return", "||g\r", "good.example", "", ""},
		{"a last rule that ends in a star", "*casino*", "casino.example", "", ""},
		{"a last rule with a dot", "||g.", "g.example", "", ""},
		{"a last rule with an end", "||zip^", "a.zip", "", ""},
		{"a last rule with a modifier", "||g$important", "good.example", "", ""},
		{"a last rule with a comment", "||g # why", "good.example", "", ""},
	} {
		t.Run(row.name, func(t *testing.T) {
			l := parse(t, row.file)
			expectHosts(t, l, row.stopped, row.passed)
			expectOne(t, l.Skipped(), row.skipped)
		})
	}
}
