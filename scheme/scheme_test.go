package scheme_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/urltest"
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
		s, ok := scheme.Lookup(strings.ToUpper(name))
		if !ok || s != want.s || s.Name() != name || s.DefaultPort() != want.port {
			t.Errorf("%s: got %+v, %v", name, s, ok)
		}
		for part := scheme.Authority; part <= scheme.Content; part <<= 1 {
			if s.Has(part) != (want.parts&part != 0) {
				t.Errorf("%s: Has(%d) is %v", name, part, s.Has(part))
			}
		}
	}
	for _, name := range []string{"", "ssh", "httpſ", "http:"} {
		if s, ok := scheme.Lookup(name); ok || s != scheme.Unknown {
			t.Errorf("Lookup(%q) found %+v", name, s)
		}
	}
	if s := (*scheme.Scheme)(nil); s.Name() != "" || s.DefaultPort() != 0 || s.Has(scheme.Path) {
		t.Error("nil has a name, a port or a part")
	}
}

func TestNewRefuses(t *testing.T) {
	for _, c := range []struct {
		name  string
		port  int
		parts scheme.Part
		want  string
	}{
		{"", 0, scheme.Path, "a name is"}, {"1a", 0, scheme.Path, "a name is"}, {"ssh:", 0, scheme.Path, `without ":"`},
		{"HTTP", 0, scheme.Path, "built in"}, {"a", -1, scheme.Path, "not a port"}, {"a", 65536, scheme.Path, "not a port"},
		{"a", 0, 64, "unknown parts"}, {"a", 0, scheme.Content | scheme.Path, "one or the other"},
	} {
		_, err := scheme.New(c.name, c.port, c.parts)
		urltest.ErrorHas(t, err, c.want)
	}
}

func ExampleNew() {
	ssh, err := scheme.New("SSH", 22, scheme.Authority|scheme.Path)
	fmt.Println(ssh.Name(), ssh.DefaultPort(), ssh.Has(scheme.Query), err)
	// Output: ssh 22 false <nil>
}
