package peers

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/json"
	"flag"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/alecthomas/kong"
	"github.com/caarlos0/env/v11"
	goccy "github.com/goccy/go-yaml"
	"github.com/kelseyhightower/envconfig"
	koanfyaml "github.com/knadh/koanf/parsers/yaml"
	"github.com/knadh/koanf/providers/rawbytes"
	"github.com/knadh/koanf/v2"
	"github.com/spf13/pflag"
	"github.com/spf13/viper"
	"github.com/urfave/cli/v3"
	yaml3 "go.yaml.in/yaml/v3"
	yaml4 "go.yaml.in/yaml/v4"
	_ "modernc.org/sqlite"
	k8s "sigs.k8s.io/yaml"

	"github.com/urlclassifier/urlclassifier/allowlist"
)

// This file tests the tables of docs/configuration.md, row by row.

func viaViper(data []byte, into any) error {
	v := viper.New()
	v.SetConfigType("yaml")
	if err := v.ReadConfig(bytes.NewReader(data)); err != nil {
		return err
	}
	return v.Unmarshal(into)
}

func viaKoanf(data []byte, into any) error {
	k := koanf.New(".")
	if err := k.Load(rawbytes.Provider(data), koanfyaml.Parser()); err != nil {
		return err
	}
	return k.Unmarshal("", into)
}

var yamlDecoders = map[string]struct {
	decode   decoder
	seesTags bool
}{
	"yaml/v3": {yaml3.Unmarshal, true}, "yaml/v4": {yaml4.Unmarshal, true},
	"k8s":   {func(data []byte, into any) error { return k8s.Unmarshal(data, into) }, false},
	"goccy": {goccy.Unmarshal, false}, "viper": {viaViper, false}, "koanf": {viaKoanf, false},
}

func TestEachYAMLDecoderTakesEachForm(t *testing.T) {
	for name, d := range yamlDecoders {
		t.Run(name, func(t *testing.T) {
			decodes(t, d.decode, []string{
				`allow: "` + configured + `"`, "allow: " + array,
				"allow:\n  allow: ['/**', '**.example.com', 'mailto:']\n  deny: [ads.example.com]",
				"allow:\n  deny: '!ads.example.com'\n  allow: '/**, **.example.com, mailto:'",
			}, map[string]string{
				"allow:\n  allow: [a.example]\n  block: [b.example]":   `"block" is not known`,
				"allow:\n  allow: ['!a.example']":                      `under "allow"`,
				"allow:\n  allow: [a.example]\n  deny: [1]":            "deny entry 1: ",
				"allow:\n  allow: [a.example]\n  deny: !b.example\n":   "tag",
				"allow:\n  allow: [a.example]\n  deny: {a: b.example}": "not a list",
			})
		})
	}
}

func TestWhichDecodersDropAnUnquotedDenyEntry(t *testing.T) {
	for name, d := range yamlDecoders {
		lost := false
		for _, data := range []string{
			"allow: [\"https://**\", !10.0.0.0/8 a.example]", "allow: [\"https://**\", !10.0.0.0/8, a.example]", "allow: !10.0.0.0/8 https://**",
			"allow:\n- https://**\n- !10.0.0.0/8\n- a.example\n", "allow:\n  allow: https://**\n  deny: [!10.0.0.0/8, a.example]",
		} {
			var c config
			err := d.decode([]byte(data), &c)
			lost = lost || err == nil && !strings.Contains(c.Allow.String(), "!10.0.0.0/8")
		}
		if lost == d.seesTags {
			t.Errorf("%s: loses a deny entry: %v", name, lost)
		}
	}
}

func TestTheMapInJSONAndTOML(t *testing.T) {
	decodes(t, json.Unmarshal, []string{`{"allow": {"allow": "/** **.example.com mailto:", "deny": ["ads.example.com"]}}`}, nil)
	decodes(t, toml.Unmarshal, []string{"[allow]\nallow = '/** **.example.com mailto:'\ndeny = ['ads.example.com']"}, map[string]string{"[allow]\ndenied = []": "not known"})
}

func TestDefaultsAndRepeatedFlags(t *testing.T) {
	const added, lastWins, replaced = "old.example, a.example, !b.example", "!b.example", "a.example, !b.example"
	args := []string{"--allow", "a.example", "--allow", "!b.example"}
	t.Setenv("ALLOW", "a.example, !b.example")
	urfave := func(f cli.Flag) error {
		return (&cli.Command{Flags: []cli.Flag{f}, Action: func(context.Context, *cli.Command) error { return nil }}).Run(t.Context(), append([]string{"server"}, args...))
	}
	for name, c := range map[string]struct {
		want string
		read func(*config) error
	}{
		"flag.Var": {added, func(c *config) error {
			flags := flag.NewFlagSet("", flag.ContinueOnError)
			flags.Var(&c.Allow, "allow", "")
			return flags.Parse(args)
		}},
		"pflag.Var": {added, func(c *config) error {
			flags := pflag.NewFlagSet("", pflag.ContinueOnError)
			flags.Var(&c.Allow, "allow", "")
			return flags.Parse(args)
		}},
		"GenericFlag": {added, func(c *config) error { return urfave(&cli.GenericFlag{Name: "allow", Value: &c.Allow}) }},
		"flag.TextVar": {lastWins, func(c *config) error {
			flags := flag.NewFlagSet("", flag.ContinueOnError)
			flags.TextVar(&c.Allow, "allow", c.Allow, "")
			return flags.Parse(args)
		}},
		"TextFlag": {lastWins, func(c *config) error { return urfave(&cli.TextFlag{Name: "allow", Value: &c.Allow}) }},
		"kong": {lastWins, func(c *config) error {
			_, err := kong.Must(c).Parse(args)
			return err
		}},
		"envconfig":    {added, func(c *config) error { return envconfig.Process("", c) }},
		"caarlos0/env": {replaced, func(c *config) error { return env.Parse(c) }},
		"viper": {replaced, func(c *config) error {
			v := viper.New()
			v.SetDefault("allow", c.Allow)
			v.AutomaticEnv()
			return v.Unmarshal(c)
		}},
	} {
		cfg := config{allowlist.MustNew("old.example")}
		if err := c.read(&cfg); err != nil || cfg.Allow.String() != c.want {
			t.Errorf("%s: got %q, %v; want %q", name, cfg.Allow, err, c.want)
		}
	}
}

func TestSQL(t *testing.T) {
	db, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	for query, want := range map[string]string{"SELECT ?1": configured, "SELECT CAST(?1 AS BLOB)": configured, "SELECT NULLIF(?1, ?1)": "", "SELECT ?1 || ' *'": "any host", "SELECT length(?1)": "as text"} {
		l := allowlist.MustNew("old.example")
		err := db.QueryRow(query, allowlist.MustNew(strings.Split(configured, ",")...)).Scan(&l)
		if err == nil && l.String() != want || err != nil && (!strings.Contains(err.Error(), want) || l.String() != "old.example") {
			t.Errorf("%s: got %q, %v", query, l, err)
		}
	}
}
