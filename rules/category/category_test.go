package category_test

import (
	"fmt"
	"log"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/category"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func table(t testing.TB, lines ...string) *category.Table {
	t.Helper()
	table, err := category.Parse(strings.NewReader(strings.Join(lines, "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func engine(t *testing.T, table *category.Table, otherwise category.Action, lines ...string) *category.Engine {
	t.Helper()
	rules, err := category.ParseRules(strings.NewReader(strings.Join(lines, "\n")))
	if err != nil {
		t.Fatal(err)
	}
	e, err := category.NewEngine(table, otherwise, rules...)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestCategories(t *testing.T) {
	tab := table(t, "acme.com,General", "account.acme.com,B", "HTTPS://*.Account.acme.com./,A", "account.acme.com/pay/,Pay", "account.acme.com/pay,A",
		"docs.acme.com/café,Docs", "bücher.example,Shops", "192.0.2.1,Address")
	for url, want := range map[string]string{
		"https://my.account.acme.com":        "[A B] MATCH",
		"ftp://account.acme.com:1/pay/x?y":   "[A B Pay] MATCH",
		"https://account.acme.com/payments":  "[A B] MATCH",
		"https://docs.acme.com/caf%C3%A9":    "[Docs] MATCH",
		"https://docs.acme.com/other":        "[General] MATCH",
		"https://xn--bcher-kva.example.":     "[Shops] MATCH",
		"https://[::ffff:192.0.2.1]":         "[Address] MATCH",
		"https://xacme.com":                  "[] NOT_A_MATCH",
		"//acme.com":                         "[] NOT_A_MATCH",
		"mailto:a@acme.com":                  "[] NOT_A_MATCH",
		"https://ann@acme.com":               "[] INVALID",
		"https://docs.acme.com/x/%2e%2e/caf": "[] INVALID",
	} {
		names, class := tab.Categories(urlvalue.Parse(url))
		if got := fmt.Sprint(names, class); got != want || tab.Explain(urlvalue.Parse(url)).Class != class {
			t.Errorf("%s: got %s, want %s", url, got, want)
		}
	}
	testkit.Explains(t, tab, "https://docs.acme.com/café/x", "", "line 6: docs.acme.com/café")
	if got := fmt.Sprint(tab.Search("My.Docs.acme.com"), len(tab.Search("acme.com")), tab.Search("cme.com"), tab.Search("")); got != "[{acme.com General} {docs.acme.com/café Docs}] 6 [] []" {
		t.Errorf("Search: got %s", got)
	}
}

func TestTheOverlapTrap(t *testing.T) {
	rules := []string{"10,My Blocked Sites,block", "1,My Allowed Sites,ALLOW,admins; Help Desk"}
	url := urlvalue.Parse("https://my.account.acme.com")
	trapped := engine(t, table(t, "acme.com,My Allowed Sites", "account.acme.com,My Blocked Sites"), category.Allow, rules...)
	if got := trapped.Decide(url, "admins"); got != (verdict.Explanation{Class: verdict.NotAMatch, Reason: verdict.RuleDenied, Rule: "priority 10: block My Blocked Sites"}) {
		t.Errorf("got %+v", got)
	}
	want := `[line 2: account.acme.com in "My Blocked Sites" hides the more general acme.com in "My Allowed Sites" (line 1), ` +
		`so the rule "priority 1: allow My Allowed Sites for admins, Help Desk" never fires there; use the same pattern in both categories]`
	if got := fmt.Sprint(trapped.Lint()); got != want {
		t.Errorf("got %s", got)
	}
	mended := engine(t, table(t, "acme.com,My Allowed Sites", "acme.com,My Blocked Sites"), category.Allow, rules...)
	if mended.Decide(url, "x", "Help Desk").Class != verdict.Match || mended.Decide(url, "x").Class != verdict.NotAMatch || mended.Lint() != nil {
		t.Errorf("the mended table gives %+v and %v", mended.Decide(url, "Help Desk"), mended.Lint())
	}
}

func TestDecide(t *testing.T) {
	tab := table(t, "a.example,Fine", "x.a.example/bad,Bad", "b.example/ok,Fine", "b.example,Bad")
	open, closed := engine(t, tab, category.Allow, "1,Fine,allow", "2,Bad,block"), engine(t, tab, category.Block, "1,Fine,allow", "2,Bad,block")
	for url, want := range map[string]string{
		"https://x.a.example/": "MATCH MATCH", "https://c.example/": "MATCH NOT_A_MATCH", "https://b.example/ok": "MATCH MATCH",
		"https://x.a.example//bad": "NOT_A_MATCH NOT_A_MATCH", "https://x.a.example/bad%2Fx": "NOT_A_MATCH NOT_A_MATCH",
		"https://b.example/ok%2Fx": "NOT_A_MATCH NOT_A_MATCH", "javascript:a": "NOT_A_MATCH NOT_A_MATCH", "file:///a": "NOT_A_MATCH NOT_A_MATCH",
		"/a": "NOT_A_MATCH NOT_A_MATCH", "https://ann@a.example": "INVALID INVALID",
	} {
		if got := fmt.Sprint(open.Decide(urlvalue.Parse(url)).Class, closed.Decide(urlvalue.Parse(url)).Class); got != want {
			t.Errorf("%s: got %s, want %s", url, got, want)
		}
	}
	url := urlvalue.Parse("https://a.example")
	for _, e := range []*category.Engine{nil, {}} {
		if _, class := (*category.Table)(nil).Categories(url); e.Decide(url).Class != verdict.Invalid || class != verdict.Invalid || e.Lint() != nil {
			t.Error("an unbuilt engine or table decides")
		}
	}
}

func TestPrioritiesAsSpreadsheetsSaveThem(t *testing.T) {
	for _, file := range []string{"10.0,Ads,block", "priority;category;action\n10,00;Ads;block"} {
		if rules, err := category.ParseRules(strings.NewReader(file)); err != nil || len(rules) != 1 || rules[0].Priority != 10 {
			t.Errorf("%q: got %v, %v", file, rules, err)
		}
	}
	for _, priority := range []string{"1.5", "1.000", "1."} {
		_, err := category.ParseRules(strings.NewReader("priority,category,action\n" + priority + ",Ads,block"))
		testkit.ErrorHas(t, err, "line 2: the priority")
	}
}

func TestLint(t *testing.T) {
	tab := table(t, "acme.com,A", "www.acme.com,A", "ACME.com,A", "acme.com/x,A", "b.example/docs,B", "x.b.example,C", "c.example,c",
		"d.example,A", "x.d.example,B", "y.x.d.example,A", "z.d.example,A", "z.d.example,B")
	var got []string
	for _, f := range tab.Lint() {
		got = append(got, regexp.MustCompile(`redundant \w+|duplicate|hides|letter case`).FindString(f.Message)+" "+strconv.Itoa(f.Line))
	}
	if want := []string{"redundant subdomain 2", "duplicate 3", "redundant beside 4", "hides 6", "letter case 7", "hides 9", "hides 10"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	shut := engine(t, table(t, "a.example,A", "x.a.example,B"), category.Allow, "1,A,allow", "2,A,block,pupils")
	if got := fmt.Sprint(shut.Lint()); !strings.HasPrefix(got, `[line 1: the rule "priority 2: block A for pupils" never fires`) || strings.Contains(got, "hides") {
		t.Errorf("got %s", got)
	}
}

func TestLintKeepsPathsApart(t *testing.T) {
	t.Run("one query on a path and below it", func(t *testing.T) {
		expectFindings(t, table(t, "a.example/f?n=1,A", "a.example/f/g?n=1,A").Lint())
	})
	t.Run("only the pattern on the same path hides", func(t *testing.T) {
		expectFindings(t, table(t, "a.example/shop,A", "x.a.example/docs,B", "x.a.example/shop,C").Lint(), `x.a.example/shop in "C" hides`)
	})
}

func TestErrors(t *testing.T) {
	for _, line := range []string{"a.example", "a..example,A", "a.example:80,A", "ftp://a.example,A", "a*.example,A", "a.example/*,A", "a.example/?q=*,A", "a.example,A,B", ",A", "#REF!,A", "#N/A,A"} {
		_, err := category.Parse(strings.NewReader("b.example,B\n" + line))
		testkit.ErrorHas(t, err, "category: line 2: ", "; ")
	}
	for _, line := range []string{"x,A,block", "1.5,A,block", "1,A,blok", "1,A", "1,,block", "1,A,allow,;", "1,A,block,,note", "#DIV/0!,A,block", `"#NAME?",A,block`} {
		_, err := category.ParseRules(strings.NewReader("1,A,block\n" + line))
		testkit.ErrorHas(t, err, "category: line 2: ", "; ")
	}
	_, err := category.New(category.Entry{Pattern: "a.example"}, category.Entry{Category: "A"})
	testkit.ErrorHas(t, err, "entry 1: ", "entry 2: ")
	_, err = category.NewEngine(table(t, "a.example,Ads"), category.Block, category.Rule{Category: "ads"}, category.Rule{Category: "X"}, category.Rule{Category: "Ads", Action: 2})
	testkit.ErrorHas(t, err, `rule 1: the category "ads" does not exist, and letter case counts; write "Ads"`, "rule 2: ", "rule 3: ")
	_, err = category.NewEngine(nil, category.Block)
	testkit.ErrorHas(t, err, "the table is nil")
}

func TestAgainstALinearReference(t *testing.T) {
	r, found := testkit.Seeded(1), 0
	host := func() string { return testkit.Several(r, 3, "a.", "b.") + "example" }
	path := func() string { return testkit.Several(r, 3, "/a", "/ab") }
	for range 300 {
		var entries []category.Entry
		var rules []category.Rule
		for range testkit.Pick(r, 3, 10, 150) {
			entries = append(entries, category.Entry{Pattern: host() + path(), Category: testkit.Pick(r, "A", "B", "C", "D")})
		}
		for range 4 {
			rules = append(rules, category.Rule{
				Priority: r.IntN(3), Category: testkit.Pick(r, entries...).Category, Action: testkit.Pick(r, category.Allow, category.Block), Groups: testkit.Pick(r, nil, []string{"g"}),
			})
		}
		tab, _ := category.New(entries...)
		e, _ := category.NewEngine(tab, category.Block, rules...)
		slices.SortStableFunc(rules, func(a, b category.Rule) int { return a.Priority - b.Priority })
		for range 30 {
			h, p, groups := host(), path(), testkit.Pick(r, nil, []string{"g"})
			var want []string
			for domain := h; domain != "" && want == nil; _, domain, _ = strings.Cut(domain, ".") {
				for _, entry := range entries {
					if strings.HasPrefix(domain+p+"/", entry.Pattern+"/") {
						want = append(want, entry.Category)
					}
				}
			}
			slices.Sort(want)
			want = slices.Compact(want)
			first := slices.IndexFunc(rules, func(rule category.Rule) bool {
				return slices.Contains(want, rule.Category) && (rule.Groups == nil || groups != nil)
			})
			u := urlvalue.Parse("https://" + h + p)
			if got, _ := tab.Categories(u); !slices.Equal(got, want) || (e.Decide(u, groups...).Class == verdict.Match) != (first >= 0 && rules[first].Action == category.Allow) {
				t.Fatalf("%s in %v: got %v and %+v, want %v", u, entries, got, e.Decide(u, groups...), want)
			}
			found += len(want)
		}
	}
	if found < 1000 {
		t.Errorf("only %d categories were found", found)
	}
}

func TestLargeTables(t *testing.T) {
	const n = 30_000
	var b strings.Builder
	for i := range n / 2 {
		fmt.Fprintf(&b, "host%d.example.com,Hosts\nexample.com/dir%[1]d,Paths\n", i)
	}
	if size := testkit.Retained(func() *category.Table { return table(t, b.String()) }) / n; size > 80 {
		t.Errorf("%.0f bytes an entry", size)
	}
	if findings := table(t, b.String()).Lint(); len(findings) != n/2 {
		t.Errorf("%d findings", len(findings))
	}
}

func FuzzParse(f *testing.F) {
	f.Add("sep=;\nTitle\nnote;Category;URL\n\"a\nb\";News;https://*.bücher.example/a/\n;B;x.bücher.example", "https://bücher.example/a")
	f.Add("a.example,A\nb.a.example/%2F,B\n[::1]\t\"A\"\n", "http://b.a.example/%2f")
	f.Fuzz(func(t *testing.T, file, url string) {
		tab, err := category.Parse(strings.NewReader(file))
		if (tab == nil) == (err == nil) {
			t.Fatalf("got %v and %v", tab, err)
		}
		tab.Lint()
		u := urlvalue.Parse(url)
		names, class := tab.Categories(u)
		if class != verdict.Match {
			return
		}
		// The entries that Search finds around the host decide alike by themselves.
		around, err := category.New(tab.Search(u.Host())...)
		if again, _ := around.Categories(u); !slices.Equal(again, names) {
			t.Fatalf("got %q, and then %q, %v", names, again, err)
		}
	})
}

func FuzzParseRules(f *testing.F) {
	f.Add("Priority;Action;Category;Groups\n1;ALLOW;A;\"a;b\"\n")
	f.Add("10,A,block\n-1,B,allow,x|y\n")
	f.Fuzz(func(t *testing.T, file string) {
		rules, err := category.ParseRules(strings.NewReader(file))
		if err != nil && rules != nil {
			t.Fatalf("got %v and %v", rules, err)
		}
		var entries []category.Entry
		for _, rule := range rules {
			entries = append(entries, category.Entry{Pattern: "a.example", Category: rule.Category})
		}
		tab, _ := category.New(entries...)
		e, err := category.NewEngine(tab, category.Block, rules...)
		if err != nil {
			t.Fatalf("parsed rules are refused: %v", err)
		}
		e.Lint()
	})
}

func ExampleEngine_Decide() {
	table, err := category.New(
		category.Entry{Pattern: "social.example", Category: "Social"},
		category.Entry{Pattern: "news.example", Category: "News"},
	)
	if err != nil {
		log.Fatal(err)
	}
	engine, err := category.NewEngine(table, category.Allow,
		category.Rule{Priority: 1, Category: "Social", Action: category.Allow, Groups: []string{"marketing"}},
		category.Rule{Priority: 10, Category: "Social", Action: category.Block},
	)
	if err != nil {
		log.Fatal(err)
	}
	u := urlvalue.Parse("https://www.social.example/feed")
	fmt.Println(engine.Decide(u).Rule)
	fmt.Println(engine.Decide(u, "marketing").Class)
	// Output:
	// priority 10: block Social
	// MATCH
}
