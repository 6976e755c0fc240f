// Webhooks is a small service that saves one webhook and delivers events to it. It listens on
// the loopback address only.
//
//	curl -d url=https://hooks.example.com/a http://127.0.0.1:8080/webhook
//	curl -d '{"hello":"world"}' http://127.0.0.1:8080/events
package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"sync/atomic"
	"time"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/checked"
	"github.com/urlclassifier/urlclassifier/guard"
)

// These are package variables because a checked.Rule has no state of its own. The flags set the lists and opts.
var (
	allow, internal allowlist.List
	opts            guard.ClientOptions
	client          *http.Client
	saved           atomic.Pointer[checked.URL[reachable]]
)

func parseFlags(args []string) (port int) {
	flags := flag.NewFlagSet("webhooks", flag.ContinueOnError)
	flags.IntVar(&port, "port", 8080, "the port on 127.0.0.1; 0 picks a free one")
	flags.Var(&allow, "allow", "where a webhook may lead (default https://**, which is port 443 alone)")
	flags.Var(&internal, "internal", "which of those may have an address that is not public")
	flags.Func("deny-addrs", "a range that no webhook may reach (repeatable)", func(text string) error {
		prefix, err := netip.ParsePrefix(text)
		opts.DenyAddrs = append(opts.DenyAddrs, prefix)
		return err
	})
	flags.Func("proxy", "the URL of the egress proxy", func(text string) error {
		proxy, err := url.Parse(text)
		opts.Proxy = http.ProxyURL(proxy)
		return err
	})
	flags.BoolVar(&opts.TrustProxy, "trust-proxy", false, "leave the checking of names to the proxy")
	flags.BoolVar(&opts.Credentials, "credentials", false, "take user:password@ in a webhook")
	flags.Int64Var(&opts.MaxBodyBytes, "max-body", 1<<20, "the most bytes in a webhook's answer")
	if flags.Parse(args) != nil {
		os.Exit(2) // the flag package has said why
	}
	allow, opts.Internal = cmp.Or(allow, allowlist.MustNew("https://**")), internal
	// The list judges only text, so its deny ranges must also reach the dialer.
	_, denied := allow.Ranges()
	opts.DenyAddrs = append(opts.DenyAddrs, denied...)
	return port
}

// reachable is the rule for a webhook. It makes a DNS lookup, so it suits a value in memory, and not a database column.
type reachable struct{}

func (reachable) Check(text string) (string, error) {
	return guard.Preflight(context.Background(), allow, opts, text)
}

func newService() http.Handler {
	client = guard.NewClient(allow, opts)
	mux := http.NewServeMux()
	mux.HandleFunc("POST /webhook", save)
	mux.HandleFunc("POST /events", deliver)
	return http.MaxBytesHandler(mux, 1<<20)
}

func save(w http.ResponseWriter, r *http.Request) {
	webhook, err := checked.Parse[reachable](r.FormValue("url"))
	if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok {
		http.Error(w, refusal.UserMessage(), http.StatusUnprocessableEntity)
		return
	} else if err != nil {
		log.Print(err) // for the operator only: it would tell a stranger where internal names lead
		http.Error(w, "The site cannot be reached from here, so check its name.", http.StatusUnprocessableEntity)
		return
	}
	saved.Store(&webhook)
	w.WriteHeader(http.StatusNoContent)
}

func deliver(w http.ResponseWriter, r *http.Request) {
	webhook := saved.Load()
	if webhook == nil {
		http.Error(w, "No webhook is saved.", http.StatusConflict)
		return
	}
	if err := post(r.Context(), *webhook, r.Body); err != nil {
		if wrapper, ok := errors.AsType[*url.Error](err); ok {
			err = wrapper.Err // the wrapper repeats the user name, which may be a token
		}
		log.Print(err)
		http.Error(w, "The event was not delivered.", http.StatusBadGateway)
		return
	}
	w.WriteHeader(http.StatusNoContent)
}

func post(ctx context.Context, webhook checked.URL[reachable], event io.Reader) error {
	body, err := io.ReadAll(event)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, webhook.String(), bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/json")
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if _, err = io.Copy(io.Discard, response.Body); err == nil && response.StatusCode/100 != 2 {
		return fmt.Errorf("the webhook answers %d", response.StatusCode)
	}
	return err
}

func main() {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: parseFlags(os.Args[1:])})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("POST url=… to http://%v/webhook, and then events to /events\n", listener.Addr())
	server := &http.Server{Handler: newService(), ReadHeaderTimeout: 10 * time.Second}
	log.Fatal(server.Serve(listener))
}
