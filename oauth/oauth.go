package oauth

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// RedirectURIs are the registered redirect URIs of one client. They are immutable and safe for
// concurrent use. The zero RedirectURIs allow nothing.
type RedirectURIs struct {
	exact   map[string]bool // each URI as it was registered
	anyPort map[string]bool // those whose port may differ, without it
}

// Options change what a client may register. The zero Options are those of [NewRedirectURIs].
type Options struct {
	// FixedPort says that the port of a loopback URI must match too. Set it for a client that is not a
	// native app, and so knows its port in advance.
	FixedPort bool

	// AllowHTTP lets a client register an http URI for any host. The authorization code then travels
	// unencrypted. The port must match, unless the host is loopback.
	AllowHTTP bool
}

// NewRedirectURIs checks the URIs that a client registers. For each URI that is refused, the error
// gives its place among the arguments, its scheme and host, and the cause.
//
// Each URI must be an absolute URL that follows RFC 3986 exactly. Its scheme must be https, an app's
// scheme, or http. With http, the host must be a loopback address, localhost, or a name that ends in
// ".localhost". A URI must not have a fragment, a user name, a "." or ".." segment, or a star in its
// host.
func NewRedirectURIs(registered ...string) (RedirectURIs, error) {
	return Options{}.NewRedirectURIs(registered...)
}

// NewRedirectURIs is the function [NewRedirectURIs] with these options.
func (o Options) NewRedirectURIs(registered ...string) (RedirectURIs, error) {
	r := RedirectURIs{exact: map[string]bool{}, anyPort: map[string]bool{}}
	var errs []error
	for i, text := range registered {
		uri := readRegistration(text)
		problem := uri.problem(o)
		if problem != "" {
			errs = append(errs, fmt.Errorf("oauth: URI %d, %q: %s", i+1, uri.InError(), problem))
			continue
		}
		r.exact[text] = true
		if uri.isLoopbackHTTP() && !o.FixedPort {
			r.anyPort[withoutPort(text)] = true
		}
	}
	if errs != nil {
		return RedirectURIs{}, errors.Join(errs...)
	}
	return r, nil
}

// Check returns text itself if it equals a registered URI. For http on a loopback address or on
// localhost, the port may differ, unless [Options].FixedPort is set. For any other text, Check returns
// "" and a [*urlclassifier.Error].
func (r RedirectURIs) Check(text string) (string, error) {
	if r.exact[text] || r.anyPort[withoutPort(text)] {
		return text, nil
	}
	_, err := urlclassifier.Check(unregistered{}, parse(text))
	return "", err
}

// withoutPort cuts a valid port out of a URI, and returns any other text as it is.
func withoutPort(text string) string {
	name, rest, _ := strings.Cut(text, "://")
	end := strings.IndexAny(rest, "/?#")
	if end < 0 {
		end = len(rest)
	}
	host, port := hostname.SplitPort(rest[:end])
	digits := strings.TrimPrefix(port, ":")
	_, isPort := hostname.ParsePort(digits)
	hasLeadingZero := strings.HasPrefix(digits, "0") // no app writes its port so
	if !isPort || hasLeadingZero {
		return text
	}
	return name + "://" + host + rest[end:]
}

// parse reads Machine text, and takes any scheme that is not built in for an app's.
func parse(text string) urlvalue.Value {
	context := urlvalue.Context{Mode: urlvalue.Machine}
	name, _, _ := strings.Cut(text, ":")
	if app, err := scheme.App(name); err == nil {
		context.Schemes = []*scheme.Scheme{app}
	}
	return context.Parse(text)
}

// unregistered refuses every URL, and so gives the error for one that is not registered.
type unregistered struct{}

func (unregistered) Classify(v urlvalue.Value) verdict.Classification {
	return unregistered{}.Explain(v).Class
}

func (unregistered) Explain(v urlvalue.Value) verdict.Explanation {
	u := inspect.Open(&v)
	if !inspect.RulesCanMatch(u) {
		return inspect.WhyRulesCannotMatch(u, true)
	}
	return inspect.Refused(verdict.NoRuleMatches, "")
}
