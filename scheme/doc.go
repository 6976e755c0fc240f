// Package scheme describes URL schemes. Give the schemes that you allow to
// [github.com/urlclassifier/urlclassifier.Builder.Schemes]:
//
//	urlclassifier.NewBuilder().Schemes(scheme.HTTPS, scheme.Mailto)
//
// Allowing only known schemes stops cross-site scripting (XSS) through javascript: links. A policy
// never matches a scheme that you did not give to it. Do not allow [JavaScript], [Data] or [Blob] for
// links that users write.
//
// The built-in schemes are variables of this package. [App] describes a scheme that a mobile or desktop
// app registers. [New] describes any other scheme, such as ssh.
//
// A scheme says which parts its URLs have, and rules on other parts do not apply to it. For example,
// mailto: URLs have no host, so rules on hosts do not limit them.
package scheme
