package urlclassifier_test

import (
	"errors"
	"net/url"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

var (
	someHosts = allowlist.MustNew("**.example.com", "bücher.example", "http://plain.example", "http*://both.example", "http://ci:8080", "https://[::1]:*", "10.0.0.0/8", "!ads.example.com")

	// anyHostAtAll matches all that a classifier can match.
	anyHostAtAll = urlclassifier.Tolerate(urlclassifier.Func(func(urlvalue.Value) urlclassifier.Classification { return urlclassifier.Match }), testkit.AllCorners)
)

func TestCheckHostReturnsTheCanonicalHost(t *testing.T) {
	for text, want := range map[string]string{
		"example.com":          "example.com",
		"WWW.Example.COM.":     "www.example.com.",
		"example.com:443":      "example.com:443",
		"example.com:0443":     "example.com:443",
		"Bücher.example":       "xn--bcher-kva.example",
		"plain.example":        "plain.example",
		"plain.example:80":     "plain.example:80",
		"both.example:80":      "both.example:80",
		"CI:8080":              "ci:8080",
		"[0:0:0:0:0:0:0:1]":    "[::1]",
		"[0:0:0:0:0:0:0:1]:22": "[::1]:22",
		"10.1.2.3:6379":        "10.1.2.3:6379",
	} {
		t.Run(text, func(t *testing.T) {
			if got, err := urlclassifier.CheckHost(someHosts, text); got != want || err != nil {
				t.Errorf("got %q, %v; want %q", got, err, want)
			}
		})
	}
}

func TestCheckHostSaysWhyItRefuses(t *testing.T) {
	for _, c := range []struct {
		classifier urlclassifier.Classifier
		text       string
		is         error
		reason     verdict.Reason
	}{
		{someHosts, "other.example", urlclassifier.ErrNotAMatch, verdict.HostNotAllowed},
		{someHosts, "ads.example.com.", urlclassifier.ErrNotAMatch, verdict.RuleDenied},
		{someHosts, "example.com:80", urlclassifier.ErrNotAMatch, verdict.PortNotAllowed},
		{someHosts, "plain.example:443", urlclassifier.ErrNotAMatch, verdict.PortNotAllowed},
		{someHosts, "0x0a.1", urlclassifier.ErrInvalid, verdict.AmbiguousIPv4},
		{allowlist.MustNew("example.com/app/**"), "example.com", urlclassifier.ErrNotAMatch, verdict.PathNotAllowed},
		{nil, "example.com", urlclassifier.ErrInvalid, verdict.NoClassifier},
		{anyHostAtAll, "", urlclassifier.ErrInvalid, verdict.EmptyLabel},
		{anyHostAtAll, ":443", urlclassifier.ErrInvalid, verdict.EmptyLabel},
		{anyHostAtAll, "example.com:", urlclassifier.ErrInvalid, verdict.BadPort},
		{anyHostAtAll, "example.com:0", urlclassifier.ErrInvalid, verdict.BadPort},
		{anyHostAtAll, "https://example.com", urlclassifier.ErrInvalid, verdict.BadHostCharacter},
	} {
		t.Run(c.text, func(t *testing.T) {
			got, err := urlclassifier.CheckHost(c.classifier, c.text)
			refusal, ok := errors.AsType[*urlclassifier.Error](err)
			if got != "" || !ok || !errors.Is(err, c.is) || refusal.Reason != c.reason {
				t.Fatalf("got %q, %v; want the reason %s", got, err, c.reason)
			}
			testkit.ErrorHas(t, err, "urlclassifier: "+strconv.Quote(c.text)+" is ")
		})
	}
}

func TestWhatIsNoPortMayBeAPassword(t *testing.T) {
	_, err := urlclassifier.CheckHost(anyHostAtAll, "example.com:https")
	testkit.ErrorHas(t, err, `"example.com…" is INVALID`, "(bad-port)")
}

var notHosts = []string{
	"example.com#.other.test", "example.com?.other.test", "example.com/", `example.com\.other.test`, "other.test@example.com", "ann:TOKEN@example.com",
	"ex%61mple.com", "[fe80::1%25eth0]", " example.com", "example.com ", "example.com:80 ", "exam\tple.com", "example.com\n", "example.com\x00",
	"::1", "2001:db8::1", "[::1", "[::1]x", "example.com:1:2", "example.com／x", "example.com＃", "a＠example.com", "example.com\xff",
}

func TestCheckHostTakesNothingButAHost(t *testing.T) {
	texts := notHosts
	for r := range rune(0x3001) { // the last white space
		if unicode.IsSpace(r) {
			texts = append(texts, "example.com"+string(r), string(r)+"example.com", "example"+string(r)+".com")
		}
	}
	for _, text := range texts {
		t.Run(text, func(t *testing.T) {
			got, err := urlclassifier.CheckHost(anyHostAtAll, text)
			if !errors.Is(err, urlclassifier.ErrInvalid) || strings.Contains(err.Error(), "TOKEN") || strings.Contains(err.Error(), "Tolerate") {
				t.Errorf("got %q, %v; want INVALID, with no password and no advice", got, err)
			}
		})
	}
}

// What CheckHost returns is a host and a port to net/url and nothing else, and Check matches it.
func FuzzCheckHost(f *testing.F) {
	for _, text := range append([]string{"WWW.example.com.:443", "bücher.example", "ci:8080", "[0::1]:022", "[::ffff:10.0.0.1]", "0x0a.1", "ⓔxample.com"}, notHosts...) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, c := range []urlclassifier.Classifier{someHosts, anyHostAtAll} {
			safe, err := urlclassifier.CheckHost(c, text)
			if err != nil {
				continue
			}
			read, err := url.Parse("//" + safe)
			if err != nil || *read != (url.URL{Host: safe}) {
				t.Fatalf("%q is returned as %q, which net/url reads as %#v, %v", text, safe, read, err)
			}
			matches := false
			for _, prefix := range []string{"https://", "http://"} {
				given, returned := urlvalue.Parse(prefix+text), urlvalue.Parse(prefix+safe)
				checked, err := urlclassifier.Check(c, given)
				if err != nil {
					continue
				}
				matches = true
				if again, err := urlclassifier.Check(c, returned); again != checked {
					t.Fatalf("%q matches as %q, but the returned %q as %q, %v", text, checked, safe, again, err)
				}
				canonical, _ := url.Parse(checked)
				if read.Hostname() != canonical.Hostname() || canonical.Port() != "" && read.Port() != canonical.Port() {
					t.Fatalf("%q matches as %q, but is returned as %q", text, checked, safe)
				}
			}
			if !matches {
				t.Fatalf("%q is accepted, but Check matches it under neither scheme", text)
			}
		}
	})
}
