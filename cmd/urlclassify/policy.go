package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/classify/policylint"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// policyFlags are the flags from which check and explain build a policy.
type policyFlags struct {
	commonFlags
	blockFlags
	schemes                                      []*scheme.Scheme
	hosts, notHosts, paths, notPaths, keys, data []string
	ports                                        []int
	tolerated                                    []urlvalue.CornerCase
	publicOnly, relative, absolute               bool
	base                                         *string
	allow, allowFiles                            []string
	flags                                        *flag.FlagSet
}

func declarePolicy(flags *flag.FlagSet) *policyFlags {
	f := &policyFlags{flags: flags}
	f.declare(flags)
	listFlag(flags, &f.allow, "allow", "decide by allow-list `ENTRIES` instead of the policy flags", verbatim)
	listFlag(flags, &f.allowFiles, "allow-file", "decide by the allow list in `FILE` instead of the policy flags", verbatim)
	listFlag(flags, &f.blockFiles, "block-file", "refuse what the block list in `FILE` blocks; alone, allow any other absolute http or https URL", verbatim)
	f.declareReading(flags)
	listFlag(flags, &f.schemes, "scheme", "allow this `NAME` instead of http and https; NAME: declares an app scheme, and NAME:// a custom one with an internet host", parseScheme)
	listFlag(flags, &f.hosts, "host", "allow a host or a host `GLOB`, such as '**.example.com'", verbatim)
	listFlag(flags, &f.notHosts, "not-host", "deny a host or a host `GLOB`", verbatim)
	listFlag(flags, &f.ports, "port", "allow the port `N`", parsePort)
	listFlag(flags, &f.paths, "path", "allow a path `GLOB`, such as '/docs/**'", verbatim)
	listFlag(flags, &f.notPaths, "not-path", "deny a path `GLOB`", verbatim)
	listFlag(flags, &f.keys, "query-key", "allow this `KEY` in the query, and so no other", verbatim)
	listFlag(flags, &f.data, "data", "allow data: URLs of a media `TYPE`, such as image/png", verbatim)
	listFlag(flags, &f.tolerated, "tolerate", "accept the corner case with this `REASON`, such as backslash", parseCornerCase)
	flags.BoolVar(&f.publicOnly, "public-only", false, "deny private addresses and local names")
	flags.BoolVar(&f.relative, "relative", false, "allow references that stay on this site")
	flags.BoolVar(&f.absolute, "absolute", false, "deny text that names no scheme")
	f.base = onceFlag(flags, "base", "resolve relative references against this `URL`")
	return f
}

func parseScheme(text string) (*scheme.Scheme, error) {
	name, custom := strings.CutSuffix(text, "://")
	if s, ok := scheme.Lookup(strings.TrimSuffix(name, ":")); ok {
		return s, nil
	}
	if app, ok := strings.CutSuffix(text, ":"); ok {
		return scheme.App(app)
	}
	if !custom {
		return nil, errors.New("this scheme is not built in; give one scheme a flag, and write NAME: for an app's or NAME:// for one with an internet host")
	}
	return scheme.New(name, 0, scheme.Authority|scheme.Path|scheme.Query)
}

func parsePort(text string) (int, error) {
	port, ok := hostname.ParsePort(text)
	if !ok {
		return 0, errors.New("a port is a number from 1 to 65535")
	}
	return int(port), nil
}

func parseCornerCase(text string) (urlvalue.CornerCase, error) {
	c := urlvalue.CornerCase(fault.ByCode(strings.ToLower(text)).Corner())
	if c == 0 {
		all := urlvalue.CornerCase(fault.AllCorners).String()
		return 0, fmt.Errorf("the corner cases are %s", strings.ReplaceAll(all, "|", ", "))
	}
	return c, nil
}

