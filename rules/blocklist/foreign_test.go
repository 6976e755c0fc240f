package blocklist_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestARefusalNamesTheFormatAndWhatToTakeInstead(t *testing.T) {
	const download, unknown = "download the list as ", "in another format"
	for _, row := range []struct{ name, file, format, advice string }{
		{"unbound", "server:\nlocal-zone: \"a.example.\" always_null\n", "unbound's configuration", download},
		{"unbound's data", "local-data: \"a.example. A 0.0.0.0\"\n", "unbound's configuration", download},
		{"RPZ", "$TTL 2h\n@ IN SOA localhost. root.localhost. (1 6h 1h 1w 2h)\n  IN NS localhost.\n; ads\na.example CNAME .\n", "response policy zone (RPZ)", download},
		{"RPZ with a class", "*.a.example 300 in cname .\n", "response policy zone (RPZ)", download},
		{"Mastodon", "#domain,#severity\na.example,suspend\n", "Mastodon's CSV", download},
		{"Mastodon with comments", "a.example,silence,false,false,\"spam, and more\",false\n", "Mastodon's CSV", download},
		{"Mastodon with no severity", "a.example,noop\n", "Mastodon's CSV", download},
		{"Pi-hole's expressions", "(^|\\.)a\\.example$\n^ad[0-9]+\n", "regular expressions", download},
		{"an expression with only an escape", "a\\.example\n", "regular expressions", download},
		{"an expression with only a group", "(ads|track)\n", "regular expressions", download},
		{"AdGuard's expressions", "/^ads?/\n@@/good/\n", "regular expressions", download},
		{"AdGuard's modifiers", "||a.example^$dnstype=AAAA\n", "modifiers that are not supported", download},
		{"a browser's list with expressions", "/ads/\n/banner/*\n", "a browser's filter list", "version for DNS"},
		{"a browser's paths", "/banner/*\n", "a browser's filter list", "version for DNS"},
		{"a browser's rules on a folder", "||a.example/ads/\n", "a browser's filter list", "version for DNS"},
		{"a browser's page rules", "a.example##.a\\.b\n", "a browser's filter list", "version for DNS"},
		{"a browser's modifiers", "||a.example^$script,denyallow=b.example\n", "a browser's filter list", "version for DNS"},
		{"a page that quotes a format", "<pre>\na.example CNAME .\n", "an HTML page", "failed download"},
		{"binary data that starts like a tag", "<\xff\n", "compressed", "UTF-8"},
		{"a browser's rule with an escape", "||a.example/x\\.js\n", "a browser's filter list", "version for DNS"},
		{"a cut download", "||g", "a download that was cut", "fetch it again"},
		{"other CSV", "a.example,ads\n", unknown, "failed download"},
		{"the word CNAME", "cname\n", unknown, "failed download"},
		{"few expressions", "^ads\nsome words\n", unknown, "failed download"},
	} {
		t.Run(row.name, func(t *testing.T) {
			_, err := tryParse(row.file)
			testkit.ErrorHas(t, err, "it seems to be", row.format, row.advice)
		})
	}
}

func TestASkippedLineSaysWhatIsNotSupported(t *testing.T) {
	for line, want := range map[string]string{
		"*$denyallow=com|net":                          `"denyallow" is not supported, so the host stays open`,
		"||a.example^$important,DNSType=AAAA":          `"dnstype" is not supported, so the host stays open`,
		"||a.example^$dnsrewrite=NOERROR;A;0.0.0.0":    `"dnsrewrite" is not supported, so the host stays open`,
		"||a.example^$dnsrewrite=NOERROR;MX;1 example": `"dnsrewrite" is not supported, so the host stays open`,
		"@@||a.example^$dnsrewrite":                    `"dnsrewrite" is not supported, so the exception unblocks nothing`,
		"||a.example^$client=192.0.2.1":                "needs more than a host",
		"a.example CNAME .":                            "response policy zone",
		"^ads":                                         "regular expression",
	} {
		t.Run(line, func(t *testing.T) { expectOne(t, parse(t, "b.example\n"+line).Skipped(), want) })
	}
}
