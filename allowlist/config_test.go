package allowlist_test

import (
	"encoding/json"
	"flag"
	"io"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestJSON(t *testing.T) {
	const old = "old.example"
	for data, want := range map[string]string{
		`"a.example, !b.example"`: "a.example, !b.example", `["a.example", " /** "]`: "a.example, /**", `""`: "", `[]`: "", `null`: old,
		`["a.example", ""]`: "entry 2: ", `[null]`: "entry 1: ", `[1]`: "not a string", `["a.example,b.example"]`: "by itself", `{}`: "not a list", `"*"`: "any host",
		`{"deny": ["b.example", "!/a"], "allow": "a.example"}`: "a.example, !b.example, !/a", `{"allow": ["a.example"], "deny": []}`: "a.example",
		`{"deny": "10.0.0.0/8;192.168.0.0/16 0.0.0.0"}`: "!10.0.0.0/8, !192.168.0.0/16, !0.0.0.0", `{"deny": ["b.example", ""]}`: "deny entry 2: ",
		`{"allow": "a.example !b.example"}`: `allow entry 2: `, `{"Deny": []}`: "not known", `{"deny": null}`: "is empty", `{"allow": 1}`: "not a list",
		`{"deny": ["a.example"], "deny": ["b.example"]}`: "appears twice",
	} {
		t.Run(data, func(t *testing.T) {
			l := list(old)
			err := json.Unmarshal([]byte(data), &l)
			ok := l.String() == want
			if err != nil {
				ok = strings.Contains(err.Error(), want) && l.String() == old
			}
			if !ok {
				t.Errorf("%s: got %q and the error %v, want %q", data, l, err, want)
			}
		})
	}
}

func TestEachUseOfAFlagAddsEntries(t *testing.T) {
	var l allowlist.List
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.Var(&l, "allow", "")
	err := flags.Parse([]string{"-allow", "a.example,/**", "-allow=!/admin", "-allow", "b.example *"})
	if testkit.ErrorHas(t, err, `"*"`); l.String() != "a.example, /**, !/admin" {
		t.Errorf("got %v", l)
	}
	if (*allowlist.List)(nil).Set("/") == nil || (*allowlist.List)(nil).UnmarshalText(nil) == nil {
		t.Error("a nil *List takes entries")
	}
}
