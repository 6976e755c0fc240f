package peers

import (
	"encoding/json"
	"flag"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/caarlos0/env/v11"
	"github.com/rs/cors"
	"github.com/spf13/pflag"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
	yaml3 "go.yaml.in/yaml/v3"
	yaml4 "go.yaml.in/yaml/v4"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
)

type config struct {
	Allow allowlist.List `json:"allow" yaml:"allow" toml:"allow" env:"ALLOW"`
}

const configured = "/**, **.example.com, mailto:, !ads.example.com"

type decoder func(data []byte, into any) error

func decodes(t *testing.T, decode decoder, good []string, bad map[string]string) {
	t.Helper()
	for _, data := range good {
		var c config
		if err := decode([]byte(data), &c); err != nil || c.Allow.String() != configured {
			t.Errorf("%s: got %q, %v", data, c.Allow, err)
		}
	}
	for data, want := range bad {
		c := config{allowlist.MustNew("old.example")}
		if err := decode([]byte(data), &c); err == nil || !strings.Contains(err.Error(), want) || c.Allow.String() != "old.example" {
			t.Errorf("%s: got %q, %v; want an error with %q", data, c.Allow, err, want)
		}
	}
}

func written(t *testing.T, marshal func(any) ([]byte, error)) string {
	data, err := marshal(config{allowlist.MustNew(strings.Split(configured, ",")...)})
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

const array = `["/**", "**.example.com", "mailto:", "!ads.example.com"]`

func TestJSONAndTOML(t *testing.T) {
	decodes(t, json.Unmarshal, []string{`{"allow": ` + array + `}`, written(t, json.Marshal)}, map[string]string{`{"allow": [null]}`: "empty"})
	decodes(t, toml.Unmarshal, []string{`allow = ` + array, `allow = "` + configured + `"`, written(t, toml.Marshal)},
		map[string]string{`allow = [""]`: "empty", `allow = [1]`: "not a string", `allow = true`: "not a list"})
}

func TestYAML(t *testing.T) {
	for _, decode := range []decoder{yaml3.Unmarshal, yaml4.Unmarshal, func(data []byte, into any) error { return yaml4.Load(data, into) }} {
		decodes(t, decode, []string{
			"allow: " + array, "allow: " + configured, written(t, yaml3.Marshal), written(t, yaml4.Marshal),
			"allow:\n- /**\n- '**.example.com'\n- !!str 'mailto:'\n- '!ads.example.com'", "allow: |\n  /** **.example.com\n  mailto:\n  !ads.example.com\n",
		}, map[string]string{
			"allow:\n- example.com\n- !ads.example.com":       "in quotes",
			"allow:\n- !ads.example.com\n- example.com":       "in quotes",
			"allow:\n- !/admin":                               "in quotes",
			"allow: [a.example, !ads.example.com, b.example]": "in quotes",
			"allow:\n- !ads.example.com b.example":            "in quotes",
			"allow: !ads.example.com":                         "in quotes",
			"allow: !ads.example.com, https://**":             "tag",
			"allow: !ads.example.com\n  - https://**":         "in quotes",
			"allow:\n- mailto:":                               "in quotes",
			"allow:\n- example.com\n-":                        "empty",
		})
	}
}

func TestEnvironmentAndFlags(t *testing.T) {
	decodes(t, func(data []byte, into any) error {
		return env.ParseWithOptions(into, env.Options{Environment: map[string]string{"ALLOW": string(data)}})
	}, []string{configured}, map[string]string{"*": "any host"})
	decodes(t, func(data []byte, into any) error {
		flags := flag.NewFlagSet("", flag.ContinueOnError)
		flags.SetOutput(io.Discard)
		flags.Var(&into.(*config).Allow, "allow", "")
		return flags.Parse(strings.Fields(string(data)))
	}, []string{"-allow /**,**.example.com -allow=mailto:,!ads.example.com"}, map[string]string{"-allow *": "any host"})
	decodes(t, func(data []byte, into any) error {
		flags := pflag.NewFlagSet("", pflag.ContinueOnError)
		flags.SetOutput(io.Discard)
		if flags.VarP(&into.(*config).Allow, "allow", "a", ""); !strings.Contains(flags.FlagUsages(), "--allow entries") {
			t.Errorf("the help is %s", flags.FlagUsages())
		}
		return flags.Parse(strings.Fields(string(data)))
	}, []string{"--allow /**,**.example.com -a mailto:,!ads.example.com"}, map[string]string{"--allow *": "any host"})
}

func TestCORS(t *testing.T) {
	origins := allowlist.MustNew("*.example.com", "http://localhost:*")
	handler := cors.New(cors.Options{AllowOriginFunc: origins.AllowOrigin}).Handler(http.NotFoundHandler())
	for origin, want := range map[string]bool{
		"https://app.example.com": true, "http://localhost:5173": true, "null": false, "http://app.example.com": false, "https://app.example.com.other.example": false,
	} {
		w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil)
		r.Header.Set("Origin", origin)
		if handler.ServeHTTP(w, r); (w.Header().Get("Access-Control-Allow-Origin") == origin) != want {
			t.Errorf("%s: got %v", origin, w.Header())
		}
	}
}

