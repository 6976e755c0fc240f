// Package content checks URLs that hold their own data, such as data: and mailto: URLs. A data: URL can
// hold a whole HTML page, which allows cross-site scripting (XSS), and it can be very large. Give the
// result to [github.com/urlclassifier/urlclassifier.Builder.Content]:
//
//	png := content.NewBuilder().MaxBytes(100_000).Prefixes("\x89PNG").MustBuild()
//	images := urlclassifier.NewBuilder().Data("image/png").Content(png).MustBuild()
//
// The rules see the content after percent-decoding and base64-decoding, as a browser does. The content
// must pass every method that you call on the [Builder].
//
// The package does not check that the content is a valid file of its media type. Note that "image/*"
// includes SVG, which can hold scripts. A [Classifier] that is used by itself looks only at the
// content, and so may allow a javascript: URL.
package content
