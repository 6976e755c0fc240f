package urlvalue_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestMalformedAuthorities(t *testing.T) {
	malformed(t, coder, reasons{
		verdict.MissingHost: {"http:/a", "http:a", "http:///a", "///a", "http:///", "https://", "//", "http://ann@/", "ws://:80/"},
		verdict.Password:    {"http://msamuel:hello-kitty@google.com/", "http://a:@b/", "//:@b"},
		verdict.MultipleAt:  {"http://a@b@c/"},
	})
}

func TestMalformedHosts(t *testing.T) {
	label := strings.Repeat("a", 63)
	canonical(t, coder, map[string]string{"http://" + strings.Repeat(label+".", 3) + label[2:] + "./": ""})
	malformed(t, coder, reasons{
		verdict.EmptyLabel: {"http://a..b/", "http://.a/", "http://./", "http://a../", "http://a。。b/", "http://%C2%AD/"},
		verdict.HostTooLong: {
			"http://" + label + "a/", "http://" + strings.Repeat(label+".", 3) + label[1:],
			"http://" + strings.Repeat("é", 60), "http://" + strings.Repeat("é", 5000),
		},
		verdict.BadIDNA: {
			"http://xn--a/", "http://xn--/", "http://xn--abc-/", "http://xn--é-/", "http://\u0301a/", "http://aي/",
			"http://a" + strings.Repeat("\u0301", 35),
		},
		verdict.BadHostCharacter: {"http://a b/", "http://a℀b.com/", `http://"a/`, "http://a%2Fb/", "http://a%00/", "http://a%/", "http://%FF/", "http://*/", "http://a:1:2/"},
		verdict.BadIPv4:          {"http://a.1/", "http://1.2.3.256/", "http://1.2.3.4.5/", "http://1.2.3.08/", "http://a.0x/", "http://4294967296/", "http://192.0.2.-1/", "http://1_0.2.3.4/"},
		verdict.BadIPv6:          {"http://[::1/", "http://[::a/", "http://[1.2.3.4]/", "http://[::g]/", "http://[::1]a/", "http://[::1%eth0]/", "http://[::1%25]/", "http://[]/"},
		verdict.IPvFuture:        {"http://[v1.a]/"},
	})
}

func TestPorts(t *testing.T) {
	canonical(t, coder, map[string]string{
		"https://example.com:/a":      "https://example.com/a",
		"https://example.com:443/a":   "https://example.com/a",
		"https://example.com:08443/a": "https://example.com:8443/a",
		"https://example.com:65535/a": "",
	})
	malformed(t, coder, reasons{
		verdict.BadPort: {"http://a:0/", "http://a:65536/", "http://a:-1/", "http://a:+1/", "http://a:8_0/", "http://a:b/"},
	})
}

func TestFileAuthorities(t *testing.T) {
	canonical(t, coder, map[string]string{"file:/a": "file:///a", "file://localhost/a": "file:///a", "https://localhost/a": ""})
	malformed(t, coder, reasons{
		verdict.BadFile: {"file:a", "file:", "file://ann@host/", "file://host:1/", "file://c:/a"},
	})
}