// linkChecker is the recipe of docs/links.md.
type linkChecker struct{ guard.Links }

func (c linkChecker) check(destination []byte) []byte {
	// goldmark resolves Markdown's escapes and entities as it renders, so check what it will write, and keep it from doing so twice.
	safe, err := c.Check(string(util.URLEscape(destination, true)))
	if err != nil {
		return []byte("about:invalid")
	}
	return util.EscapeHTML([]byte(safe))
}

func (c linkChecker) Transform(document *ast.Document, reader text.Reader, _ parser.Context) {
	var refused []*ast.AutoLink
	_ = ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		switch n := node.(type) {
		case *ast.Link:
			n.Destination = c.check(n.Destination)
		case *ast.Image:
			n.Destination = c.check(n.Destination)
		case *ast.AutoLink:
			target := string(n.URL(reader.Source()))
			if n.AutoLinkType == ast.AutoLinkEmail {
				target = "mailto:" + target
			}
			if _, err := c.Check(target); err != nil {
				refused = append(refused, n)
			}
		}
		return ast.WalkContinue, nil
	})
	for _, n := range refused {
		n.Parent().ReplaceChild(n.Parent(), n, ast.NewString(n.Label(reader.Source())))
	}
}

func TestGoldmark(t *testing.T) {
	links := linkChecker{guard.Links{Allow: allowlist.MustNew(strings.Split(configured, ",")...)}}
	markdown := goldmark.New(goldmark.WithParserOptions(parser.WithASTTransformers(util.Prioritized(links, 0))))
	for source, want := range map[string]string{
		"[a](../guide/a.html#top)": `<a href="../guide/a.html#top">`, "![a](img/é.png)": `src="img/%C3%A9.png"`, "[a](HTTPS://example.com?a&amp;amp;b)": `href="https://example.com/?a&amp;amp;b"`,
		"[a](https://ads.example.com/)": `href="about:invalid"`, "[a](&#47;&#47;other.example)": `href="about:invalid"`, "[a](java&#115;cript:a)": `href="about:invalid"`,
		"[a](/&sol;other.example/)": `href="about:invalid"`, "[a](javascript&colon;a)": `href="about:invalid"`,
		"<https://other.example/>": "<p>https://other.example/</p>", "<ann@example.com>": `href="mailto:ann@example.com"`,
	} {
		var page strings.Builder
		if err := markdown.Convert([]byte(source), &page); err != nil || !strings.Contains(page.String(), want) {
			t.Errorf("%s: got %s, %v", source, &page, err)
		}
	}
}
