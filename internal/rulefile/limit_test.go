package rulefile_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
	"github.com/urlclassifier/urlclassifier/rules/camo"
	"github.com/urlclassifier/urlclassifier/rules/category"
	"github.com/urlclassifier/urlclassifier/rules/haketilo"
	"github.com/urlclassifier/urlclassifier/rules/wildcard"
)

// A stream hides the size of its reader.
type stream struct{ io.Reader }

func errorOf[T any](parse func(io.Reader) (T, error)) func(io.Reader) error {
	return func(r io.Reader) error {
		_, err := parse(r)
		return err
	}
}

func parseBlockList(r io.Reader) (*blocklist.List, error) {
	return blocklist.Parse(blocklist.Source{Reader: r})
}

// parseFolder reads a folder whose file is a named pipe, if r is a stream.
func parseFolder(r io.Reader) (*category.Table, error) {
	file := &fstest.MapFile{}
	if _, isStream := r.(stream); isStream {
		file.Mode = fs.ModeNamedPipe
	}
	var err error
	if file.Data, err = io.ReadAll(r); err != nil {
		return nil, err
	}
	return category.ParseFS(fstest.MapFS{"c/domains": file})
}

func TestEveryFormatLimitsAStreamAndNotAFile(t *testing.T) {
	rulefile.LowerLimits(t)
	const names, others = "over 40 names", "over 35 rules that are more than a name"
	block, allow, filter := errorOf(parseBlockList), errorOf(allowlist.Parse), errorOf(camo.Parse)
	table, folder := errorOf(category.Parse), errorOf(parseFolder)
	for _, row := range []struct {
		name  string
		parse func(io.Reader) error
		line  string // with N for its number
		fit   int    // how many such lines load
		want  string
	}{
		{"block list names", block, "aN.example", rulefile.FewNames, names},
		{"block list hosts", block, "0.0.0.0 aN.example bN.example", rulefile.FewNames / 2, names},
		{"block list dnsmasq", block, "local=/aN.example/", rulefile.FewNames, names},
		{"block list Adblock names", block, "||aN.example^", rulefile.FewNames, names},
		{"block list Unicode", block, "büN.example", rulefile.FewOthers, others},
		{"block list patterns", block, "||aN*.example^", rulefile.FewOthers, others},
		{"block list paths", block, "a.example/N", rulefile.FewOthers, others},
		{"block list $badfilter", block, "||aN.example^$badfilter", rulefile.FewOthers, others},
		{"block list skipped lines", block, "a.example\n/N/", rulefile.FewOthers, others},
		{"block list damaged names", block, "0.0.0.0 a.example 1 2 3 4", rulefile.FewOthers / 5, others},
		{"block list comments", block, "# N", rulefile.FewLines, "over 100 lines"},
		{"long comments", block, "#" + strings.Repeat("a", 1<<15-2), 64, "over 2 MiB,"},
		{"long paths", filter, "deny||a.example||/" + strings.Repeat("a", 1<<16-18), 16, "over 1 MiB of rules"},
		{"many segments", block, "a.example" + strings.Repeat("/$", 49) + "/", 10, "over 1000 punctuation marks"},

		{"allow list names", allow, "aN.example, !bN.example:8443", rulefile.FewNames / 2, names},
		{"allow list paths", allow, "a.example/N", rulefile.FewOthers, others},
		{"allow list globs", allow, "aN-*.a.example", rulefile.FewOthers, others},
		{"allow list globs with paths", allow, "aN-*.a.example/a", rulefile.FewOthers / 2, others},
		{"allow list addresses", allow, "192.0.2.N", rulefile.FewOthers, others},
		{"allow list apps", allow, "appN://a", rulefile.FewOthers, others},
		{"allow list bad entries", errorOf(allowlist.Syntax{OnBadEntry: func(string, error) {}}.Parse), "a..N", rulefile.FewOthers, others},

		{"go-camo names", filter, "deny|s|aN.example||", rulefile.FewNames, names},
		{"go-camo paths", filter, "deny|s|a.example||/N", rulefile.FewOthers, others},
		{"Haketilo", errorOf(haketilo.Parse), "https://aN.example", rulefile.FewOthers, others},
		{"redirects", errorOf(wildcard.ParseRedirects), "https://aN.example/ /", rulefile.FewOthers, others},

		{"category names", table, "aN.example,c", rulefile.FewNames, names},
		{"category paths", table, "a.example/N,c", rulefile.FewOthers - 1, others},
		{"categories", table, "a.example,cN", rulefile.FewOthers, others},
		{"category rules", errorOf(category.ParseRules), "N,c,block", rulefile.FewOthers, others},
		{"folder names", folder, "aN.example", rulefile.FewNames, names},
		{"folder skipped lines", folder, "a.example\na N", rulefile.FewOthers, others},
	} {
		t.Run(row.name, func(t *testing.T) {
			lines := func(n int) io.Reader {
				var file strings.Builder
				for i := range n {
					fmt.Fprintln(&file, strings.ReplaceAll(row.line, "N", fmt.Sprint(i)))
				}
				return strings.NewReader(file.String())
			}
			if err := row.parse(stream{lines(row.fit)}); err != nil {
				t.Errorf("a stream of %d lines: %v", row.fit, err)
			}
			testkit.ErrorHas(t, row.parse(stream{lines(row.fit + 1)}), row.want, "save it to a file")
			if err := row.parse(lines(row.fit + 1)); err != nil {
				t.Errorf("a file of %d lines: %v", row.fit+1, err)
			}
		})
	}
}

type failingStat struct{ io.Reader }

func (failingStat) Stat() (fs.FileInfo, error) { return nil, errors.ErrUnsupported }

func TestWhichReadersAreStreams(t *testing.T) {
	rulefile.LowerLimits(t)
	text := strings.Repeat("\n", rulefile.FewLines+1)
	name := filepath.Join(t.TempDir(), "rules")
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	pipe, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer pipe.Close()
	io.WriteString(writer, text)
	writer.Close()
	for _, row := range []struct {
		name     string
		reader   io.Reader
		isStream bool
	}{
		{"a regular file", file, false},
		{"a pipe", pipe, true},
		{"a file with no information", failingStat{strings.NewReader(text)}, true},
		{"a tee of a string", rulefile.Tee(strings.NewReader(text), io.Discard), false},
		{"a tee of a stream", rulefile.Tee(stream{strings.NewReader(text)}, io.Discard), true},
	} {
		t.Run(row.name, func(t *testing.T) {
			if _, err := rules(row.reader); (err != nil) != row.isStream {
				t.Errorf("got %v; want an error: %v", err, row.isStream)
			}
		})
	}
}

func TestAFileThatGrowsStopsAtOneGiB(t *testing.T) {
	if err := rulefile.CountLineAfter(1<<30-1, rulefile.Line{Text: "a", Unended: true}); err != nil {
		t.Errorf("exactly 1 GiB: %v", err)
	}
	testkit.ErrorHas(t, rulefile.CountLineAfter(1<<30-1, rulefile.Line{Text: "a"}), "over 1 GiB")
}

func TestReadingStopsOnceTheErrorIsFull(t *testing.T) {
	got, _ := rules(strings.NewReader(strings.Repeat("bad\n", 30)))
	if n := strings.Count(got, "bad"); n != 21 {
		t.Errorf("%d lines were read, want the 20 that are listed and one more", n)
	}
}
