package oauth

import (
	"net/url"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// WithParams adds parameters, such as the code and the state, to the query of a checked URI. If the URI
// has one of the keys already, the parameter replaces every pair with that key. So a client cannot
// register a "code" that would be read in place of the real one.
//
// WithParams leaves every other byte of the URI as it is, as RFC 6749 section 3.1.2 requires. Parsing
// the URI with net/url and writing it again would sort and re-encode a registered query.
func WithParams(uri string, params url.Values) string {
	added := params.Encode()
	if added == "" {
		return uri
	}
	beforeFragment, _, _ := strings.Cut(uri, "#") // a checked URI has no fragment, but a query must not end up in one
	fragment := uri[len(beforeFragment):]
	beforeQuery, query, _ := strings.Cut(beforeFragment, "?")
	query = withoutKeys(query, params)
	if query != "" && !strings.HasSuffix(query, "&") {
		query += "&"
	}
	return beforeQuery + "?" + query + added + fragment
}

// withoutKeys removes the pairs of a query whose decoded key has a value in params.
func withoutKeys(query string, params url.Values) string {
	isReplaced := func(pair string) bool {
		written, _, _ := strings.Cut(pair, "=")
		key := percent.Decode(strings.ReplaceAll(written, "+", " "))
		return len(params[key]) > 0
	}
	pairs := slices.DeleteFunc(strings.Split(query, "&"), isReplaced)
	return strings.Join(pairs, "&")
}
