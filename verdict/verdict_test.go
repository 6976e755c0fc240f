package verdict_test

import (
	"fmt"

	"github.com/urlclassifier/urlclassifier/verdict"
)

func ExampleClassification() {
	var zero verdict.Classification
	fmt.Println(zero, verdict.NotAMatch, verdict.Match)
	// Output: INVALID NOT_A_MATCH MATCH
}
