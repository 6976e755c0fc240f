package category_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/rules/category"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestABlockRuleOnAnotherSpellingOfTheHost(t *testing.T) {
	table := builder.Must(category.New([]category.Entry{
		{Pattern: "192.0.2.1", Category: "Bad"}, {Pattern: "192.0.2.1", Category: "Good"},
		{Pattern: "192.0.2.2", Category: "Bad"}, {Pattern: "[64:ff9b::192.0.2.2]", Category: "Good"},
		{Pattern: "[64:ff9b::192.0.2.3]", Category: "Good"},
		{Pattern: "192.0.2.4/a/b", Category: "Bad"},
		{Pattern: "192.0.2.5", Category: "Staff"},
		{Pattern: "192.0.2.6", Category: "Bad"},
		{Pattern: "[fe80::1]", Category: "Bad"}, {Pattern: "[fe80::1%25eth0]", Category: "Good"},
		{Pattern: "example.com", Category: "Bad"}, {Pattern: "bücher.example.com", Category: "Good"},
	}...))
	rules := []category.Rule{
		{Priority: 1, Category: "Good", Action: category.Allow},
		{Priority: 2, Category: "Bad", Action: category.Block},
		{Priority: 3, Category: "Staff", Action: category.Block, Groups: []string{"guests"}},
	}
	allowedByRule := verdict.Explanation{Class: verdict.Match, Rule: "priority 1: allow Good"}
	allowed := verdict.Explanation{Class: verdict.Match}
	blocked := verdict.Explanation{Class: verdict.NotAMatch, Reason: verdict.RuleDenied, Rule: "priority 2: block Bad"}
	noRule := verdict.Explanation{Class: verdict.NotAMatch, Reason: verdict.NoRuleMatches}
	context := urlvalue.Context{Schemes: []*scheme.Scheme{builder.Must(scheme.App("myapp"))}}
	for _, row := range []struct {
		name      string
		otherwise category.Action
		url       string
		want      verdict.Explanation
	}{
		{"an earlier allow rule spares the address reached", category.Allow, "https://[64:ff9b::192.0.2.1]/", allowed},
		{"but does not allow its NAT64 form", category.Block, "https://[64:ff9b::192.0.2.1]/", noRule},
		{"allowing the NAT64 form lifts no block", category.Allow, "https://[64:ff9b::192.0.2.2]/", blocked},
		{"allowing one zone lifts no block", category.Allow, "https://[fe80::1%25eth0]/", blocked},
		{"the default action is no block rule", category.Block, "https://[64:ff9b::192.0.2.3]/", allowedByRule},
		{"a lenient reading of the path counts", category.Allow, "https://[64:ff9b::192.0.2.4]/a%2Fb", blocked},
		{"another path passes", category.Allow, "https://[64:ff9b::192.0.2.4]/a%2Fc", allowed},
		{"a rule for another group does not count", category.Allow, "https://[64:ff9b::192.0.2.5]/", allowed},
		{"what the default action blocks keeps its reason", category.Block, "https://[64:ff9b::192.0.2.6]/", noRule},
		{"an app's name keeps its most specific domain", category.Allow, "myapp://bücher.example.com/", allowedByRule},
	} {
		t.Run(row.name, func(t *testing.T) {
			engine := builder.Must(category.NewEngine(table, row.otherwise, rules...))
			if got := engine.Decide(context.Parse(row.url).Tolerate(urlvalue.ZoneID)); got != row.want {
				t.Errorf("%s: got %+v, want %+v", row.url, got, row.want)
			}
		})
	}
}
