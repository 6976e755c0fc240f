package category_test

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/category"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

type files = map[string]string

func fromFolders(t *testing.T, fsys fs.FS) *category.Table {
	t.Helper()
	tab, err := category.ParseFS(fsys)
	if err != nil {
		t.Fatal(err)
	}
	return tab
}

func expectFindings(t *testing.T, got []category.Finding, want ...string) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(f category.Finding, want string) bool { return strings.Contains(f.String(), want) }) {
		t.Errorf("got %v, want %q", got, want)
	}
}

func TestFoldersLoadAsTheyWereDownloaded(t *testing.T) {
	for _, row := range []struct {
		name     string
		files    files
		listed   string // URLs in the category "c"
		unlisted string
		findings []string
	}{
		{"a leading dot", files{"c/domains": ".a.example", "c/urls": ".b.example/x"}, "a.example x.a.example b.example/x", "xa.example", nil},
		{"two leading dots", files{"c/domains": "b.example\n..a.example"}, "b.example", "a.example", []string{"line 2: c/domains: the line is skipped"}},
		{"a backslash", files{"c/urls": "# why\n\na.example/x\\y\nb.example/x"}, "b.example/x", "a.example/x/y", []string{`line 3: c/urls: the line is skipped: pattern "a.example/x\\y": the path holds a backslash`}},
		{"a legacy code page", files{"c/domains": "# caf\xe9\ncaf\xe9.example\nb.example"}, "b.example", "", []string{"line 2: c/domains: the line is skipped: the text is not UTF-8"}},
		{"parts", files{"c/domains.0": "a.example", "c/domains.1": "b.example", "c/domains.10": "c.example", "c/urls.0": "d.example/x"}, "a.example b.example c.example d.example/x", "d.example", nil},
		{"parts beside the whole", files{"c/domains": "a.example", "c/domains.1": "b.example"}, "a.example b.example", "", nil},
		{"a link to no part", files{"c/domains": "a.example", "c/domains.0": "-> nowhere"}, "a.example", "", []string{"c/domains.0: the link leads nowhere"}},
		{"a linked part", files{"c/domains.0": "-> all", "c/all": "a.example"}, "a.example", "", nil},
		{"other files", files{"c/domains": "a.example", "c/Domains": "b.example", "c/URLS.txt": "b.example", "c/domains.": "b.example", "c/domains.1a": "b.example", "c/domains1": "b.example", "c/usage": "b.example"},
			"a.example", "b.example", []string{"c/Domains: the file is not read", "c/domains.: ", "c/domains.1a: ", "c/domains1: ", "c/URLS.txt: "}},
		{"a part in capitals", files{"c/domains": "a.example", "c/URLS.0": "b.example"}, "a.example", "b.example", []string{"c/URLS.0: the file is not read"}},
		{"the only list in capitals", files{"c/domains": "a.example", "c/URLS": "b.example"}, "a.example", "b.example", []string{"c/URLS: the file is not read"}},
		{"packed beside the whole", files{"c/domains": "a.example", "c/domains.gz": ""}, "a.example", "", []string{"c/domains.gz: the file is not read"}},
		{"packed beside parts", files{"c/domains.0": "a.example", "c/domains.gz": ""}, "a.example", "", []string{"c/domains.gz: the file is not read"}},
		{"a folder is no part", files{"c/domains": "a.example", "c/domains.0/domains": "b.example", "c/urls-old": "-> domains.0"}, "a.example", "b.example", nil},
	} {
		t.Run(row.name, func(t *testing.T) {
			tab := fromFolders(t, folders(row.files))
			for want, urls := range map[bool]string{true: row.listed, false: row.unlisted} {
				for url := range strings.FieldsSeq(urls) {
					if got := categoriesOf(tab, "https://"+url); (got == "c") != want {
						t.Errorf("%s is in %q; want it in c: %v", url, got, want)
					}
				}
			}
			expectFindings(t, tab.Lint(), row.findings...)
		})
	}
}

