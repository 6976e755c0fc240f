package guard

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"slices"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A gate does all the checks that come before a connection. The client and Preflight share it.
type gate struct {
	allow    verdict.Classifier
	opts     ClientOptions
	unusable error // what is wrong with opts
}

func newGate(allow verdict.Classifier, opts ClientOptions) *gate {
	opts.AllowAddrs, opts.DenyAddrs = slices.Clone(opts.AllowAddrs), slices.Clone(opts.DenyAddrs)
	opts.Timeout = orDefault(opts.Timeout)
	return &gate{allow, opts, opts.check()}
}

// A route is what the gate has decided for one request. It travels in that request's context.
type route struct {
	text     string   // as it is sent, and without credentials
	url      *url.URL // that text, parsed
	user     *url.Userinfo
	internal bool
	proxy    *url.URL // nil to dial directly
}

type routeKey struct{}

// routeOf returns the route in the context of a request that has passed the gate, else the zero route.
func routeOf(ctx context.Context) route {
	if route, ok := ctx.Value(routeKey{}).(*route); ok {
		return *route
	}
	return route{}
}

// admit checks r, whose URL is text, and returns the request to send in its place.
func (g *gate) admit(r *http.Request, text string) (*http.Request, *route, error) {
	if g.unusable != nil {
		return nil, nil, g.unusable
	}
	route := &route{}
	text, route.user = g.cutCredentials(r, text)
	err := g.classify(route, text)
	if err != nil {
		return nil, nil, g.explainCredentials(r, err)
	}
	checked := r.WithContext(context.WithValue(r.Context(), routeKey{}, route))
	checked.Host = ""
	if checked.URL, err = url.Parse(route.text); err != nil {
		return nil, nil, err
	}
	route.url = checked.URL
	authenticate(checked, route)
	return checked, route, g.chooseProxy(checked, route)
}

func (g *gate) classify(route *route, text string) (err error) {
	v := urlvalue.Parse(text)
	if route.text, err = urlclassifier.Check(g.allow, v); err != nil {
		return err
	}
	if inspect.Open(&v).Is(parsed.Relative) || v.Scheme() != scheme.HTTPS && v.Scheme() != scheme.HTTP {
		return fmt.Errorf("%w: the client fetches only absolute http and https URLs", urlclassifier.ErrNotAMatch)
	}
	if g.opts.Internal != nil {
		internal, _ := urlclassifier.Check(g.opts.Internal, v)
		route.internal = internal == route.text // and not another reading of it
	}
	route.text = onTheWire(route.text, &v, "")
	return nil
}

// addresses returns the check for the addresses of a URL.
func (g *gate) addresses(internal bool, u *url.URL) addressCheck {
	c := addressCheck{allow: g.opts.AllowAddrs, deny: g.opts.DenyAddrs, addrFunc: g.opts.AddrFunc, ofClient: true, internal: internal}
	c.port, _ = hostname.ParsePort(portOf(u)) // the URL has been classified
	if g.opts.Internal != nil {
		c.internalHas = func(addr netip.AddrPort) bool {
			byAddress := *u
			byAddress.Host = addr.String()
			_, err := urlclassifier.Check(g.opts.Internal, urlvalue.Parse(byAddress.String()))
			return err == nil
		}
	}
	return c
}

// rehearseDial answers as the dialer would, which passes over the addresses that it may not reach.
func (g *gate) rehearseDial(r *http.Request, route *route) error {
	addrs, err := g.lookUp(r.Context(), r.URL.Hostname())
	if err != nil {
		return &lookupError{"the host cannot be looked up", err}
	}
	addresses := g.addresses(route.internal, r.URL)
	for _, addr := range addrs {
		refusal := addresses.check(addr)
		if refusal == nil {
			return nil
		}
		err = cmp.Or(err, refusal)
	}
	return err
}
