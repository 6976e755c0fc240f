package peers

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/urltest"
)

var takesTo = regexp.MustCompile(`takes a browser to ("[^"]*"), which is`)

// Node resolves each link, and then the URL to which CheckLink says that it leads. Both must be one place.
func TestNodeAgreesWithCheckLink(t *testing.T) {
	const page = "https://page.example/a/b/page.html?own=query"
	rules := allowlist.MustNew("/a/**", "**.example.com/a/**", "!/a/admin")
	isWithinRules := func(d destination) bool {
		host := strings.TrimSuffix(d.Host, ".")
		isOurHost := host == "page.example" || host == "example.com" || strings.HasSuffix(host, ".example.com")
		path := strings.ToLower(strings.ReplaceAll(d.Pathname, "%61", "a")) + "/"
		return d.Protocol == "https:" && isOurHost && strings.HasPrefix(path, "/a/") && !strings.HasPrefix(path, "/a/admin/")
	}

	r := testkit.Seeded(37)
	links := urltest.Examples(rules)
	for len(links) < 100_000 {
		links = append(links, testkit.Odd(r), testkit.Odd(r), testkit.OddRelative(r), testkit.OddApp(r))
	}
	var questions []question
	for _, link := range links {
		said := "" // stays empty for a link that CheckLink cannot read
		if m := takesTo.FindStringSubmatch(urltest.CheckLink(urlclassifier.Or(), page, link).Error()); m != nil {
			said, _ = strconv.Unquote(m[1])
		}
		questions = append(questions, question{Text: link, Base: page}, question{Text: said, Base: page})
	}
	answers := ask[question, destination](t, "node", "testdata/resolve.mjs", questions)

	compared, passed := 0, 0
	for i, link := range links {
		byNode, byUs, said := answers[2*i], answers[2*i+1], questions[2*i+1].Text
		if pathform.HasDots(byNode.Pathname, pathform.PlainDots) { // Node 20 misses a dot segment after a name like ".a"
			byNode.Pathname = readWHATWG(questions[2*i]).Pathname
		}
		if urltest.CheckLink(rules, page, link) == nil {
			passed++
			if !isWithinRules(byNode) {
				t.Errorf("%q passes, but Node goes to %v", link, byNode)
			}
		}
		// No browser follows a URL that Node refuses, and an app decides what its URL means.
		if said == "" || byNode == (destination{}) && !byUs.isWeb() {
			continue
		}
		compared++
		if byNode.Protocol != byUs.Protocol || byNode.isWeb() && byNode.spelt() != byUs.spelt() {
			t.Errorf("%q: CheckLink says %q, but Node goes to %v", link, said, byNode)
		}
	}
	t.Logf("%d links, %d compared, %d passed", len(links), compared, passed)
	if compared < len(links)/2 || passed < 5000 {
		t.Error("too few links were compared or passed")
	}
}