func TestFoldersThatWouldLoseAListAreRefused(t *testing.T) {
	for _, row := range []struct {
		name  string
		files files
		want  string
	}{
		{"mostly bad lines", files{"c/domains": "a.example\nb.example\nc.example", "c/urls": "<html>\n<p>a b\na.example"}, `c/urls, line 2: pattern "<p>a b"`},
		{"many bad lines", files{"c/domains": strings.Repeat("a b\n", 30)}, "and more"},
		{"UTF-16 with no mark", files{"c/domains": "a\x00.\x00b\x00"}, "NUL bytes"},
		{"a line that is too long", files{"c/domains": "a.example\nb.example\n" + strings.Repeat("a", 70_000)}, "c/domains, line 3: the line is over 64 KiB"},
		{"xz", files{"c/domains.xz": "", "c/urls": "a.example/x"}, "c/domains.xz is compressed"},
		{"a packed part", files{"c/domains": "a.example", "c/urls.0.gz": ""}, "c/urls.0.gz is compressed"},
		{"zip in capitals", files{"c/DOMAINS.ZIP": ""}, "c/DOMAINS.ZIP is compressed"},
	} {
		t.Run(row.name, func(t *testing.T) {
			_, err := category.ParseFS(folders(row.files))
			testkit.ErrorHas(t, err, row.want)
		})
	}
}

func TestSkippedLinesAreListedUpToAThousand(t *testing.T) {
	var file strings.Builder
	for i := range 1200 {
		fmt.Fprintf(&file, "site%d.example\na b\n", i)
	}
	got := fromFolders(t, folders(files{"c/domains": file.String()})).Lint()
	if len(got) != 1001 {
		t.Fatalf("got %d findings, want 1001", len(got))
	}
	expectFindings(t, got[1000:], "and 200 more lines")
}

// lockedFS refuses to open or list one name.
type lockedFS struct {
	fstest.MapFS
	locked string
}

func (f lockedFS) Open(name string) (fs.File, error) {
	if name == f.locked {
		return nil, fs.ErrPermission
	}
	return f.MapFS.Open(name)
}

func (f lockedFS) ReadDir(name string) ([]fs.DirEntry, error) {
	if name == f.locked {
		return nil, fs.ErrPermission
	}
	return f.MapFS.ReadDir(name)
}

func TestAListThatCannotBeOpenedIsAnError(t *testing.T) {
	fsys := folders(files{"c/domains": "a.example", "c/domains.0": "b.example", "linked": "-> .store", ".store/domains.0": "c.example"})
	for _, locked := range []string{"c/domains", "c/domains.0", "linked"} {
		t.Run(locked, func(t *testing.T) {
			if _, err := category.ParseFS(lockedFS{fsys, locked}); !errors.Is(err, fs.ErrPermission) {
				t.Errorf("got %v, want %v", err, fs.ErrPermission)
			}
		})
	}
}

// anyCaseFS opens files as macOS and Windows do.
type anyCaseFS struct{ files fstest.MapFS }

func (f anyCaseFS) Open(name string) (fs.File, error) {
	for stored := range f.files {
		if strings.EqualFold(stored, name) {
			name = stored
		}
	}
	return f.files.Open(name)
}

func TestAFileSystemThatIgnoresLetterCase(t *testing.T) {
	tab := fromFolders(t, anyCaseFS{folders(files{"c/Domains": "a.example", "c/Domains.txt": ""})})
	if got := categoriesOf(tab, "https://a.example/"); got != "c" {
		t.Errorf("a.example is in %q, want c", got)
	}
	expectFindings(t, tab.Lint(), "c/Domains.txt: the file is not read")
}

