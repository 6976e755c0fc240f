package urlclassifier_test

import (
	"fmt"

	"github.com/urlclassifier/urlclassifier/rules/camo"
	"github.com/urlclassifier/urlclassifier/rules/category"
)

// apidiff does not look into internal packages, where Finding is declared. These compile
// only while it keeps its released shape.
var (
	_ struct {
		Line    int
		Message string
	} = camo.Finding{}
	_ camo.Finding = category.Finding{}
	_ fmt.Stringer = camo.Finding{}
)
