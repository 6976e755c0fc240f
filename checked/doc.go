// Package checked has a type for a URL that has passed a check. Use it for the fields of forms, JSON
// bodies, settings and database rows.
//
// A check returns a plain string, which looks like any unchecked string. A [URL] can only come from its
// [Rule], so a function that takes one need not check it again. The compiler refuses a string in its
// place, and also a URL that has passed another rule.
//
// [Parse] makes a URL. So do decoders that use [encoding.TextUnmarshaler], such as encoding/json, and so
// does database/sql. To tell a person why a URL was refused, use
// [github.com/urlclassifier/urlclassifier.Error.UserMessage].
package checked
