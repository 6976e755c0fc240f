// Package guard applies a classifier to the three places where a web program meets
// untrusted URLs: redirects ([Redirector]), links in pages ([Links]) and outgoing
// requests ([NewClient], with [Preflight] and [Dialer]).
//
// Each guard passes on only the canonical text that was classified. A nil classifier
// refuses everything.
package guard
