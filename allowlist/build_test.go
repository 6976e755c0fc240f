package allowlist_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestWhatCouldMeanTwoThingsIsAnError(t *testing.T) {
	for entries, want := range map[string]string{
		".example.com": `write "*.**.example.com"`, "!http://.example.com:1/a": `write "!http://*.**.example.com:1/a"`,
		"* ** https:": `"https://**"`, "*:8080": `write "**:8080"`, "!*": `write "!**"`,
		"*example.com example.com* example.* shop*.co.uk **.* https://**.example.*": "strangers",
		"private loopback jira jira/a":                                              `write "https://`, "!private": `write "!private:*"`,
		"javascript: vbscript: data: data:*/* blob: file: file:///a JavaScript:a": "never allows",
		"example.com/?a=b example.com?a /a?":                                      "query", "example.com#a /#": "fragment", "ann@example.com https://ann:secret@example.com ann:secret@a.b": "user name",
		"a.example,b.example": "by itself", "!": "nothing follows", "!!a.example": "only once", `"a.example"`: "quote",
		"163.* !163.*": "or a range", "10.1.2.3/8": `"10.1.2.3/32"`, "!10.1.2.3/8": `"!10.1.2.3/32"`, "10.0.0.0/33": "not a valid range", "http://10.0.0.0/8": "takes no scheme",
		"::1 2001:db8::1 fd00::1:80 [0::0:8 [[::1]] [fd00::/8": "brackets", "[fe80::1%25a]": "zone", "0x7f.1": `write "127.0.0.1"`,
		"example.com: !example.com: localhost:/a": "empty port", "a.example:0 a.example:1-9 https://a.example:": "1 to 65535",
		"mailto:a@b": "recipients", "tel:1": "what follows", "myapp:cb": "after the colon", "myapp:// http:/a https:///a": "two slashes", "//example.com !//a": "reads a host",
		"*://a.example": "in a scheme", "myapp://bücher": "as it is written", "data:image/png;base64": "both encodings",
		"/a/../b /%2e": "resolved", "/%00 /a/..%2Fb": "no valid URL", "/\x01": "control",
		"/" + strings.Repeat("a", 4096): "4 KiB", strings.Repeat("/*", 17): "16 stars",
	} {
		for entry := range strings.FieldsSeq(entries) {
			t.Run(fmt.Sprintf("%.40s", entry), func(t *testing.T) {
				l, err := allowlist.New("example.com", entry)
				testkit.ErrorHas(t, err, "allowlist: entry 2: ", want, "; write")
				if l != (allowlist.List{}) || strings.Contains(fmt.Sprint(err), "secret") {
					t.Errorf("%s: got %v and %v", entry, l, err)
				}
			})
		}
	}
	list("/" + strings.Repeat("a", 4095) + " " + strings.Repeat("/*", 16))
}

func TestEveryMistakeIsNamed(t *testing.T) {
	_, err := allowlist.Parse(strings.NewReader("a.example\n* .b # c\n" + strings.Repeat("jira\n", 30)))
	testkit.ErrorHas(t, err, `line 2: "*"`, `line 2: ".b"`, `line 32: "jira"`)
	_, err = allowlist.New("", "a.example", " ")
	testkit.ErrorHas(t, err, "entry 1: ", "entry 3: ")
	_, err = allowlist.Parse(nil)
	testkit.ErrorHas(t, err, "nil")
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const file = "# Where a login may lead.\n/**\t# this site, only\nbücher.example,b.example ,\u00a0c.example/%23,\n\n!/admin\n"
	forms := testkit.Resaved(file)
	forms["clean"] = file
	for name, text := range forms {
		t.Run(name, func(t *testing.T) {
			l, err := allowlist.Parse(strings.NewReader(text))
			if l.String() != "/**, bücher.example, b.example, c.example/%23, !/admin" {
				t.Errorf("%s: got %v, %v", name, l, err)
			}
			testkit.Explains(t, l, "/admin", verdict.RuleDenied, "line 5: !/admin")
		})
	}
}
