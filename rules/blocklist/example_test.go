package blocklist_test

import (
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
)

func Example() {
	hostsFile := strings.NewReader("0.0.0.0 ads.example.com shop.example.com\n")
	ourExceptions := strings.NewReader("@@||shop.example.com^\n")

	blocked, err := blocklist.Parse(hostsFile, ourExceptions)
	links := guard.Links{Allow: blocked.Restrict(allowlist.MustNew("/**", "http*://**:*"))}

	fmt.Println(err, links.Href("https://ADS.example.com./a"), links.Href("https://shop.example.com/a"))
	// Output: <nil> about:invalid https://shop.example.com/a
}

func ExampleList_Skipped() {
	blocked, _ := blocklist.Parse(strings.NewReader("||ads.example^\n||cdn.example^$script\n"))
	fmt.Println(blocked.Len(), blocked.Skipped())
	// Output: 1 [line 2: file 1: "||cdn.example^$script": the modifier "script" needs more than a host to judge by]
}
