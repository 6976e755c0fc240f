package checked_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/checked"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

const (
	raw       = " HTTPS://hooks.example/x/../a\n"
	canonical = "https://hooks.example/a"
	earlier   = "https://hooks.example/earlier"
	refused   = "https://other.example/"
)

var errCareless = errors.New("refused")

// careless returns its input beside an error.
type careless struct{}

func (careless) Check(text string) (string, error) { return text, errCareless }

// uncomparable is a rule that == cannot compare.
type uncomparable []string

func (uncomparable) Check(text string) (string, error) { return webhooks.Check(text) }

// byPointer reads its receiver, which would panic if it were nil.
type byPointer struct{ prefix string }

func (r *byPointer) Check(text string) (string, error) { return webhooks.Check(r.prefix + text) }

func TestParseKeepsOnlyWhatTheRuleAllows(t *testing.T) {
	u, err := checked.Parse[Webhook](raw)
	if u.String() != canonical || u.IsZero() || err != nil {
		t.Errorf("got %q, %v, want %q", u, err, canonical)
	}
	for _, text := range []string{canonical, ""} {
		u, err := checked.Parse[careless](text)
		if !u.IsZero() || !errors.Is(err, errCareless) {
			t.Errorf("%q: got %q, %v, want the zero URL and the rule's error", text, u, err)
		}
	}
}

func TestMustParsePanicsWithTheRefusal(t *testing.T) {
	defer func() {
		err, _ := recover().(error)
		if !errors.Is(err, urlclassifier.ErrNotAMatch) {
			t.Errorf("got the panic %v, want the refusal", err)
		}
	}()
	checked.MustParse[Webhook](refused)
}

func TestURLsAreComparableEvenIfTheirRuleIsNot(t *testing.T) {
	seen := map[checked.URL[uncomparable]]bool{checked.MustParse[uncomparable](raw): true}
	if !seen[checked.MustParse[uncomparable](canonical)] || seen[checked.MustParse[uncomparable](earlier)] {
		t.Errorf("%v is not keyed by the checked text", seen)
	}
}

// parsed returns the text of the URL from Parse, so that one table can hold several rules.
func parsed[R checked.Rule](text string) (string, error) {
	u, err := checked.Parse[R](text)
	return u.String(), err
}

func TestRulesWhoseZeroValueIsNil(t *testing.T) {
	for _, c := range []struct {
		name            string
		parse           func(string) (string, error)
		want, wantError string
	}{
		{"a pointer to a rule", parsed[*Webhook], canonical, ""},
		{"a pointer receiver", parsed[*byPointer], canonical, ""},
		{"an interface", parsed[checked.Rule], "", "checked.Rule is an interface"},
		{"a policy", parsed[*urlclassifier.Policy], "", "no-classifier"},
		{"a pointer to a list", parsed[*allowlist.List], "", "NOT_A_MATCH"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, err := c.parse(raw)
			if got != c.want || (err == nil) != (c.wantError == "") {
				t.Fatalf("got %q, %v, want %q", got, err, c.want)
			}
			if err != nil {
				testkit.ErrorHas(t, err, c.wantError)
			}
		})
	}
}

func TestEachWayToReplaceAURL(t *testing.T) {
	type target = *checked.URL[Webhook]
	scan := func(src any) func(target) error { return func(u target) error { return u.Scan(src) } }
	text := func(s string) func(target) error { return func(u target) error { return u.UnmarshalText([]byte(s)) } }
	decode := func(s string) func(target) error { return func(u target) error { return json.Unmarshal([]byte(s), u) } }
	for _, c := range []struct {
		name            string
		replace         func(target) error
		want, wantError string
	}{
		{"text", text(raw), canonical, ""},
		{"empty text", text(""), "", ""},
		{"blank text", text(" "), "", "relative-url"},
		{"refused text", text(refused), "", "host-not-allowed"},
		{"string column", scan(raw), canonical, ""},
		{"bytes column", scan([]byte(raw)), canonical, ""},
		{"empty column", scan(""), "", ""},
		{"nil bytes", scan([]byte(nil)), "", ""},
		{"NULL", scan(nil), "", ""},
		{"refused string column", scan(refused), "", "host-not-allowed"},
		{"refused bytes column", scan([]byte(refused)), "", "host-not-allowed"},
		{"number column", scan(int64(7)), "", "a column of type int64"},
		{"JSON null", decode("null"), earlier, ""},
		{"JSON object", decode(`{"text": "javascript:1"}`), earlier, "cannot unmarshal object"},
	} {
		t.Run(c.name, func(t *testing.T) {
			u := checked.MustParse[Webhook](earlier)
			err := c.replace(&u)
			if u.String() != c.want || (err == nil) != (c.wantError == "") {
				t.Fatalf("got %q, %v, want %q", u, err, c.want)
			}
			if err != nil {
				testkit.ErrorHas(t, err, c.wantError)
			}
		})
	}
}

// A driver reuses its buffer for the next row.
func TestScanCopiesItsBytes(t *testing.T) {
	var u checked.URL[Webhook]
	buffer := []byte(canonical)
	err := u.Scan(buffer)
	copy(buffer, strings.Repeat("x", len(buffer)))
	if u.String() != canonical || err != nil {
		t.Errorf("got %q, %v, want %q", u, err, canonical)
	}
}

func TestValue(t *testing.T) {
	if got, err := checked.MustParse[Webhook](raw).Value(); got != canonical || err != nil {
		t.Errorf("got %#v, %v, want %q", got, err, canonical)
	}
	if got, err := (checked.URL[Webhook]{}).Value(); got != nil || err != nil {
		t.Errorf("the zero URL gives %#v, %v, want nil", got, err)
	}
}
