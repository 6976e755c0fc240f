package urlclassifier_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
	"github.com/urlclassifier/urlclassifier/rules/camo"
	"github.com/urlclassifier/urlclassifier/rules/haketilo"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

const (
	startWithHTTPS = "Enter a full web address, with https:// at the start."
	checkTheStart  = "The start of this address is missing or is not accepted here, so check how it begins."
	notAccepted    = "This address is not accepted here, so enter a different one."
)

// userMessage returns the message of the error of a check.
func userMessage[T any](_ T, err error) string {
	refusal, ok := errors.AsType[*urlclassifier.Error](err)
	if !ok {
		return fmt.Sprint("no refusal: ", err)
	}
	return refusal.UserMessage()
}

// allUserSentences returns the string constants of usersentences.go.
func allUserSentences(t testing.TB) map[string]bool {
	file, err := parser.ParseFile(token.NewFileSet(), "usersentences.go", nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	sentences := map[string]bool{}
	for n := range ast.Preorder(file) {
		spec, isSpec := n.(*ast.ValueSpec)
		if !isSpec {
			continue
		}
		if literal, isLiteral := spec.Values[0].(*ast.BasicLit); isLiteral {
			sentence, _ := strconv.Unquote(literal.Value)
			sentences[sentence] = true
		}
	}
	if len(sentences) < 30 {
		t.Fatalf("only %d sentences were found", len(sentences))
	}
	return sentences
}

// The test reads the table, because a code that is missing from it would get the general sentence.
func TestEveryReasonHasAUserMessage(t *testing.T) {
	table, sentences := readDoc(t, "usersentences.go"), allUserSentences(t)
	reasons := regexp.MustCompile(`(\w+) +Reason = "(.*)"`).FindAllStringSubmatch(readDoc(t, "verdict/reason.go"), -1)
	for _, reason := range reasons {
		name, code := reason[1], reason[2]
		t.Run(code, func(t *testing.T) {
			if !strings.Contains(table, "\n\tverdict."+name+":") {
				t.Errorf("usersentences.go has no row for verdict.%s", name)
			}
			e := urlclassifier.Error{Explanation: verdict.Explanation{Reason: verdict.Reason(code)}}
			if got := e.UserMessage(); !sentences[got] {
				t.Errorf("got %q, which is none of the sentences", got)
			}
		})
	}
	if len(reasons) < 67 {
		t.Errorf("only %d reasons were found", len(reasons))
	}
}

func TestUserMessagesAreSingleSentencesInPlainWords(t *testing.T) {
	oneSentence := regexp.MustCompile(`^[A-Z][^.]*\.$`)
	jargon := regexp.MustCompile(`(?i)\b(URL|scheme|host|port|path|query|fragment|relative|encod\w*|escap\w*|IDNA|IPv?\d?|UTF|byte|rule|policy|invalid)s?\b`)
	for sentence := range allUserSentences(t) {
		if !oneSentence.MatchString(sentence) || jargon.MatchString(sentence) {
			t.Errorf("%q is not one sentence in plain words", sentence)
		}
	}
}

func TestWhatAUserIsTold(t *testing.T) {
	list := allowlist.MustNew("example.com", "/docs/**", "http://old.example", "ports.example:8443")
	https := func() *urlclassifier.Builder { return urlclassifier.HTTPS("example.com") }
	needsQuery := https().Query(query.NewBuilder().MustHaveKeys("a").MustBuild(), query.NewBuilder().MustHaveKeys("b").MustBuild()).MustBuild()
	deniesAnyQuery := https().NotQuery(query.NewBuilder().MustBuild()).MustBuild()
	needsFragment := https().Fragment(fragment.NewBuilder().Matches(func(f string, _ bool) bool { return f == "a" }).MustBuild()).MustBuild()
	needsUser := authority.NewBuilder().Hosts("example.com").Usernames("ann").MustBuild()
	hostsOnly := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Hosts("example.com").MustBuild()
	for _, c := range []struct {
		name       string
		classifier urlclassifier.Classifier
		mode       urlvalue.Mode
		text, want string
	}{
		{"empty", list, urlvalue.Coder, "", "Enter an address."},
		{"blank", list, urlvalue.Machine, " \u200b\n", "Enter an address."},
		{"words", list, urlvalue.User, "my site", startWithHTTPS},
		{"an IP address with a port", list, urlvalue.Coder, "192.0.2.1:8080", startWithHTTPS},
		{"a path, where a host is needed", hostsOnly, urlvalue.Coder, "/a", startWithHTTPS},
		{"another host with no scheme", hostsOnly, urlvalue.Coder, "//other.example/", "The site in this address"},
		{"another scheme", list, urlvalue.Coder, "javascript:alert(1)", startWithHTTPS},
		{"http", list, urlvalue.Coder, "http://example.com/", "https:// instead of http://"},
		{"https, where the host has only http", list, urlvalue.Coder, "https://old.example/", checkTheStart},
		{"a path on this site", list, urlvalue.Coder, "/admin", "The page that"},
		{"a deviation", list, urlvalue.User, "straße.de", "two different sites"},
		{"one slash", list, urlvalue.Coder, "https:/example.com", "exactly two slashes"},
		{"a password", list, urlvalue.Coder, "https://ann:secret@example.com/", "Remove the user name or password"},
		{"another host", list, urlvalue.User, "example.org", "The site in this address"},
		{"a wrong port", list, urlvalue.User, "example.com:8080/a", "The number after"},
		{"a wrong default port", list, urlvalue.Coder, "https://PORTS.example:443/", "The number after"},
		{"a hidden start", list, urlvalue.Coder, "\u00a0https://example.com", "a hidden or damaged character"},
		{"a hidden end", list, urlvalue.Coder, "https://example.com\u200b", "a hidden or damaged character"},
		{"a hidden end that was trimmed", list, urlvalue.User, "https://example.org\u200b", "The site in this address"},
		{"a space before a bad scheme", list, urlvalue.Coder, " 1:b", startWithHTTPS},
		{"dots with no percent sign", list, urlvalue.Coder, "https://example.com/a;b/..;/c", "read in different ways"},
		{"a port after a host that was rewritten", list, urlvalue.Coder, "https://ex%61mple.com:8080/", "The number after"},
		{"a port with a leading zero", list, urlvalue.Coder, "https://example.com:08080/", "The number after"},
		{"a missing port, and a number in the path", list, urlvalue.Coder, "https://ports.example/Talk:443", "is missing a part"},
		{"a missing port", list, urlvalue.Coder, "https://ports.example/", "is missing a part"},
		{"a wrong query", deniesAnyQuery, urlvalue.Coder, "https://example.com/?c", "question mark"},
		{"a missing query", needsQuery, urlvalue.Coder, "https://example.com/", "is missing a part"},
		{"a denied lack of a query", deniesAnyQuery, urlvalue.Coder, "https://example.com/", "is missing a part"},
		{"a wrong fragment", needsFragment, urlvalue.Coder, "https://example.com/#b", "# sign"},
		{"a missing fragment", needsFragment, urlvalue.Coder, "https://example.com/", "is missing a part"},
		{"a wrong user name", needsUser, urlvalue.Coder, "https://bob@example.com/", "The user name before"},
		{"no classifier", nil, urlvalue.Coder, "example.com", "on our side"},
		{"a bad mode", list, 9, "", "on our side"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := userMessage(urlclassifier.Check(c.classifier, urlvalue.Context{Mode: c.mode}.Parse(c.text)))
			if !strings.Contains(got, c.want) {
				t.Errorf("%q: got %q, want %q in it", c.text, got, c.want)
			}
		})
	}
}

