package haketilo_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/urlclassifier/urlclassifier/rules/haketilo"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func ExampleSet_Lookup() {
	scripts, err := haketilo.Parse(strings.NewReader("https://***.example.com/*** everywhere\nhttps://docs.example.com/guide/* the guide\n"))
	if err != nil {
		log.Fatal(err)
	}
	u := urlvalue.Parse("https://docs.example.com/guide/intro")
	entry, class := scripts.Lookup(u)
	fmt.Println(class, entry.Value)
	fmt.Println(scripts.Explain(u).Rule)
	// Output:
	// MATCH the guide
	// line 2: https://docs.example.com/guide/*
}
