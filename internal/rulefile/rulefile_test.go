package rulefile_test

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func rules(r io.Reader) (got string, err error) {
	err = rulefile.ReadRules(r, "test", new(rulefile.Quota), func(number int, text string) error {
		if got += fmt.Sprintf("%d:%s ", number, text); text == "bad" {
			return errors.New("is bad")
		}
		return nil
	})
	return got, err
}

func TestResavedFilesReadAlike(t *testing.T) {
	for form, file := range testkit.Resaved("a é\n\n# note\n😀\n") {
		for _, r := range []io.Reader{strings.NewReader(file), iotest.OneByteReader(strings.NewReader(file)), iotest.DataErrReader(strings.NewReader(file))} {
			if got, err := rules(r); got != "1:a é 4:😀 " || err != nil {
				t.Errorf("%s: got %q, %v", form, got, err)
			}
		}
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return copy(p, strings.Repeat("a", len(p))), nil }

type huge struct{ endless }

func (huge) Len() int { return 1<<30 + 1 }

func TestUnreadableFiles(t *testing.T) {
	for want, r := range map[string]io.Reader{
		"line 2: the text is not UTF-8":   strings.NewReader("a\nb\xfccher\n"),
		"line 1: the line holds NUL":      strings.NewReader("a\x00\n\x00"),
		"line 1: the line holds U+FFFD":   strings.NewReader("\xff\xfe\x00\xd8a\x00"),
		"UTF-32":                          strings.NewReader("\xff\xfe\x00\x00a\x00\x00\x00"),
		"line 2: the line is over 64 KiB": io.MultiReader(strings.NewReader("a\n"), endless{}),
		"over 1 GiB":                      huge{},
		"test: timeout":                   io.MultiReader(strings.NewReader("a\nb"), iotest.ErrReader(iotest.ErrTimeout)),
		"the reader is nil":               nil,
		"line 20: is bad\ntest: and more": strings.NewReader(strings.Repeat("bad\n", 30)),
	} {
		_, err := rules(r)
		testkit.ErrorHas(t, err, want)
	}
}

func TestAScannerGoesOnAfterALongLine(t *testing.T) {
	s := rulefile.NewScanner(strings.NewReader("abc\n"+strings.Repeat("x", 200_000)+"\r\nabcd\nb"), 3)
	var got []string
	for s.Scan() {
		got = append(got, fmt.Sprintf("%d %.3s %v", s.Line().Number, s.Line().Text, s.Line().TooLong))
	}
	if want := []string{"1 abc false", "2 xxx true", "3 abc true", "4 b false"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func csv(file string) (got string, err error) {
	layout := rulefile.Layout{
		Columns: []rulefile.Column{{Names: []string{"id"}}, {Names: []string{"name"}}, {Names: []string{"groups"}, Optional: true}},
		IsRule:  func(cell string) bool { _, err := strconv.Atoi(cell); return err == nil },
	}
	err = rulefile.ReadCSV(strings.NewReader(file), "test", layout, new(rulefile.Quota), func(_ int, cells []string) error {
		got += strings.Join(cells, "|") + " "
		return nil
	})
	return got, err
}

func TestCSVForms(t *testing.T) {
	for _, file := range []string{
		"1,a b,\"x,y\"\n2,c\n",
		"1;a b;x,y\n2;c;\n",
		"1\ta b\tx,y\t\n\t\t\n2\tc\n",
		" \"1\" ,\u00a0a b , \"x,y\"\n,,\n# a note, with \"a quote\n\"2\",\"c\",\"\"\n",
		"sep=|\n1|a b|x,y\n2|c\n",
		"\"sep=;\"\nID;Name;Groups\n1;a b;x,y\n2;c\n",
		"The \"best\" rules, of 2026\n;;\nid;name;groups\n1;a b;x,y\nid;name;groups\n2;c\n",
		"note,GROUPS,name,id\n\"two\n\n# lines, \"\"quoted\"\"\",\"x,y\",a b,1\n,,c,2\n",
		"\tid\tname\tgroups\n\t1\ta b\tx,y\n\t2\tc\n",
		"#,id,name,groups\n7,1,a b,\"x,y\"\n8,2,c\n",
		strings.Repeat("# a long preamble\n", 100) + "id;name;groups\n1;a b;x,y\n2;c\n",
		"\"a title with an open quote\nid,name,groups\n1,a b,\"x,y\"\n2,c\n",
		"# id,name\n1;a b;x,y\n2;c\n",
	} {
		if got, err := csv(file); got != "1|a b|x,y 2|c| " || err != nil {
			t.Errorf("%.80q: got %q, %v", file, got, err)
		}
	}
}

func TestNoCSVRuleIsDroppedSilently(t *testing.T) {
	for file, want := range map[string]string{
		"1,a\nid,name\n":              "line 1: this rule is above the header",
		"a,1\nname,id\n":              "line 1: this rule is above the header",
		"a,1\n":                       "line 1: the columns seem to be in another order",
		"1,a,x,y\n":                   "line 1: the row has 4 cells",
		"1,a\n2\n":                    "line 2: the name is missing",
		"1,\"a\n2,b\n":                "line 1: a quote is not closed",
		"1,\"a\n2,b\"\n":              "line 1: the name runs over several lines",
		"1,\"a\"b\n":                  "line 1: text follows a closing quote",
		"id,name,grups\n1,a,x\n":      `line 1: the column "grups" is not known`,
		"id,name,user group\n":        `the column "user group" is not known`,
		"id,name,Name\n":              "rename one",
		"note,id,name\n#1 best,1,a\n": "line 2:",
	} {
		_, err := csv(file)
		testkit.ErrorHas(t, err, want)
	}
}
