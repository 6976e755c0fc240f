package guard

import (
	"cmp"
	"net/http"
	"net/url"
)

// A transport checks a request, and hands the checked one to an http.Transport. It sees every
// request of a client, the redirects too, whatever its CheckRedirect says.
//
// All else is left to net/http. Cookies in particular belong to http.Client: a transport cannot
// know which client is calling it. docs/client.md lists what differs from a plain client.
type transport struct {
	*gate
	pools *pools
}

func (t *transport) RoundTrip(r *http.Request) (*http.Response, error) {
	target := cmp.Or(r.URL, &url.URL{Scheme: "https"})
	checked, route, err := t.admit(r, urlText(resolveRedirect(r.Response, target)))
	if err != nil {
		if r.Body != nil {
			_ = r.Body.Close() // a RoundTripper must, and the refusal is the error to report
		}
		return nil, err
	}
	response, err := t.pools.send(checked, route)
	if err != nil {
		return nil, err
	}
	response.Request = checked // without the context and the trace that served our time limits
	escapeLocation(response)
	return limitBody(response, t.opts.MaxBodyBytes)
}

// CloseIdleConnections serves the client's method of that name.
func (t *transport) CloseIdleConnections() { t.pools.closeIdleConnections() }
