package scheme_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
)

func TestBuiltIns(t *testing.T) {
	const web = scheme.Authority | scheme.Path | scheme.Query
	for name, want := range map[string]struct {
		s     *scheme.Scheme
		port  int
		parts scheme.Part
	}{
		"about": {scheme.About, 0, scheme.Content | scheme.Query}, "mailto": {scheme.Mailto, 0, scheme.Content | scheme.Query},
		"blob": {scheme.Blob, 0, scheme.Authority | scheme.Content}, "file": {scheme.File, 0, scheme.Path | scheme.Query},
		"cid": {scheme.CID, 0, scheme.Content}, "mid": {scheme.MID, 0, scheme.Content}, "tel": {scheme.Tel, 0, scheme.Content},
		"data": {scheme.Data, 0, scheme.Content}, "javascript": {scheme.JavaScript, 0, scheme.Content},
		"ftp": {scheme.FTP, 21, web}, "http": {scheme.HTTP, 80, web}, "https": {scheme.HTTPS, 443, web},
		"ws": {scheme.WS, 80, web}, "wss": {scheme.WSS, 443, web},
	} {
		t.Run(name, func(t *testing.T) {
			s, ok := scheme.Lookup(strings.ToUpper(name))
			if !ok || s != want.s || s.Name() != name || s.DefaultPort() != want.port {
				t.Errorf("%s: got %+v, %v; want %+v", name, s, ok, want)
			}
			for part := scheme.Authority; part <= scheme.Content; part <<= 1 {
				wantPart := want.parts&part != 0
				if s.Has(part) != wantPart {
					t.Errorf("%s: Has(%d) is %v, want %v", name, part, s.Has(part), wantPart)
				}
			}
		})
	}
}

func TestLookupFindsNoOtherName(t *testing.T) {
	for name, text := range map[string]string{"empty": "", "custom": "ssh", "a letter that folds to s": "httpſ", "with its colon": "http:"} {
		t.Run(name, func(t *testing.T) {
			if s, ok := scheme.Lookup(text); ok || s != scheme.Unknown {
				t.Errorf("Lookup(%q) found %+v, want Unknown", text, s)
			}
		})
	}
}

func TestNilHasNothing(t *testing.T) {
	var s *scheme.Scheme
	if s.Name() != "" || s.DefaultPort() != 0 || s.Has(scheme.Path) {
		t.Error("nil has a name, a port or a part")
	}
}

func TestNoSchemeHasTheEmptySetOfParts(t *testing.T) {
	if scheme.HTTPS.Has(0) {
		t.Error("HTTPS.Has(0) is true, want false")
	}
}

type description struct {
	name  string
	port  int
	parts scheme.Part
}

func TestNewAccepts(t *testing.T) {
	for name, d := range map[string]description{
		"every kind of character": {"Az09+-.", 0, scheme.Path},
		"the highest port":        {"a", 65535, scheme.Authority},
		"content with a query":    {"a", 0, scheme.Content | scheme.Query},
	} {
		t.Run(name, func(t *testing.T) {
			s, err := scheme.New(d.name, d.port, d.parts)
			if err != nil || s.Name() != strings.ToLower(d.name) || s.DefaultPort() != d.port || !s.Has(d.parts) {
				t.Errorf("%+v: got %+v, %v; want that scheme", d, s, err)
			}
		})
	}
}

func TestNewRefuses(t *testing.T) {
	for name, c := range map[string]struct {
		description
		want string
	}{
		"no name":            {description{"", 0, scheme.Path}, "a name is"},
		"a digit first":      {description{"1a", 0, scheme.Path}, "a name is"},
		"a colon":            {description{"ssh:", 0, scheme.Path}, `without ":"`},
		"a built-in name":    {description{"HTTP", 0, scheme.Path}, "built in"},
		"a negative port":    {description{"a", -1, scheme.Path}, "not a port"},
		"too high a port":    {description{"a", 65536, scheme.Path}, "not a port"},
		"an unknown part":    {description{"a", 0, 64}, "unknown parts"},
		"content and a path": {description{"a", 0, scheme.Content | scheme.Path}, "one or the other"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := scheme.New(c.name, c.port, c.parts)
			testkit.ErrorHas(t, err, c.want)
		})
	}
}

func TestAppRefuses(t *testing.T) {
	for name, want := range map[string]string{
		"https": "built in", "JavaScript": "built in", "VBScript": "its URLs are scripts", "": "a name is", "my app": "a name is",
	} {
		t.Run(cmp.Or(name, "no name"), func(t *testing.T) {
			_, err := scheme.App(name)
			testkit.ErrorHas(t, err, "scheme: App(", want)
		})
	}
}

func ExampleNew() {
	ssh, err := scheme.New("SSH", 22, scheme.Authority|scheme.Path)
	fmt.Println(ssh.Name(), ssh.DefaultPort(), ssh.Has(scheme.Query), err)
	// Output: ssh 22 false <nil>
}
