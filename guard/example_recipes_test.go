package guard_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
)

// The error of Preflight is for your log. It can name an internal address or your DNS server,
// so tell the user only what kind of error it is.
func ExamplePreflight_tellTheUser() {
	explain := func(err error) string {
		if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok {
			return refusal.UserMessage()
		}
		// One answer for both, or a stranger could find out which internal names exist.
		_, lookupFailed := errors.AsType[*net.DNSError](err)
		if lookupFailed || errors.Is(err, guard.ErrAddrNotAllowed) {
			return "The site was not found on the public internet, so check its name."
		}
		return "We could not check this address, so try again later."
	}

	hooks := allowlist.MustNew("https://**")
	noDNS := &net.Resolver{PreferGo: true, Dial: func(context.Context, string, string) (net.Conn, error) {
		return nil, errors.New("this example has no DNS server")
	}}
	for _, text := range []string{"http://hooks.example/", "https://10.0.0.7/", "https://mistyped.example/"} {
		_, err := guard.Preflight(context.Background(), hooks, guard.ClientOptions{Resolver: noDNS}, text)
		fmt.Println(explain(err))
	}
	// Output:
	// Enter a secure address, with https:// instead of http:// at the start.
	// The site was not found on the public internet, so check its name.
	// The site was not found on the public internet, so check its name.
}

// A setting of hosts and ranges opens those internal services, beside the public internet.
func ExampleClientOptions_internalHosts() {
	setting := "minio ci:8080 ::1 10.0.0.5/24"

	internal, err := allowlist.Syntax{Hosts: true, HTTP: true, AnyPort: true}.Parse(strings.NewReader(setting))
	if err != nil {
		log.Fatal(err)
	}
	web, opts := allowlist.MustNew("http*://**:*"), guard.ClientOptions{Internal: internal}
	client := guard.NewClient(web, opts)
	defer client.CloseIdleConnections()

	// Preflight does the checks of that client, and connects to nothing.
	for _, text := range []string{"http://10.0.0.9:9000/", "http://[::1]:3000/", "https://8.8.8.8/", "http://10.0.1.9/"} {
		_, err := guard.Preflight(context.Background(), web, opts, text)
		fmt.Println(err == nil, text)
	}
	// Output:
	// true http://10.0.0.9:9000/
	// true http://[::1]:3000/
	// true https://8.8.8.8/
	// false http://10.0.1.9/
}
