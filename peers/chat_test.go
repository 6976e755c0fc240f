package peers

import (
	"fmt"

	"mvdan.cc/xurls/v2"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// Check the links in a chat message. xurls finds them, with or without a scheme, and User mode adds
// the "https://" or "mailto:" that people leave out.
//
// Make links only of the texts that Check returns, and show the rest of the message as plain text.
// A Markdown renderer or another finder may see links that xurls does not.
func Example_chatMessage() {
	finder := xurls.Relaxed()
	links := guard.Links{
		Allow:   allowlist.MustNew("**.example.com", "mailto:"),
		Context: urlvalue.Context{Mode: urlvalue.User},
	}

	message := "See docs.example.com/start (or https://example.com@evil.org/login), mail ann@example.com, and skip example.com.evil.org."
	for _, found := range finder.FindAllString(message, -1) {
		safe, err := links.Check(found)
		if err != nil {
			fmt.Println("refused", found)
			continue
		}
		fmt.Println("link to", safe)
	}
	// Output:
	// link to https://docs.example.com/start
	// refused https://example.com@evil.org/login
	// link to mailto:ann@example.com
	// refused example.com.evil.org
}
