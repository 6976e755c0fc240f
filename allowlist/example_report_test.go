package allowlist_test

import (
	"errors"
	"fmt"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
)

// Roll a new list out in report-only mode: log what it would refuse, and let that pass. A wide list
// stays in force meanwhile, so that javascript: URLs and malformed text are still refused.
func Example_reportOnly() {
	enforced := allowlist.MustNew("/**", "http*://**:*")
	candidate := allowlist.MustNew("/**", "**.example.com")
	check := func(text string) (string, error) {
		safe, err := enforced.Check(text)
		if err != nil {
			return "", err
		}
		_, err = candidate.Check(text)
		if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok {
			fmt.Println("log: the new list would refuse this:", refusal.Reason) // or all of err, which shows no query
		}
		return safe, nil
	}

	for _, text := range []string{"https://www.example.com/", "https://partner.example/", "javascript:alert(1)"} {
		_, err := check(text)
		fmt.Println(err == nil, text)
	}
	// Output:
	// true https://www.example.com/
	// log: the new list would refuse this: host-not-allowed
	// true https://partner.example/
	// false javascript:alert(1)
}
