// Package query checks the keys and values in the query of a URL. Use it to refuse unexpected or
// repeated parameters, and parameters such as "next" that point to another site. Give the result to
// [github.com/urlclassifier/urlclassifier.Builder.Query]:
//
//	keys := query.NewBuilder().Required("q", ".+").Optional("page", `\d+`).MayHaveKeys().MustBuild()
//	search := urlclassifier.HTTPS("example.com").Paths("/search").Query(keys).MustBuild()
//
// A URL must pass all rules of a [Builder]. Other keys are allowed, unless you call
// [Builder.MayHaveKeys] or [Builder.MayHaveKeysFunc].
//
// # How a query is read
//
// Only "&" separates pairs, and empty pairs are skipped. Keys and values are percent-decoded, and "+"
// is a space. So "?a=b%20c&a=d&e" has the key "a" with the values "b c" and "d", and the key "e" with
// no value.
//
// In a mailto: URL, "+" is a plus sign. Its keys ignore letter case (RFC 6068), and your functions get
// them in lower case.
//
// Programs decode a stray "%" in different ways, and also escapes that are not UTF-8. A query with one
// of those is INVALID.
//
// Package net/url drops each pair that has a raw ";", and reads nothing of a query with more than
// 10,000 pieces. A query that would match is INVALID if it is that long, or if a Go server would miss
// a required key in it. See [urlvalue.Semicolon].
//
// # Limits
//
// Some servers also split a query at ";". This package does not. A [Classifier] that is used by itself
// looks only at the query, and so allows any host.
package query
