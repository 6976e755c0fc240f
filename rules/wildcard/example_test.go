package wildcard_test

import (
	"fmt"
	"log"

	"github.com/urlclassifier/urlclassifier/rules/wildcard"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func ExamplePattern_Captures() {
	p := wildcard.MustCompile("Mozilla/* (*) *", wildcard.Options{})
	captures, ok := p.Captures("mozilla/5.0 (X11; Linux) Firefox/128.0")
	fmt.Printf("%q %v\n", captures, ok)
	// Output: ["5.0" "X11; Linux" "Firefox/128.0"] true
}

func ExampleRedirects_Rewrite() {
	list, err := wildcard.NewRedirects(wildcard.Redirect{From: "https://example.com/*/t*st", To: "https://${1}.example.com/t${2}st"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(list.Rewrite(urlvalue.Parse("https://example.com/uk/test")))
	_, _, class := list.Rewrite(urlvalue.Parse("https://example.com/other.example/x/test"))
	fmt.Println(class)
	// Output:
	// https://uk.example.com/test 301 MATCH
	// INVALID
}
