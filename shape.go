package urlclassifier

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/scheme"
)

// This file has the methods of a Builder that say the shape of a real URL. Unlike those in builder.go,
// they refuse a likely mistake when the policy is built.

// HTTPS starts a builder for absolute https URLs on the default port, whose host matches one of the
// globs. It is short for [Builder.Schemes] with [scheme.HTTPS], [Builder.Absolute],
// [Builder.OnlyDefaultPort] and [Builder.HostGlobs]. The path, the query and the fragment stay open
// until you add rules on them.
//
// [Builder.Authority] on such a builder is an error, because it could only allow more. So is a glob
// that could mean names or addresses, such as "163.*".
func HTTPS(hostGlobs ...string) *Builder {
	b := NewBuilder().Schemes(scheme.HTTPS).Absolute().OnlyDefaultPort()
	b.httpsGlobs.Add(hostGlobs...)
	return b
}

// OnlyDefaultPort refuses a URL whose port is not the default of its scheme, whichever rule allowed its
// host. It does not limit what [Builder.Relative] allows.
func (b *Builder) OnlyDefaultPort() *Builder {
	b.onlyDefaultPort = true
	return b
}

// PublicOnly refuses a host that is not on the public internet, whichever rule allowed that host. Such a
// host is a private address, or a name with no public top-level domain, as for
// [authority.Builder.PublicOnly]. It does not limit a URL with no host, or what [Builder.Relative] allows.
//
// PublicOnly does not look names up, so it does not stop SSRF by itself. The client from
// [github.com/urlclassifier/urlclassifier/guard.NewClient] does.
func (b *Builder) PublicOnly() *Builder {
	b.publicOnly = true
	return b
}

// NotHostGlobs denies the hosts that match a glob, whichever rule allowed them. It does not limit what
// [Builder.Relative] allows. The globs are those of [authority.Builder.NotHostGlobs], but one that could
// mean names or addresses, such as "163.*", is an error.
func (b *Builder) NotHostGlobs(globs ...string) *Builder {
	b.notHostGlobs.Add(globs...)
	return b
}

// NoQuery refuses a URL that has a query, or a bare "?". It also refuses "/#/../a", to which [Check]
// would add a "?".
func (b *Builder) NoQuery() *Builder {
	b.noQuery = true
	return b
}

// NoFragment refuses a URL that has a fragment, or a bare "#".
func (b *Builder) NoFragment() *Builder {
	b.noFragment = true
	return b
}

// MaxLength refuses a URL if the text that [Check] returns would be longer than n bytes. That text can be
// longer than the original, because it is percent-encoded. A fragment alone, such as "#top", counts with
// the "/" that Check may put before it. If MaxLength is called twice, the smaller limit counts.
func (b *Builder) MaxLength(n int) *Builder {
	b.maxLengths = append(b.maxLengths, n)
	return b
}

// Paths allows the paths that match a pattern. [Capture] returns the value of each wildcard.
//
//	/a/b, /a/          that path only; a final slash does not mean a subtree
//	/a/?               "/a" and "/a/"
//	/{owner}/{repo}    one segment for each wildcard
//	/@{user}           text may stand before and after the one wildcard of a segment
//	/files/{path...}   one segment or more, at the end only
//
// A wildcard takes only a segment that is safe to put into the path of another URL. After decoding, that
// segment is valid UTF-8, is not empty, "." or "..", and has no control character and none of / \ % ? # ;.
// For other paths, use [Builder.PathGlobs], with which Paths is one kind of rule.
//
// Patterns are case-sensitive. They are tried in order, and before the globs. A policy with Paths
// refuses a URL that has no path, such as a mailto: URL.
func (b *Builder) Paths(patterns ...string) *Builder {
	b.patterns.Add(patterns...)
	return b
}

// NotPaths denies the paths that match a pattern, and every path below them. [Builder.Paths] has the
// syntax, but here a wildcard stands for any text.
//
// It ignores letter case, and covers the spellings that some servers read as such a path. So "/admin"
// stops "/admin", "/Admin/x", "/admin%2Fx" and "/admin;v=1", as the entry "!/admin" of an allow list does.
func (b *Builder) NotPaths(patterns ...string) *Builder {
	b.notPatterns.Add(patterns...)
	return b
}

// Where requires that the value of a wildcard of [Builder.Paths] matches a regular expression, in the
// syntax of package regexp. The expression must match the whole decoded value. If it does not, the next
// pattern is tried. If Where is called twice for a wildcard, both expressions must match.
func (b *Builder) Where(wildcard, regexp string) *Builder {
	b.where = append(b.where, where{wildcard, regexp})
	return b
}

type where struct{ wildcard, regexp string }

// Name names the policy for [Result.Name], which then tells the members of an [Or] apart. If Name is
// called twice, the last call counts.
func (b *Builder) Name(name string) *Builder {
	b.name = name
	return b
}

// Clone returns a builder with the same rules. Further calls on one of the two never change the other.
func (b *Builder) Clone() *Builder {
	c := *b
	c.schemes, c.data = slices.Clone(b.schemes), b.data.Clone()
	c.hosts, c.hostGlobs, c.httpsGlobs = b.hosts.Clone(), b.hostGlobs.Clone(), b.httpsGlobs.Clone()
	c.notHostGlobs, c.authorities = b.notHostGlobs.Clone(), b.authorities.Clone()
	c.paths, c.notPaths = b.paths.Clone(), b.notPaths.Clone()
	c.patterns, c.notPatterns, c.where = b.patterns.Clone(), b.notPatterns.Clone(), slices.Clone(b.where)
	c.queries, c.notQueries = b.queries.Clone(), b.notQueries.Clone()
	c.fragments, c.notFragments = b.fragments.Clone(), b.notFragments.Clone()
	c.contents, c.required = b.contents.Clone(), slices.Clone(b.required)
	c.maxLengths = slices.Clone(b.maxLengths)
	return &c
}
