package allowlist_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestWhatHostsMakesOfAnEntry(t *testing.T) {
	narrow := allowlist.Syntax{Hosts: true}
	wide := allowlist.Syntax{Hosts: true, HTTP: true, AnyPort: true, Name: whole, Star: subdomains, Dot: whole}
	for _, c := range []struct{ entry, narrow, wide string }{
		{"minio", "https://minio", "http*://minio:*"},
		{"app", "https://app", "http*://app:*"}, // and not all of the top-level domain
		{"app.", "https://app.", "http*://app.:*"},
		{"0.0.0.0/0", "0.0.0.0/0", "0.0.0.0/0"},
		{"!::ffff:10.0.0.5/120", "!::ffff:10.0.0.0/120", "!::ffff:10.0.0.0/120"},
		{"*.corp", "*.corp", "http*://*.**.corp:*"},
		{"ci:8080", "https://ci:8080", "http*://ci:8080"},
		{"ci:*", "https://ci:*", "http*://ci:*"},
		{"ftp:21", "https://ftp:21", "http*://ftp:21"},
		{"a.example", "a.example", "http*://**.a.example:*"},
		{"*.a.example:81", "*.a.example:81", "http*://*.**.a.example:81"},
		{"::1", "[::1]", "http*://[::1]:*"},
		{"fd00::1:8080", "[fd00::1:8080]", "http*://[fd00::1:8080]:*"},
		{"[fd00::1]:8080", "[fd00::1]:8080", "http*://[fd00::1]:8080"},
		{"10.0.0.5", "10.0.0.5", "http*://10.0.0.5:*"},
		{"10.0.0.5/24", "10.0.0.0/24", "10.0.0.0/24"},
		{"10.0.0.5/255.255.0.0", "10.0.0.0/16", "10.0.0.0/16"},
		{"fd00::5/8", "fd00::/8", "fd00::/8"},
		{"!minio", "!minio:*", "!**.minio:*"},
		{"!ci:8080", "!ci:8080", "!**.ci:8080"},
		{"!data", "!data.:*", "!**.data.:*"},
		{"!::1", "![::1]", "![::1]"},
		{"!10.0.0.5/24", "!10.0.0.0/24", "!10.0.0.0/24"},
	} {
		t.Run(c.entry, func(t *testing.T) {
			for want, syntax := range map[*string]allowlist.Syntax{&c.narrow: narrow, &c.wide: wide} {
				l, err := syntax.New(c.entry)
				if err != nil || !slices.Equal(l.Entries(), []string{*want}) {
					t.Errorf("got %q, %v; want %q", l.Entries(), err, *want)
				}
			}
		})
	}
}

func TestASettingOfHosts(t *testing.T) {
	l, err := allowlist.Syntax{Hosts: true, HTTP: true, AnyPort: true}.Parse(strings.NewReader("minio, ::1, 10.0.0.5/24 ci:8080 ftp data, !ftp:21, !data, !10.0.0.130/25"))
	if err != nil {
		t.Fatal(err)
	}
	testkit.Expect(t, l, cases{
		match:     strings.Fields("http://minio:9000/a https://[::1]/ http://10.0.0.1/ http://ci:8080 http://ftp/"),
		notAMatch: strings.Fields("http://a.minio/ http://10.0.1.5/ http://ci/ http://ftp:21/ https://data:1/ http://10.0.0.128/ /a ftp://minio/"),
	})
}

func TestWhatHostsRefuses(t *testing.T) {
	for cause, entries := range map[string]string{
		"a scheme or a path":  "https://a.example http*://a.example myapp://cb a.example/ a.example/x /** //a.example 10.0.0.1/x data:image/png",
		"deny the whole host": "!/admin !https://a.example !minio/api",
		"probably not meant":  "10.0.0.5/0 10.0.0.5/0.0.0.0 ::ffff:10.0.0.5/24 !::ffff:10.0.0.5/24",
		`write "127.0.0.1"`:   "0x7f000001",
		"recipients":          "mailto:*@example.com",
		"is not a port":       "mailto: ci:80-90 myapp:x a.example: !http: javascript:alert(1)",
		"keyword":             "private Loopback external * ** *:8080 !private !*",
		"does not deny":       "deny Blocked except",
		"cannot have a port":  "10.0.0.0/8:443 fd00::/8:443",
		"not a valid range":   "10.0.0.0/33 10.0.0.5/0.0.0.255",
		"1 to 65535":          "ci:0 ci:65536",
		"zone":                "fe80::1%eth0",
		"user name":           "ann@minio",
		"strangers":           "example.*",
		"bullet":              "-",
	} {
		for entry := range strings.FieldsSeq(entries) {
			t.Run(entry, func(t *testing.T) {
				_, err := allowlist.Syntax{Hosts: true, HTTP: true}.New("a.example", entry)
				testkit.ErrorHas(t, err, "entry 2: "+strconv.Quote(entry), cause)
			})
		}
	}
}

func TestTheErrorForARecipientSaysThatHostRulesIgnoreIt(t *testing.T) {
	for _, entry := range []string{"mailto:*@example.com", "!MAILTO:ann@example.com"} {
		_, err := allowlist.New(entry)
		testkit.ErrorHas(t, err, "host rules do not look at the recipients", "CheckHost")
	}
}
