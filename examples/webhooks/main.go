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
	"github.com/urlclassifier/urlclassifier/guard"
)

// config is what the flags say.
type config struct {
	port  int
	allow allowlist.List
	opts  guard.ClientOptions
}

func parseFlags(args []string) (c config, err error) {
	var internal allowlist.List
	flags := flag.NewFlagSet("webhooks", flag.ContinueOnError)
	flags.IntVar(&c.port, "port", 8080, "the port on 127.0.0.1; 0 picks a free one")
	flags.Var(&c.allow, "allow", "where a webhook may lead (default https://**, which is port 443 alone)")
	flags.Var(&internal, "internal", "which of those may have an address that is not public")
	flags.Func("deny-addrs", "a range that no webhook may reach (repeatable)", func(text string) error {
		prefix, err := netip.ParsePrefix(text)
		c.opts.DenyAddrs = append(c.opts.DenyAddrs, prefix)
		return err
	})
	flags.Func("proxy", "the URL of the egress proxy", func(text string) error {
		proxy, err := url.Parse(text)
		c.opts.Proxy = http.ProxyURL(proxy)
		return err
	})
	flags.BoolVar(&c.opts.TrustProxy, "trust-proxy", false, "leave the checking of names to the proxy")
	flags.BoolVar(&c.opts.Credentials, "credentials", false, "take user:password@ in a webhook")
	flags.Int64Var(&c.opts.MaxBodyBytes, "max-body", 1<<20, "the most bytes in a webhook's answer")
	err = flags.Parse(args)
	c.allow, c.opts.Internal = cmp.Or(c.allow, allowlist.MustNew("https://**")), internal
	// The list judges only text, so its deny ranges must also reach the dialer.
	_, denied := c.allow.Ranges()
	c.opts.DenyAddrs = append(c.opts.DenyAddrs, denied...)
	return c, err
}

type service struct {
	config
	client  *http.Client
	webhook atomic.Pointer[string]
}

func newService(c config) http.Handler {
	s := &service{config: c, client: guard.NewClient(c.allow, c.opts)}
	mux := http.NewServeMux()
	mux.HandleFunc("POST /webhook", s.save)
	mux.HandleFunc("POST /events", s.deliver)
	return http.MaxBytesHandler(mux, 1<<20)
}

func (s *service) save(w http.ResponseWriter, r *http.Request) {
	webhook, err := guard.Preflight(r.Context(), s.allow, s.opts, r.FormValue("url"))
	if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok {
		http.Error(w, "Refused: "+refusal.Reason.Sentence()+".", http.StatusUnprocessableEntity)
		return
	} else if err != nil {
		log.Print(err) // for the operator only: it would tell a stranger where internal names lead
		http.Error(w, "Refused: the host cannot be reached from here.", http.StatusUnprocessableEntity)
		return
	}
	s.webhook.Store(&webhook)
	w.WriteHeader(http.StatusNoContent)
}

func (s *service) deliver(w http.ResponseWriter, r *http.Request) {
	webhook := s.webhook.Load()
	if webhook == nil {
		http.Error(w, "No webhook is saved.", http.StatusConflict)
		return
	}
	if err := s.post(r.Context(), *webhook, r.Body); err != nil {
		if wrapper, ok := errors.AsType[*url.Error](err); ok {
			err = wrapper.Err // the wrapper repeats the user name, which may be a token
		}
		log.Print(err)
		http.Error(w, "The event was not delivered.", http.StatusBadGateway)
		return
	}
	w.WriteHeader(http.StatusNoContent)
}

func (s *service) post(ctx context.Context, webhook string, event io.Reader) error {
	body, err := io.ReadAll(event)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, webhook, bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/json")
	response, err := s.client.Do(request)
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
	c, err := parseFlags(os.Args[1:])
	if err != nil {
		os.Exit(2) // the flag package has said why
	}
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: c.port})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("POST url=… to http://%v/webhook, and then events to /events\n", listener.Addr())
	server := &http.Server{Handler: newService(c), ReadHeaderTimeout: 10 * time.Second}
	log.Fatal(server.Serve(listener))
}