func TestWhatAUserIsToldAboutAHost(t *testing.T) {
	list := allowlist.MustNew("example.com", "ports.example:8443", "paths.example/a")
	for text, want := range map[string]string{
		"":                    "Enter a site name.",
		"https://example.com": "Enter only the site name",
		"example.com:8080/a":  "Enter only the site name",
		"example.com:8080":    "The number after",
		"example..com":        "an extra dot",
		"other.example:8080":  "This site name is not accepted",
		"ports.example":       "This site name is not accepted",
		"paths.example":       "This site name is not accepted",
	} {
		t.Run(text, func(t *testing.T) {
			if got := userMessage(urlclassifier.CheckHost(list, text)); !strings.Contains(got, want) {
				t.Errorf("got %q, want %q in it", got, want)
			}
		})
	}
}

func TestHTTPSIsSuggestedOnlyIfTheRulesAllowIt(t *testing.T) {
	list := allowlist.MustNew
	policy := func(s *scheme.Scheme) *urlclassifier.Builder { return urlclassifier.NewBuilder().Schemes(s).Absolute() }
	secure, plain := list("example.com"), list("http://example.com")
	own := urlclassifier.Func(func(urlvalue.Value) urlclassifier.Classification { return urlclassifier.NotAMatch })
	host := authority.NewBuilder().Hosts("example.com").MustBuild()
	blocked, blockedErr := blocklist.Parse(strings.NewReader("ads.example"))
	filter, filterErr := camo.Parse(strings.NewReader("allow||example.com||"))
	if err := errors.Join(blockedErr, filterErr); err != nil {
		t.Fatal(err)
	}
	patterns := func(text string) urlclassifier.Classifier {
		set, err := haketilo.Parse(strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		return set
	}
	for _, c := range []struct {
		name       string
		classifier urlclassifier.Classifier
		want       bool
	}{
		{"a list", secure, true},
		{"a pointer to a list", &secure, true},
		{"a list of both schemes", list("http*://**:*"), true},
		{"a list of http", plain, false},
		{"a list of paths", list("/docs/**"), false},
		{"a list of paths and hosts", list("/docs/**", "https://**"), true},
		{"an empty list", allowlist.List{}, false},
		{"a list that names https only to deny a host", list("http://**", "!https://example.org"), false},
		{"a list that denies https", list("http*://**", "!https://**"), false},
		{"a list that denies port 443", list("http*://**", "!https://**:443"), false},
		{"a list that denies another port", list("http*://**:*", "!https://**:8443"), true},
		{"a list that denies http", list("http*://**", "!http://**"), true},
		{"a list that denies one host", list("http*://**", "!example.org"), true},
		{"HTTPS", urlclassifier.HTTPS("example.com").MustBuild(), true},
		{"a policy for any host", policy(scheme.HTTPS).MustBuild(), true},
		{"a policy with an authority", policy(scheme.HTTPS).Authority(host).MustBuild(), true},
		{"a policy of http", policy(scheme.HTTP).MustBuild(), false},
		{"a policy of paths", urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Relative().Paths("/docs").MustBuild(), false},
		{"a policy that requires https", policy(scheme.HTTPS).Require(secure).MustBuild(), true},
		{"a policy that requires http", policy(scheme.HTTPS).Require(plain).MustBuild(), false},
		{"Or with https", urlclassifier.Or(plain, own, secure), true},
		{"Or with none", urlclassifier.Or(plain, own), false},
		{"an empty Or", urlclassifier.Or(), false},
		{"And of https", urlclassifier.And(secure, host), true},
		{"And with http", urlclassifier.And(secure, plain), false},
		{"And with a function", urlclassifier.And(secure, own), true},
		{"And of a function alone", urlclassifier.And(own), false},
		{"a policy that requires a function", policy(scheme.HTTPS).Require(own).MustBuild(), true},

		{"an empty And", urlclassifier.And(), false},
		{"Tolerate of https", urlclassifier.Tolerate(secure, urlvalue.Backslash), true},
		{"Tolerate of http", urlclassifier.Tolerate(plain, urlvalue.Backslash), false},
		{"Restrict of https", blocked.Restrict(secure), true},
		{"Restrict of http", blocked.Restrict(plain), false},
		{"a go-camo filter", filter, true},
		{"Haketilo with https", patterns("https://example.com/***"), true},
		{"Haketilo with both schemes", patterns("http*://example.com/***"), true},
		{"Haketilo with http", patterns("http://example.com/***"), false},
		{"a function", own, false},
	} {
		want := checkTheStart
		if c.want {
			want = startWithHTTPS
		}
		for _, text := range []string{"example.com", "example.com:8080/a"} {
			t.Run(c.name+", "+text, func(t *testing.T) {
				messages := map[string]string{
					"Check":   userMessage(urlclassifier.Check(c.classifier, urlvalue.Parse(text))),
					"Capture": userMessage(urlclassifier.Capture(c.classifier, urlvalue.Parse(text))),
					"Links":   userMessage(guard.Links{Allow: c.classifier}.Check(text)),
					// Neither text is an absolute http URL, so no name is looked up.
					"Preflight": userMessage(guard.Preflight(t.Context(), c.classifier, guard.ClientOptions{}, text)),
				}
				if checker, ok := c.classifier.(interface{ Check(string) (string, error) }); ok {
					messages["the method Check"] = userMessage(checker.Check(text))
				}
				for way, got := range messages {
					hasNoSchemeReason := !c.want && got == notAccepted
					if got != want && !hasNoSchemeReason {
						t.Errorf("%s: got %q, want %q", way, got, want)
					}
				}
			})
		}
	}
}

func TestRuleFilesThatWereNotBuiltAllowNoHTTPS(t *testing.T) {
	for _, c := range []urlclassifier.Classifier{new(camo.Ruleset), (*camo.Ruleset)(nil), new(haketilo.Set[string]), (*haketilo.Set[string])(nil)} {
		if got := userMessage(urlclassifier.Check(c, urlvalue.Parse("1:b"))); got != checkTheStart {
			t.Errorf("%T: got %q, want %q", c, got, checkTheStart)
		}
	}
}

func TestTheAdviceOnHTTPSCostsNoAllocationForEachList(t *testing.T) {
	lists := make([]urlclassifier.Classifier, 100)
	for i := range lists {
		lists[i] = allowlist.MustNew("http://example.com")
	}
	c, v := urlclassifier.Or(lists...), urlvalue.Parse("example.com")
	if allocations := testing.AllocsPerRun(10, func() { _, _ = urlclassifier.Check(c, v) }); allocations > 2 {
		t.Errorf("a refusal made %v allocations", allocations)
	}
}

func TestUserMessageCallsNoFunctionOfTheCaller(t *testing.T) {
	var asked []string
	own := urlclassifier.Func(func(u urlvalue.Value) urlclassifier.Classification {
		asked = append(asked, u.Original())
		return urlclassifier.NotAMatch
	})
	got := userMessage(urlclassifier.Check(urlclassifier.Or(own, allowlist.MustNew("example.com")), urlvalue.Parse("example.com")))
	if got != startWithHTTPS || len(asked) != 1 {
		t.Errorf("got %q, and the function was asked about %q", got, asked)
	}
}

func TestUserMessageOfAnErrorThatNoCheckMade(t *testing.T) {
	withReason := func(r verdict.Reason) *urlclassifier.Error {
		return &urlclassifier.Error{Explanation: verdict.Explanation{Class: verdict.NotAMatch, Reason: r, Rule: "SECRET"}}
	}
	for _, c := range []struct {
		name string
		e    *urlclassifier.Error
		want string
	}{
		{"nil", nil, notAccepted},
		{"zero", &urlclassifier.Error{}, notAccepted},
		{"a code of the caller", withReason("SECRET"), notAccepted},
		{"one of our codes", withReason(verdict.RelativeURL), checkTheStart},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := c.e.UserMessage(); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestAnErrorKeepsNothingOfItsClassifier(t *testing.T) {
	refuse := func() urlclassifier.Error {
		_, err := urlclassifier.HTTPS("secret.example").MustBuild().Check("example.com")
		refusal, _ := errors.AsType[*urlclassifier.Error](err)
		return *refusal
	}
	first, second := refuse(), refuse()
	if first != second {
		t.Errorf("equal policies give %+v and %+v", first, second)
	}
	encoded, err := json.Marshal(first)
	logged := fmt.Sprintf("%s %+v %#v %+v", encoded, first, first, &first)
	if err != nil || strings.Contains(logged, "secret") {
		t.Errorf("got %s, %v", logged, err)
	}
}

// A message that is one of the constants holds nothing of the input, and nothing of the rules.
func FuzzUserMessage(f *testing.F) {
	for _, seed := range append(testkit.Seeds(), "", "my site", "example.com", "example.com:8080/a", "straße.de", "ann:secret@example.com") {
		f.Add(seed)
	}
	sentences := allUserSentences(f)
	classifiers := []struct {
		classifier  urlclassifier.Classifier
		allowsHTTPS bool
	}{
		{allowlist.MustNew("example.com/a/**", "/docs/**", "myapp:", "!/docs/admin"), true},
		{urlclassifier.HTTPS("**").PublicOnly().NoQuery().NoFragment().MaxLength(40).MustBuild(), true},
		{allowlist.MustNew("http://**", "data:image/png"), false},
	}
	f.Fuzz(func(t *testing.T, text string) {
		check := func(err error, maySuggestHTTPS bool) {
			if err == nil {
				return
			}
			got := userMessage("", err)
			if !sentences[got] {
				t.Fatalf("%q: got %q, which is none of the sentences", text, got)
			}
			if strings.Contains(got, "https") && !maySuggestHTTPS {
				t.Fatalf("%q: got %q, but https:// would be refused", text, got)
			}
		}
		for _, c := range classifiers {
			for _, mode := range []urlvalue.Mode{urlvalue.Coder, urlvalue.Machine, urlvalue.User} {
				_, err := urlclassifier.Check(c.classifier, urlvalue.Context{Mode: mode}.Parse(text))
				check(err, c.allowsHTTPS)
			}
			_, err := guard.Links{Allow: c.classifier}.Check(text)
			check(err, c.allowsHTTPS)
			_, err = urlclassifier.CheckHost(c.classifier, text)
			check(err, false)
		}
	})
}

func ExampleError_UserMessage() {
	websites := allowlist.MustNew("https://**")
	for _, text := range []string{"", "example.com", `https://example.com\about`} {
		_, err := websites.Check(text)
		if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok {
			fmt.Println(refusal.UserMessage())
		}
	}
	// Output:
	// Enter an address.
	// Enter a full web address, with https:// at the start.
	// Replace each backslash (\) in the address with a forward slash (/).
}

func TestTheAdviceOnARelativeReference(t *testing.T) {
	onOnePage := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Paths("/a").MustBuild()
	if got := userMessage(onOnePage.Check("ann@example.com")); !strings.Contains(got, "The page that") {
		t.Errorf("an e-mail address is no host, but got %q", got)
	}
	onPlainPage := urlvalue.Context{Base: urlvalue.Parse("http://example.com/")}
	if got := userMessage(urlclassifier.Check(allowlist.MustNew("example.com"), onPlainPage.Parse("/a"))); got != startWithHTTPS {
		t.Errorf("the text has no http:// to replace, but got %q", got)
	}
}

// A second visit to the members of an And would double the work with each level.
func TestTheAdviceOnHTTPSVisitsEachMemberOnce(t *testing.T) {
	const levels = 12
	list := allowlist.MustNew("example.com")
	var chain urlclassifier.Classifier = list
	for range levels {
		chain = urlclassifier.And(chain, list)
	}
	v := urlvalue.Parse("example.com")
	// Each visit to an And allocates once, for its rules.
	if allocations := testing.AllocsPerRun(1, func() { _, _ = urlclassifier.Check(chain, v) }); allocations > levels+1 {
		t.Errorf("a refusal made %v allocations", allocations)
	}
}
