package category_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/category"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func categoriesOf(table *category.Table, url string) string {
	names, _ := table.Categories(urlvalue.Parse(url))
	return strings.Join(names, " ")
}

func TestAQueryOrAFragmentNamesOnePage(t *testing.T) {
	lines := []string{
		"a.example,Site", "a.example/forum.php?f=970,Games", "a.example/forum.php?f=9&sort=new+first,Chat", "b.example?x,Root", "a.example/#games/,Games",
		"www.a.example/index.php?/forum/9-games/,Games",
	}
	for i := range 50 { // so that they share an index
		lines = append(lines, fmt.Sprintf("c.example/f?n=%d,N%[1]d", i))
	}
	tab := table(t, lines...)
	for url, want := range map[string]string{
		"a.example/forum.php?f=970": "Games Site", "x.a.example/forum.php/?s=1&%66=97%30#top": "Games Site", "a.example/forum.php?f=9700": "Site", "a.example/forum.php": "Site",
		"a.example/forum.php/x?f=970": "Site", "a.example/forum.php?sort=new%20first&f=9": "Chat Site", "a.example/forum.php?f=9": "Site",
		"b.example/?x=": "Root", "b.example/a?x": "", "a.example/#games/chess": "Games Site", "a.example/#game": "Site", "a.example/x#games/": "Site",
		"www.a.example/index.php?/forum/9-games/": "Games", "www.a.example/index.php": "Site", "c.example/f?n=42": "N42",
	} {
		if got := categoriesOf(tab, "https://"+url); got != want {
			t.Errorf("%s: got %q, want %q", url, got, want)
		}
	}
	testkit.Explains(t, tab, "https://b.example/?x", "", "line 4: b.example/?x")
	if e := engine(t, tab, category.Allow, "1,Games,block").Decide(urlvalue.Parse("https://a.example//forum.php;x?f=970")); e.Class != verdict.NotAMatch {
		t.Errorf("got %+v", e)
	}
	for file, want := range map[string]string{
		"a.example/f?n=1,A\na.example/f?n=2,A\na.example/f,B": "", "a.example/f?n=1,A\na.example/f?n=1,A": "line 2: a.example/f?n=1 is a duplicate",
		"a.example/f,A\na.example/f?n=1,A": "line 2: a.example/f?n=1 is redundant", "a.example,A\na.example/?n=1,B\nx.a.example,A": "line 3: x.a.example in \"A\" hides",
	} {
		if got := table(t, file).Lint(); len(got) != min(len(want), 1) || !strings.Contains(fmt.Sprint(got), want) {
			t.Errorf("%q: got %v", file, got)
		}
	}
}

func TestCategoryCodeIsTheCategory(t *testing.T) {
	for file, want := range map[string]string{
		"url,category_code,category_description,date_added\nhttps://a.example/,NEWS,News Media,2014-04-15": "NEWS",
		"category_code,category,url\nNEWS,Media,a.example":                                                 "Media",
	} {
		if got := categoriesOf(table(t, file), "https://a.example/"); got != want {
			t.Errorf("%q: got %q", file, got)
		}
	}
}

func folders(files map[string]string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, text := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
		if target, isLink := strings.CutPrefix(text, "-> "); isLink {
			fsys[name] = &fstest.MapFile{Data: []byte(target), Mode: fs.ModeSymlink}
		}
	}
	return fsys
}

func TestParseFS(t *testing.T) {
	tab, err := category.ParseFS(folders(map[string]string{
		"README": "x y", ".git/domains": "x y", "empty/domains": "", "publicite/domains": "\ufeff# ads\r\nads.example\r\n", "publicite/usage": "black", "publicite/expressions": "\n",
		"ads": "-> publicite", "adverts": "-> ads", "gone": "-> nowhere", "games/domains": "games.example\nchess.games.example", "games/urls": "\nads.example/play?g=1",
		"games/expressions": "(game|jeu)", "hobby/cooking/urls": "a.example/recipes",
	}))
	if err != nil {
		t.Fatal(err)
	}
	for url, want := range map[string]string{"x.ads.example": "publicite", "ads.example/play?g=1": "games publicite", "a.example/recipes/1": "hobby/cooking"} {
		if got := categoriesOf(tab, "https://"+url); got != want {
			t.Errorf("%s: got %q", url, got)
		}
	}
	testkit.Explains(t, tab, "https://ads.example/play?g=1", "", "games/urls, line 2: ads.example/play?g=1")
	if e := engine(t, tab, category.Allow, "1,adverts,block", "2,empty,block").Decide(urlvalue.Parse("https://ads.example/")); e.Rule != "priority 1: block adverts" {
		t.Errorf("got %+v", e)
	}
	want := []string{"empty: the category has no patterns", "games/expressions: regular expressions", "gone: the link", `line 2: games/domains: chess.games.example is a redundant subdomain of games.example in "games" (games/domains, line 1)`}
	if got := tab.Lint(); !slices.EqualFunc(got, want, func(f category.Finding, want string) bool { return strings.Contains(f.String(), want) }) {
		t.Errorf("got %v", got)
	}
	for want, fsys := range map[string]fs.FS{
		`category: b/urls, line 2: pattern "a b"`: folders(map[string]string{"a/domains": "a.example", "b/urls": "\na b"}),
		"a/domains.gz is compressed":              folders(map[string]string{"a/domains.gz": ""}),
		"no folder has":                           folders(map[string]string{"domains": "a.example"}), "is nil": nil,
	} {
		_, err := category.ParseFS(fsys)
		testkit.ErrorHas(t, err, want)
	}
}

func TestEachPatternOfUT1CoversItself(t *testing.T) {
	testkit.Corpus(t, "lists/ut1/games/urls")
	fsys := os.DirFS(filepath.Join(os.Getenv(testkit.CorpusVariable), "lists", "ut1"))
	tab, err := category.ParseFS(fsys)
	if err != nil {
		t.Fatal(err)
	}
	files, _ := fs.Glob(fsys, "*/[du][or]*s")
	for _, name := range files {
		for pattern := range strings.FieldsSeq(string(testkit.Corpus(t, "lists/ut1/"+name))) {
			if got := categoriesOf(tab, "https://"+pattern); !strings.Contains(got, filepath.Dir(name)) {
				t.Errorf("%s of %s is in %q", pattern, name, got)
			}
		}
	}
	if len(files) != 9 {
		t.Errorf("found %v", files)
	}
}
