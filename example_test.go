package urlclassifier_test

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func Example() {
	keys := query.NewBuilder().Required("q", ".+").Optional("page", `\d+`).MayHaveKeys().MustBuild()
	search := urlclassifier.HTTPS("**.example.com").Paths("/search").Query(keys).MustBuild()

	safe, err := search.Check("HTTPS://www.example.com/search?q=go&page=2")
	fmt.Println(safe, err) // https://www.example.com/search?q=go&page=2 <nil>

	for _, text := range []string{
		"https://example.com/search?q=go&debug=1", "https://example.com:8443/search?q=go", "https://example.com@evil.example/search?q=go", "not a url",
	} {
		_, err := search.Check(text)
		if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok {
			fmt.Println(refusal.Reason, text)
		}
	}
	// Output:
	// https://www.example.com/search?q=go&page=2 <nil>
	// query-key-not-allowed https://example.com/search?q=go&debug=1
	// port-not-allowed https://example.com:8443/search?q=go
	// username https://example.com@evil.example/search?q=go
	// relative-url not a url
}

// An allow list is a classifier too, and has the same method Check as a policy.
func Example_allowList() {
	targets := allowlist.MustNew("/**", "**.example.com")
	safe, err := targets.Check("HTTPS://www.example.com/a/../b")
	fmt.Println(safe, err)
	// Output: https://www.example.com/b <nil>
}

func ExampleOr() {
	pages := allowlist.MustNew("example.com/docs/**")
	images := urlclassifier.NewBuilder().Data("image/png", "image/jpeg").MustBuild()
	allowed := urlclassifier.Or(pages, images)
	for _, text := range []string{"https://example.com/docs/a", "data:image/png;base64,AAAA", "data:text/html,<b>"} {
		fmt.Println(allowed.Classify(urlvalue.Parse(text)))
	}
	// Output:
	// MATCH
	// MATCH
	// NOT_A_MATCH
}

// And adds a rule on the query to an allow list, which has no such rules.
func ExampleAnd() {
	hosts := allowlist.MustNew("**.example.com")
	keys := query.NewBuilder().MayHaveKeys("page").MustBuild()
	allowed := urlclassifier.And(hosts, keys)
	for _, text := range []string{"https://example.com/?page=2", "https://example.com/?debug=1", "https://evil.example/?page=2"} {
		fmt.Println(allowed.Classify(urlvalue.Parse(text)))
	}
	// Output:
	// MATCH
	// NOT_A_MATCH
	// NOT_A_MATCH
}

// A Func adds a rule that no builder has. This one refuses international hosts, which can look like
// other names. Value.Host returns them in punycode.
func ExampleFunc() {
	asciiHost := urlclassifier.Func(func(u urlvalue.Value) urlclassifier.Classification {
		if strings.Contains(u.Host(), "xn--") {
			return urlclassifier.NotAMatch
		}
		return urlclassifier.Match
	})
	allowed := urlclassifier.And(allowlist.MustNew("https://**"), asciiHost)

	// The result of And has no Check method, so call the function.
	for _, text := range []string{"https://SHOP.example/cart", "https://shöp.example/", "http://shop.example/"} {
		safe, err := urlclassifier.Check(allowed, urlvalue.Parse(text))
		if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok {
			fmt.Println(refusal.Reason)
			continue
		}
		fmt.Println(safe)
	}
	// Output:
	// https://shop.example/cart
	// custom-not-allowed
	// scheme-not-allowed
}

func ExampleTolerate() {
	list := allowlist.MustNew("example.com")
	legacy := urlvalue.Parse("https://example.com/city/%CC%EE%F1/") // in Windows-1251, and not in UTF-8

	fmt.Println(list.Classify(legacy))
	fmt.Println(urlclassifier.Check(urlclassifier.Tolerate(list, urlvalue.NonUTF8Escape), legacy))
	// Output:
	// INVALID
	// https://example.com/city/%CC%EE%F1/ <nil>
}

func ExampleError() {
	list := allowlist.MustNew("example.com", "!/admin")
	_, err := list.Check("https://example.com/admin%2Fusers?token=secret")
	if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok {
		fmt.Println(refusal.Reason, refusal.Rule)
	}
	fmt.Println(errors.Is(err, urlclassifier.ErrNotAMatch))
	fmt.Println(err)
	// Output:
	// rule-denied !/admin
	// true
	// urlclassifier: "https://example.com/…" is NOT_A_MATCH: a rule denies or blocks the URL (rule-denied: "!/admin")
}

func ExampleBuilder_Build() {
	_, err := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Hosts("https://example.com/").Build()
	fmt.Println(err)
	// Output: urlclassifier: Hosts("https://example.com/"): this is a URL, not a host; write Hosts("example.com")
}

func ExampleBuilder_Query() {
	host := authority.NewBuilder().Hosts("login.example.com").DefaultPort().MustBuild()
	next := query.NewBuilder().MayNotRepeatKeys("next").ValueAsURL("next", allowlist.MustNew("/**")).MustBuild()
	login := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Absolute().Authority(host).Query(next).MustBuild()

	fmt.Println(login.Classify(urlvalue.Parse("https://login.example.com/?next=/home")))
	fmt.Println(login.Classify(urlvalue.Parse("https://login.example.com/?next=//other.example")))
	// Output:
	// MATCH
	// NOT_A_MATCH
}
