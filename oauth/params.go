package oauth

import (
	"net/url"
	"strings"
)

// WithParams adds parameters, such as the code and the state, to the query of a checked URI. It leaves
// every other byte of the URI as it is, as RFC 6749 section 3.1.2 requires. Parsing the URI with
// net/url and writing it again would sort and re-encode a registered query.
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