func TestABlockRuleOnAFolderCoversAllThatItsCategoryLists(t *testing.T) {
	patterns := files{
		"gambling/domains": "bets.example", "ads/domains": "ads.bets.example",
		"games/urls": "a.example/Games\na.example/straße\na.example/Forum.php?f=A\n192.0.2.1/Games", "news/domains": "www.a.example",
	}
	var entries []category.Entry
	for name, text := range patterns {
		for pattern := range strings.FieldsSeq(text) {
			entries = append(entries, category.Entry{Pattern: pattern, Category: strings.Split(name, "/")[0]})
		}
	}
	fromEntries, err := category.New(entries...)
	if err != nil {
		t.Fatal(err)
	}
	tab := fromFolders(t, folders(patterns))
	const passes, stopped = verdict.Match, verdict.NotAMatch
	for _, row := range []struct {
		name, rules, url  string
		otherwise         category.Action
		inFolder, inTable verdict.Classification
	}{
		{"a subdomain in another category", "1,gambling,block", "ads.bets.example", category.Allow, stopped, passes},
		{"a later allow rule", "1,gambling,block\n2,ads,allow", "ads.bets.example", category.Allow, stopped, passes},
		{"an earlier allow rule", "1,ads,allow\n2,gambling,block", "ads.bets.example", category.Allow, passes, passes},
		{"a rule for others", "1,gambling,block,guests", "ads.bets.example", category.Allow, passes, passes},
		{"an allow rule stays hidden", "1,gambling,allow", "ads.bets.example", category.Block, stopped, stopped},
		{"a path below a listed subdomain", "1,games,block", "www.a.example/Games", category.Allow, stopped, passes},
		{"a path in lower case", "1,games,block", "a.example/games/chess", category.Allow, stopped, passes},
		{"a path in capitals", "1,games,block", "www.a.example/GAMES", category.Allow, stopped, passes},
		{"a path that grows in capitals", "1,games,block", "a.example/STRASSE/1", category.Allow, stopped, passes},
		{"a lenient reading in lower case", "1,games,block", "a.example//games;x", category.Allow, stopped, passes},
		{"NAT64 in lower case", "1,games,block", "[64:ff9b::192.0.2.1]/games", category.Allow, stopped, passes},
		{"a page in lower case", "1,games,block", "a.example/forum.php?f=A", category.Allow, stopped, passes},
		{"the query keeps its letter case", "1,games,block", "a.example/forum.php?f=a", category.Allow, passes, passes},
		{"a longer segment", "1,games,block", "a.example/gameshow", category.Allow, passes, passes},
		{"an allow rule keeps letter case", "1,games,allow", "a.example/games", category.Block, stopped, stopped},
		{"an allow rule on the path as listed", "1,games,allow", "a.example/Games", category.Block, passes, passes},
	} {
		t.Run(row.name, func(t *testing.T) {
			u := urlvalue.Parse("https://" + row.url)
			if got := engine(t, tab, row.otherwise, row.rules).Decide(u); got.Class != row.inFolder {
				t.Errorf("%s in a folder: got %+v, want %v", row.url, got, row.inFolder)
			}
			if got := engine(t, fromEntries, row.otherwise, row.rules).Decide(u); got.Class != row.inTable {
				t.Errorf("%s in a table: got %+v, want %v", row.url, got, row.inTable)
			}
		})
	}
	for url, want := range map[string]string{"ads.bets.example": "ads", "a.example/games": ""} {
		if got := categoriesOf(tab, "https://"+url); got != want {
			t.Errorf("%s is in %q, want %q", url, got, want)
		}
	}
}

func TestLintKnowsThatABlockRuleOnAFolderIsNotHidden(t *testing.T) {
	tab := fromFolders(t, folders(files{"gambling/domains": "bets.example", "ads/domains": "ads.bets.example"}))
	expectFindings(t, engine(t, tab, category.Allow, "1,gambling,block").Lint())
	expectFindings(t, engine(t, tab, category.Block, "1,gambling,allow").Lint(), `the rule "priority 1: allow gambling" never fires there`)
	expectFindings(t, tab.Lint(), "(gambling/domains, line 1), except from block rules")
}

func TestManySkippedLinesDoNotHideAFileThatIsNotRead(t *testing.T) {
	noisy := strings.Repeat("a.example\nb.example\na b\n", 1100)
	findings := fromFolders(t, folders(files{"ads/domains": noisy, "games/domains.0": "c.example", "games/domains.gz": "x"})).Lint()
	if want := "games/domains.gz: the file is not read"; !strings.Contains(findings[0].Message, want) {
		t.Errorf("got %q first, want %q", findings[0], want)
	}
}
