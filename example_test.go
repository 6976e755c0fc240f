package urlclassifier_test

import (
	"errors"
	"fmt"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func Example() {
	links := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).
		Relative().HostGlobs("**.example.com").NotPathGlobs("/admin/**").MustBuild()

	safe, err := links.Check("HTTPS://www.example.com/a/../b")
	fmt.Println(safe, err) // use safe, never the original
	_, err = links.Check(`/\other.example`)
	fmt.Println(errors.Is(err, urlclassifier.ErrInvalid))
	// Output:
	// https://www.example.com/b <nil>
	// true
}

func ExampleOr() {
	pages := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Absolute().Hosts("example.com").PathGlobs("/docs/**").MustBuild()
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

func ExampleError() {
	policy := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Absolute().NotPathGlobs("/admin/**").MustBuild()
	_, err := policy.Check("https://example.com/admin%2Fusers")
	if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok {
		fmt.Println(refusal.Reason, refusal.Rule)
	}
	fmt.Println(err)
	// Output:
	// path-denied /admin/**
	// urlclassifier: "https://example.com/admin%2Fusers" is NOT_A_MATCH: a rule denies the path (path-denied: "/admin/**")
}

func ExampleBuilder_Build() {
	_, err := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Hosts("https://example.com/").Build()
	fmt.Println(err)
	// Output: urlclassifier: Hosts("https://example.com/"): this is a URL, not a host; write Hosts("example.com")
}

func ExampleBuilder_Query() {
	local := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Relative().MustBuild()
	login := urlclassifier.NewBuilder().
		Schemes(scheme.HTTPS).
		Authority(authority.NewBuilder().Hosts("login.example.com").DefaultPort().MustBuild()).
		Query(query.NewBuilder().MayNotRepeatKeys("next").ValueAsURL("next", local).MustBuild()).
		MustBuild()

	fmt.Println(login.Classify(urlvalue.Parse("https://login.example.com/?next=/home")))
	fmt.Println(login.Classify(urlvalue.Parse("https://login.example.com/?next=//other.example")))
	// Output:
	// MATCH
	// NOT_A_MATCH
}
