package blocklist_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
)

func Example() {
	hostsFile := strings.NewReader("0.0.0.0 ads.example.com\n")

	blocked, err := blocklist.Parse(hostsFile)
	if err != nil {
		log.Fatal(err)
	}
	links := guard.Links{Allow: blocked.Restrict(allowlist.MustNew("/**", "http*://**:*", "mailto:"))}

	fmt.Println(links.Href("https://ADS.example.com./a"), links.Href("https://shop.example.com/a"))
	// Output: about:invalid https://shop.example.com/a
}

func ExampleList_Skipped() {
	blocked, _ := blocklist.Parse(strings.NewReader("||ads.example^\n||cdn.example^$script\n"))
	fmt.Println(blocked.Len(), blocked.Skipped())
	// Output: 1 [line 2: file 1: "||cdn.example^$script": the modifier "script" needs more than a host to judge by]
}

func ExampleSource() {
	// Both lists were written for Pi-hole, where a plain name is one host.
	ads := strings.NewReader("tv.example\nads.example\nshop.example\n")
	allowed := strings.NewReader("shop.example\n")

	blocked, err := blocklist.Parse(
		blocklist.Source{Reader: ads, Name: "ads.txt", ExactNames: true},
		blocklist.Source{Reader: allowed, Name: "allowed.txt", ExactNames: true, Exceptions: true},
	)
	if err != nil {
		fmt.Println(err)
		return
	}
	links := guard.Links{Allow: blocked.Restrict(allowlist.MustNew("http*://**:*"))}

	fmt.Println(links.Href("https://tv.example/"))
	fmt.Println(links.Href("https://updates.tv.example/"))
	fmt.Println(links.Href("https://shop.example/"))
	// Output:
	// about:invalid
	// https://updates.tv.example/
	// https://shop.example/
}

func ExampleList_Lint() {
	blocked, _ := blocklist.Parse(strings.NewReader("ads.example\nad.*\n"))
	fmt.Println(blocked.Lint())
	// Output: [line 2: file 1: "ad.*": with no Adblock mark this matches anywhere in a host, but in dnscrypt-proxy it must fit the whole name; for that meaning write "|ad.*^"]
}
