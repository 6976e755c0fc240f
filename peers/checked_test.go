package peers

import (
	"bytes"
	"database/sql"
	"encoding/json"
	"errors"
	"flag"
	"html/template"
	"io"
	"log/slog"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/gin-gonic/gin/binding"
	"github.com/go-playground/validator/v10"
	yaml3 "go.yaml.in/yaml/v3"
	_ "modernc.org/sqlite"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/checked"
)

const (
	rawHook       = "HTTPS://hooks.example/x/../a?b=1&c=2"
	canonicalHook = "https://hooks.example/a?b=1&c=2"
	refusedHook   = "https://other.example/"
)

type hookRule struct{}

func (hookRule) Check(text string) (string, error) {
	return allowlist.MustNew("hooks.example").Check(text)
}

type stricterRule struct{}

func (stricterRule) Check(text string) (string, error) {
	return allowlist.MustNew("hooks.example/new/**").Check(text)
}

// anyTextRule lets hostile text through, so that a test can see what a template does with it.
type anyTextRule struct{}

func (anyTextRule) Check(text string) (string, error) { return text, nil }

type hookURL = checked.URL[hookRule]

type hookSettings struct {
	Target hookURL `json:"target" yaml:"target" toml:"target" validate:"required" binding:"required"`
}

func TestACheckedURLInEachFormat(t *testing.T) {
	for _, format := range []struct {
		name, document string
		encode         func(any) ([]byte, error)
		decode         decoder
	}{
		{"JSON", `{"target": "URL"}`, json.Marshal, json.Unmarshal},
		{"YAML", `target: "URL"`, yaml3.Marshal, yaml3.Unmarshal},
		{"TOML", `target = "URL"`, toml.Marshal, toml.Unmarshal},
	} {
		document := func(text string) []byte { return []byte(strings.Replace(format.document, "URL", text, 1)) }
		for text, want := range map[string]string{rawHook: canonicalHook, "": ""} {
			t.Run(format.name+" "+text, func(t *testing.T) {
				var first hookSettings
				if err := format.decode(document(text), &first); err != nil || first.Target.String() != want {
					t.Fatalf("got %q, %v, want %q", first.Target, err, want)
				}
				encoded, err := format.encode(first)
				if err != nil {
					t.Fatal(err)
				}
				second := hookSettings{checked.MustParse[hookRule]("https://hooks.example/earlier")}
				if err := format.decode(encoded, &second); err != nil || second != first {
					t.Errorf("%s: got %q, %v, want %q", encoded, second.Target, err, want)
				}
			})
		}
		t.Run(format.name+" refused", func(t *testing.T) {
			var got hookSettings
			err := format.decode(document(refusedHook), &got)
			if err == nil || !strings.Contains(err.Error(), "host-not-allowed") || !got.Target.IsZero() {
				t.Errorf("got %q, %v, want the zero URL and the refusal", got.Target, err)
			}
		})
	}
}

func TestACheckedURLAsAFlag(t *testing.T) {
	var target hookURL
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.TextVar(&target, "target", checked.MustParse[hookRule]("https://hooks.example/default"), "")
	if target.String() != "https://hooks.example/default" {
		t.Errorf("the default is %q", target)
	}
	err := flags.Parse([]string{"-target", rawHook})
	printed := flags.Lookup("target").Value.String()
	if err != nil || target.String() != canonicalHook || printed != canonicalHook {
		t.Errorf("got %q, printed as %q, and %v, want %q", target, printed, err, canonicalHook)
	}
	if err := flags.Parse([]string{"-target", refusedHook}); err == nil || !target.IsZero() {
		t.Errorf("got %q, %v, want the zero URL and an error", target, err)
	}
}

func TestACheckedURLInSlog(t *testing.T) {
	target := checked.MustParse[hookRule](rawHook)
	var asJSON, asText bytes.Buffer
	slog.New(slog.NewJSONHandler(&asJSON, nil)).Info("saved", "target", target)
	slog.New(slog.NewTextHandler(&asText, nil)).Info("saved", "target", target)

	var logged hookSettings
	if err := json.Unmarshal(asJSON.Bytes(), &logged); err != nil || logged.Target != target {
		t.Errorf("%s: got %q, %v, want %q", &asJSON, logged.Target, err, target)
	}
	if want := `target="` + canonicalHook + `"`; !strings.Contains(asText.String(), want) {
		t.Errorf("got %s, want %s in it", &asText, want)
	}
}

