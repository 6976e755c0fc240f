package urlvalue_test

import (
	"fmt"

	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func ExampleParse() {
	u := urlvalue.Parse("HTTPS://Bücher.example:443/a/../b c?x=1")
	fmt.Println(u, u.Err())
	fmt.Println(u.Host(), u.Port(), u.Path())
	// Output:
	// https://xn--bcher-kva.example/b%20c?x=1 <nil>
	// xn--bcher-kva.example 443 /b%20c
}

func ExampleContext() {
	page := urlvalue.Context{Base: urlvalue.Parse("https://example.com/docs/intro")}
	fmt.Println(page.Parse("../about"))
	typed := urlvalue.Context{Mode: urlvalue.User}
	fmt.Println(typed.Parse("example.com/x"), typed.Parse("ann@example.com"))
	// Output:
	// https://example.com/about
	// https://example.com/x mailto:ann@example.com
}

func ExampleValue_Tolerate() {
	u := urlvalue.Parse(`https://example.com\docs`)
	fmt.Println(u.CornerCases(), u.Err() != nil)
	u = u.Tolerate(urlvalue.Backslash)
	fmt.Println(u, u.Err())
	// Output:
	// backslash true
	// https://example.com/docs <nil>
}
