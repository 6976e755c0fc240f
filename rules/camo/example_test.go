package camo_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/urlclassifier/urlclassifier/rules/camo"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func ExampleParse() {
	rules, err := camo.Parse(strings.NewReader("allow|s|example.com||\ndeny||*|i|*/tracker.gif\n"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rules.Classify(urlvalue.Parse("https://img.example.com/cat.png")))
	fmt.Println(rules.Explain(urlvalue.Parse("https://img.example.com/%54racker.gif")).Rule)
	// Output:
	// MATCH
	// line 2: deny||*|i|*/tracker.gif
}