func TestACheckedURLInSQLite(t *testing.T) {
	db, err := sql.Open("sqlite", t.TempDir()+"/hooks.db")
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	if _, err = db.ExecContext(t.Context(), "CREATE TABLE hooks (name TEXT, target)"); err != nil {
		t.Fatal(err)
	}
	target := checked.MustParse[hookRule](rawHook)
	for _, c := range []struct {
		name      string
		stored    any
		wantType  string
		want      hookURL
		wantError bool
	}{
		{"a URL", target, "text", target, false},
		{"the zero URL", hookURL{}, "null", hookURL{}, false},
		{"a nil pointer", (*hookURL)(nil), "null", hookURL{}, false},
		{"the empty text", "", "text", hookURL{}, false},
		{"an unchecked blob", []byte(rawHook), "blob", target, false},
		{"refused text", refusedHook, "text", hookURL{}, true},
		{"a number", 7, "integer", hookURL{}, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			if _, err := db.ExecContext(t.Context(), "INSERT INTO hooks VALUES (?, ?)", c.name, c.stored); err != nil {
				t.Fatal(err)
			}
			var gotType string
			got := checked.MustParse[hookRule]("https://hooks.example/earlier")
			err := db.QueryRowContext(t.Context(), "SELECT typeof(target), target FROM hooks WHERE name = ?", c.name).Scan(&gotType, &got)
			if gotType != c.wantType || got != c.want || (err != nil) != c.wantError {
				t.Errorf("got %s %q, %v, want %s %q", gotType, got, err, c.wantType, c.want)
			}
		})
	}
	t.Run("a stricter rule", func(t *testing.T) {
		if _, err := db.ExecContext(t.Context(), "INSERT INTO hooks VALUES ('old', ?)", target); err != nil {
			t.Fatal(err)
		}
		var got checked.URL[stricterRule]
		err := db.QueryRowContext(t.Context(), "SELECT target FROM hooks WHERE name = 'old'").Scan(&got)
		if !errors.Is(err, urlclassifier.ErrNotAMatch) || !got.IsZero() {
			t.Errorf("got %q, %v, want the zero URL and the refusal", got, err)
		}
	})
}

func TestARequiredCheckedURL(t *testing.T) {
	validate := validator.New(validator.WithRequiredStructEnabled())
	if err := validate.Struct(hookSettings{checked.MustParse[hookRule](rawHook)}); err != nil {
		t.Errorf("a URL gives %v", err)
	}
	failures, _ := errors.AsType[validator.ValidationErrors](validate.Struct(hookSettings{}))
	if len(failures) != 1 || failures[0].Field() != "Target" || failures[0].Tag() != "required" {
		t.Errorf("the zero URL gives %v, want Target to be required", failures)
	}
}

// docs/forms.md warns of these defaults.
func TestValidatorsThatIgnoreRequiredOnAStruct(t *testing.T) {
	if err := validator.New().Struct(hookSettings{}); err != nil {
		t.Errorf("the default validator now gives %v", err)
	}
	if err := binding.Validator.ValidateStruct(hookSettings{}); err != nil {
		t.Errorf("Gin's validator now gives %v", err)
	}
}

func render(t *testing.T, page string, data any) string {
	var b strings.Builder
	if err := template.Must(template.New("").Parse(page)).Execute(&b, data); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestATemplateEscapesACheckedURLAsAString(t *testing.T) {
	const page = `<a href="{{.}}" title="{{.}}">{{.}}</a> <a href="/out?u={{.}}"></a> <script>let u = {{.}}</script>`
	for _, text := range []string{canonicalHook, "javascript:alert(1)", `https://a.example/"'></script><b>`, ""} {
		t.Run(text, func(t *testing.T) {
			got, want := render(t, page, checked.MustParse[anyTextRule](text)), render(t, page, text)
			if got != want {
				t.Errorf("got  %s\nwant %s", got, want)
			}
		})
	}
}

func TestATemplateNeedsIsZero(t *testing.T) {
	got := render(t, `{{if .Target}}a struct{{end}}{{if not .Target.IsZero}}, a URL{{end}}`, hookSettings{})
	if got != "a struct" {
		t.Errorf(`got %q, want "a struct"`, got)
	}
}
