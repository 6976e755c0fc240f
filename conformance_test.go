package urlclassifier_test

import (
	"bytes"
	"maps"
	"strings"
	"testing"

	"golang.org/x/net/idna"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A tally counts the cases that a browser takes, by our reason for refusing them.
// Pinning it fails a parser that refuses too much as surely as one that takes too much.
type tally map[verdict.Reason]int

const accepted verdict.Reason = "accepted"

var anyValid = urlclassifier.Func(func(urlvalue.Value) urlclassifier.Classification { return urlclassifier.Match })

func (got tally) add(t *testing.T, v urlvalue.Value) {
	if reason := anyValid.Explain(v).Reason; reason != "" {
		got[reason]++
		t.Logf("%s: %q", reason, v.Original())
	} else {
		got[accepted]++
	}
}

func (got tally) pin(t *testing.T, want tally) {
	t.Helper()
	if !maps.Equal(got, want) {
		t.Errorf("got %#v\nwant %#v", got, want)
	}
}

func TestWebPlatformURLs(t *testing.T) {
	type urlCase struct {
		testkit.Reading
		Input string
		Base  *string
	}
	got := tally{}
	for _, c := range testkit.CorpusCases[urlCase](t, "urltestdata.json") {
		// A browser with no base is one whose base cannot take a relative reference.
		base := "about:blank"
		if c.Base != nil {
			base = *c.Base
		}
		for _, mode := range []urlvalue.Mode{urlvalue.Coder, urlvalue.Machine} {
			v := urlvalue.Context{Mode: mode, Base: urlvalue.Parse(base)}.Parse(c.Input)
			if c.Base == nil && strings.HasPrefix(c.Input, "#") {
				continue // but about:blank does take a fragment
			}
			if problem := c.Disagreement(v); testkit.Accepted(v) && problem != "" {
				t.Errorf("%q on %q: %s", c.Input, base, problem)
			}
			if mode == urlvalue.Coder && !c.Failure {
				got.add(t, v)
			}
		}
	}
	got.pin(t, tally{
		accepted: 211, "ambiguous-ipv4": 16, "ambiguous-path": 21, "backslash": 26, "bad-base": 5,
		"bad-blob": 10, "bad-escape": 9, "bad-file": 22, "bad-host-character": 8, "bad-idna": 8,
		"bad-port": 17, "bad-scheme": 14, "control-character": 18, "empty-label": 4, "encoded-dots": 5,
		"idna-deviation": 2, "mapped-host": 7, "missing-comma": 9, "missing-host": 41, "multiple-at": 4,
		"nul": 14, "password": 23, "root-parent": 14, "scheme-not-allowed": 107,
		"unexpected-authority": 9,
	})
}

func TestWebPlatformHosts(t *testing.T) {
	type hostCase struct {
		Input  string
		Output *string
	}
	got := tally{}
	for _, c := range testkit.CorpusCases[hostCase](t, "toascii.json") {
		v := urlvalue.Parse("https://" + c.Input + "/x")
		tolerant := v.Tolerate(urlvalue.MappedHost, urlvalue.IDNADeviation)
		if tolerant.Err() == nil && (c.Output == nil || tolerant.String() != "https://"+*c.Output+"/x") {
			t.Errorf("%q: got %q, which a browser does not", c.Input, tolerant)
		}
		if c.Output != nil {
			got.add(t, v)
		}
	}
	// The IDNA tables follow the Go version. Those of Unicode 17 take three more hosts, which differ from
	// their mapped form only in case or NFC (U+04C0, U+2183, U+2F868), and drop U+180E and U+206B as browsers do.
	want, known := map[string]tally{
		"15.0.0": {accepted: 28, "bad-idna": 11, "mapped-host": 7},
		"17.0.0": {accepted: 31, "bad-idna": 6, "mapped-host": 9},
	}[idna.UnicodeVersion]
	if !known {
		t.Fatalf("no counts are pinned for Unicode %s; look at each host that changed, and add %#v", idna.UnicodeVersion, got)
	}
	maps.Copy(want, tally{"bad-host-character": 1, "empty-label": 2, "host-too-long": 7, "idna-deviation": 12})
	got.pin(t, want)
}

// checkData checks v and its canonical text against a browser's type and bytes.
func checkData(t *testing.T, v urlvalue.Value, mediaType, numbers any) {
	t.Helper()
	if v.Err() != nil {
		return
	}
	var want []byte
	list, taken := numbers.([]any)
	for _, n := range list {
		want = append(want, byte(n.(float64)))
	}
	for _, v := range []urlvalue.Value{v, urlvalue.Context{Mode: urlvalue.Machine}.Parse(v.String())} {
		if content, ok := v.Content(); !taken || !ok || v.MediaType() != mediaType || !bytes.Equal(content, want) {
			t.Errorf("%q: got %q %v, want %q %v", v.Original(), v.MediaType(), content, mediaType, numbers)
		}
	}
}

func TestWebPlatformDataURLs(t *testing.T) {
	got := tally{}
	for _, c := range testkit.CorpusCases[[3]any](t, "data-urls.json") {
		v := urlvalue.Parse(c[0].(string))
		if checkData(t, v, c[1], c[2]); c[1] != nil {
			got.add(t, v)
		}
	}
	got.pin(t, tally{accepted: 58, "bad-media-type": 15, "control-character": 1})
}

func TestWebPlatformBase64(t *testing.T) {
	got := tally{}
	for _, c := range testkit.CorpusCases[[2]any](t, "base64.json") {
		v := urlvalue.Parse("data:;base64," + c[0].(string))
		if checkData(t, v, "text/plain;charset=US-ASCII", c[1]); c[1] != nil {
			got.add(t, v)
		}
	}
	got.pin(t, tally{accepted: 17, "control-character": 7})
}

func TestRealURLs(t *testing.T) {
	policy := urlclassifier.NewBuilder().Schemes(scheme.HTTP, scheme.HTTPS).MustBuild()
	got := tally{}
	for _, text := range testkit.RealURLs(t) {
		reason := policy.Explain(urlvalue.Parse(text)).Reason
		damaged := strings.Contains(text, `\`) || strings.HasPrefix(text, `https://"`) || text == "https://"
		if reason == "" {
			reason = accepted
		} else if !damaged {
			t.Errorf("%q is refused: %s", text, reason)
		}
		got[reason]++
	}
	got.pin(t, tally{accepted: 47703, verdict.Backslash: 156, verdict.BadHostCharacter: 150, verdict.MissingHost: 1})
}