// build returns the classifier, and completes the context.
func (f *policyFlags) build(c console) (classifier verdict.Classifier, err error) {
	if f.hasReadingFlags() && f.blockFiles == nil {
		return nil, errors.New("--except-file and --exact-names need --block-file FILE")
	}
	if f.usesList() {
		classifier, err = f.list(c)
		classifier = urlclassifier.Tolerate(classifier, f.tolerated...)
	} else {
		onlyBlockLists := f.blockFiles != nil && f.givenPolicyFlags() == nil
		f.absolute = f.absolute || onlyBlockLists
		classifier, err = f.policy()
		if err == nil && !f.quiet {
			warnOfPolicy(c.err, classifier)
		}
	}
	if err == nil && f.blockFiles != nil {
		classifier, err = f.restrict(c, classifier)
	}
	if err != nil {
		return nil, err
	}
	f.schemesOf = node.Of(classifier)
	if *f.base != "" {
		f.context.Base = f.parse(*f.base).Tolerate(f.tolerated...)
		if err := f.context.Base.Err(); err != nil {
			base := inspect.Open(&f.context.Base)
			return nil, fmt.Errorf("--base: %q: %s (%s)%s", base.InError(), base.Fault().Sentence(), base.Fault().Code(),
				f.advice(f.context.Base, inspect.Faulty(base)))
		}
	}
	return classifier, nil
}

// policy returns the policy that the flags describe.
func (f *policyFlags) policy() (*urlclassifier.Policy, error) {
	if f.schemes == nil {
		f.schemes = []*scheme.Scheme{scheme.HTTP, scheme.HTTPS}
	}
	if f.data == nil && slices.Contains(f.schemes, scheme.Data) {
		return nil, errors.New("--scheme data needs its media types; add a flag like --data image/png")
	}
	b := urlclassifier.NewBuilder().Schemes(f.schemes...).Tolerate(f.tolerated...).NotPathGlobs(f.notPaths...)
	switch {
	case f.relative && f.absolute:
		return nil, errors.New("--absolute refuses all that --relative allows; give only one of them")
	case f.relative:
		b.Relative()
	case f.absolute:
		b.Absolute()
	}
	if f.data != nil {
		b.Data(f.data...)
	}
	if f.paths != nil {
		b.PathGlobs(f.paths...)
	}
	if f.keys != nil {
		b.Query(query.NewBuilder().MayHaveKeys(f.keys...).MustBuild())
	}
	hosts, hostsErr := f.authority()
	if hosts != nil {
		b.Authority(hosts)
	}
	policy, err := b.Build()
	return policy, inFlagTerms(errors.Join(hostsErr, err))
}

// authority returns the rule on hosts and ports, or nil if the flags give none.
func (f *policyFlags) authority() (*authority.Classifier, error) {
	if f.hosts == nil {
		switch {
		case f.notHosts == nil && f.ports == nil && !f.publicOnly:
			return nil, nil
		case f.relative:
			return nil, errors.New("--relative alone allows no host for --not-host, --port or --public-only to narrow; name the hosts with --host")
		}
		f.hosts = []string{"**"}
	}
	b := authority.NewBuilder().HostGlobs(f.hosts...).NotHostGlobs(f.notHosts...)
	if f.ports != nil {
		b.Ports(f.ports...)
	}
	if f.publicOnly {
		b.PublicOnly()
	}
	return b.Build()
}

// advice returns, for the end of a message, the flag that would accept a refused URL, or "".
func (f *policyFlags) advice(u urlvalue.Value, e verdict.Explanation) string {
	if e.Class != verdict.Invalid || inspect.Open(&u).Advice(fault.ByCode(string(e.Reason))) == "" {
		return ""
	}
	return "; to accept it, add --tolerate " + string(e.Reason)
}

// warnOfPolicy prints the findings on the text of a flag. What the flags leave open is the user's choice.
func warnOfPolicy(w io.Writer, policy verdict.Classifier) {
	for _, f := range policylint.Findings(node.Of(policy), flagOf) {
		switch f.Code {
		case policylint.LiteralSyntax, policylint.NarrowDeny, policylint.Strangers:
			warn(w, fmt.Sprintf("%s: %s (%s)", f.Rule, f.Message, f.Code))
		}
	}
}

// flagOf gives the flag that stands for a method of the builders.
var flagOf = policylint.Flags{
	"HostGlobs": "--host", "NotHostGlobs": "--not-host", "PathGlobs": "--path", "NotPathGlobs": "--not-path", "Data": "--data", "Ports": "--port",
}

// inFlagTerms makes each mistake in a build error name its flag rather than the builder's method.
func inFlagTerms(err error) error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var errs []error
		for _, each := range joined.Unwrap() {
			errs = append(errs, inFlagTerms(each))
		}
		return errors.Join(errs...)
	}
	if bad, ok := errors.AsType[*builder.BadArgument](err); ok {
		return errors.New(bad.Describe(func(method, argument string) string { return flagOf[method] + " " + argument }))
	}
	return err
}
