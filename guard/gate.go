package guard

import (
	"cmp"
	"context"
	"errors"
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
	given    *url.URL // as http.Client knows the request
	text     string   // as it is sent, and without credentials
	url      *url.URL // that text, parsed
	user     *url.Userinfo
	internal bool
	proxy    *url.URL // nil to dial directly
	dials    dials
}

type routeKey struct{}

// routeOf returns the route in the context of a request that has passed the gate, else nil.
func routeOf(ctx context.Context) *route {
	route, _ := ctx.Value(routeKey{}).(*route)
	return route
}

// routeBefore returns the route of the request that got a redirect. It is nil for a first
// request, and for a redirect that did not come through a transport of ours.
func routeBefore(redirect *http.Response) *route {
	if redirect == nil || redirect.Request == nil {
		return nil
	}
	return routeOf(redirect.Request.Context())
}

// admit checks r, whose URL is text, and returns the request to send in its place.
func (g *gate) admit(r *http.Request, text string) (*http.Request, *route, error) {
	if g.unusable != nil {
		return nil, nil, g.unusable
	}
	route := &route{given: r.URL}
	text, route.user = g.cutCredentials(r, text)
	err := g.classify(route, text)
	if err != nil {
		return nil, nil, g.explainCredentials(r, err)
	}
	route.url, err = url.Parse(route.text)
	// Cannot happen: net/url reads all canonical text. Its whole error would quote the query.
	if err != nil {
		return nil, nil, fmt.Errorf("guard: net/url cannot read the canonical URL: %w", errors.Unwrap(err))
	}
	checked := r.WithContext(context.WithValue(r.Context(), routeKey{}, route))
	checked.URL, checked.Host = route.url, ""
	authenticate(checked, route)
	return checked, route, g.chooseProxy(checked, route)
}

// classify asks the classifiers about text, and fills in the text and the kind of the route.
func (g *gate) classify(route *route, text string) error {
	v := urlvalue.Parse(text)
	checked, err := urlclassifier.Check(g.allow, v)
	if err != nil {
		return err
	}
	isHTTP := v.Scheme() == scheme.HTTPS || v.Scheme() == scheme.HTTP
	if !isHTTP || inspect.Open(&v).Is(parsed.Relative) {
		return fmt.Errorf("%w: the client fetches only absolute http and https URLs", urlclassifier.ErrNotAMatch)
	}
	// Fast path: a nil classifier matches nothing.
	if g.opts.Internal != nil {
		route.internal = matchesAs(checked, g.opts.Internal, v)
	}
	route.text = onTheWire(checked, &v, "", func(raw urlvalue.Value) bool {
		keepsItsRoute := !route.internal || matchesAs(checked, g.opts.Internal, raw)
		return keepsItsRoute && matchesAs(checked, g.allow, raw)
	})
	return nil
}

// matchesAs reports whether c matches v as the text that was checked, and not in another reading.
func matchesAs(checked string, c verdict.Classifier, v urlvalue.Value) bool {
	text, _ := urlclassifier.Check(c, v)
	return text == checked
}

// addresses returns the check for the addresses of a route's URL.
func (g *gate) addresses(route *route) addressCheck {
	c := addressCheck{allow: g.opts.AllowAddrs, deny: g.opts.DenyAddrs, addrFunc: g.opts.AddrFunc, internal: route.internal}
	c.port, _ = hostname.ParsePort(portOf(route.url)) // the URL has been classified
	c.internalHas = func(addr netip.AddrPort) bool {
		byAddress := *route.url
		byAddress.Host = addr.String()
		_, err := urlclassifier.Check(g.opts.Internal, urlvalue.Parse(byAddress.String()))
		return err == nil
	}
	return c
}

// rehearseDial answers as the dialer would, which passes over the addresses that it may not reach.
func (g *gate) rehearseDial(ctx context.Context, route *route) error {
	addrs, err := g.lookUp(ctx, route.url.Hostname())
	if err != nil {
		return &lookupError{"the host cannot be looked up", err}
	}
	addresses := g.addresses(route)
	var firstRefusal error
	for _, addr := range addrs {
		refusal := addresses.check(addr)
		if refusal == nil {
			return nil
		}
		firstRefusal = cmp.Or(firstRefusal, refusal)
	}
	return firstRefusal
}
