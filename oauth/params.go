package oauth

import (
	"net/url"
	"strings"
)

// WithParams adds parameters, such as the code and the state, to the query of a checked URI. It
// leaves all the URI's other bytes as they are, as RFC 6749 section 3.1.2 demands. A round trip
// through url.URL and url.Values would sort and escape the registered query anew.
func WithParams(uri string, params url.Values) string {
	added := params.Encode()
	if added == "" {
		return uri
	}
	start, _, _ := strings.Cut(uri, "#") // a checked URI has no fragment, but a query must not end up in one
	fragment := uri[len(start):]
	_, query, hasQuery := strings.Cut(start, "?")
	switch {
	case !hasQuery:
		start += "?"
	case query != "" && !strings.HasSuffix(query, "&"):
		start += "&"
	}
	return start + added + fragment
}
