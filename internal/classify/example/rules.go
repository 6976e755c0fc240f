package example

import (
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// This file goes through the rules of a leaf, and notes the values of each.

// allows notes a rule that allows. Its first values are also tried for the sake of other rules.
func (l *Leaf) allows(values ...Edit) {
	l.g.allowing = append(l.g.allowing, rule{l, values})
	const tried = 3
	for _, value := range values[:min(tried, len(values))] {
		for _, s := range value {
			// The other rules show best in a URL that has a host and a path.
			if s == (Setting{Host, ""}) || s == (Setting{Path, ""}) {
				continue
			}
			l.g.named.add(s)
			l.own.add(s)
			if l.shared != nil {
				l.shared.add(s)
			}
		}
	}
}

// refuses notes values at the edge of what a rule refuses.
func (l *Leaf) refuses(values ...Edit) {
	if len(values) > 0 {
		l.g.refusing = append(l.g.refusing, rule{l, values})
	}
}

// set returns an edit for each text, with the further settings in each.
func set(part Part, texts []string, further ...Setting) (edits []Edit) {
	for _, text := range texts {
		edits = append(edits, append(Edit{{part, text}}, further...))
	}
	return edits
}

// parsedEach returns the parsed form of some of the texts, or all of them if they are few.
func parsedEach[T any](texts *node.Texts[T]) (values []T) {
	for _, text := range spread(slices.Collect(texts.Written()), maxRules) {
		values = append(values, texts.Parsed(text))
	}
	return values
}

func (l *Leaf) readPolicy(r *node.PolicyRules) {
	// The other rules show best in a URL that has a host and a path, so such a scheme comes first.
	schemes := slices.Clone(r.Schemes)
	slices.SortStableFunc(schemes, func(a, b *scheme.Scheme) int { return partsOf(b) - partsOf(a) })
	for _, s := range schemes {
		l.readScheme(s)
	}
	for _, mediaRange := range parsedEach(&r.Data) {
		l.allows(set(MediaType, MediaTypes(mediaRange), Setting{Scheme, "data"})...)
	}
	l.readHosts(r)
	l.readPaths(r)
	for _, part := range [...]*node.PartRules{&r.Query, &r.Fragment, &r.Content} {
		for _, n := range part.Allow.Items {
			l.readPart(n)
		}
		for _, n := range part.Deny {
			l.readDenying(n)
		}
	}
	l.g.tolerated |= r.Tolerate
	if r.EncodedDots != node.TreatAsInvalid {
		l.g.tolerated |= fault.EncodedDots.Corner()
	}
	if r.MaxLength > 0 {
		l.g.lengths = append(l.g.lengths, r.MaxLength)
	}
}

// partsOf returns how many of the host and the path the URLs of a scheme have.
func partsOf(s *scheme.Scheme) (n int) {
	for _, part := range [...]scheme.Part{scheme.Authority, scheme.Path} {
		if s.Has(part) {
			n++
		}
	}
	return n
}

func (l *Leaf) readScheme(s *scheme.Scheme) {
	name := Setting{Scheme, s.Name()}
	switch {
	case s.Has(parsed.AppScheme):
		l.allows(Edit{name}, Edit{name, {Host, ""}})
	case s.Has(scheme.Content) && !s.Has(scheme.Authority):
		l.allows(Edit{name, {Host, ""}, {Path, ""}})
	case !s.Has(scheme.Authority):
		l.allows(Edit{name, {Host, ""}})
	default:
		l.allows(Edit{name})
	}
}

func (l *Leaf) readHosts(r *node.PolicyRules) {
	for _, g := range slices.Concat(parsedEach(&r.HTTPS), parsedEach(&r.Hosts), parsedEach(&r.HostGlobs)) {
		l.allows(set(Host, l.hosts(g))...)
	}
	for _, n := range r.Authority.Items {
		l.readPart(n)
	}
	if !r.HasHostRule() {
		l.allows(set(Host, anyHosts)...)
	}
	if !r.Absolute {
		l.allows(Edit{{Host, ""}}, Edit{{Scheme, ""}})
	}
	for _, g := range parsedEach(&r.NotHostGlobs) {
		l.refuses(set(Host, nearHosts(g))...)
	}
}

// hosts returns the values of a glob, and notes those that were made from it.
func (l *Leaf) hosts(g hostglob.Glob) []string {
	hosts := Hosts(g)
	if !isAnyHost(g) {
		for _, host := range hosts {
			l.g.ownHosts[host] = true
		}
	}
	return hosts
}

func (l *Leaf) readPaths(r *node.PolicyRules) {
	for _, pattern := range parsedEach(&r.Paths) {
		l.allows(set(Path, PatternPaths(pattern, r.Where))...)
	}
	for _, globs := range parsedEach(&r.PathGlobs) {
		l.allows(set(Path, GlobPaths(globs))...)
	}
	for _, pattern := range parsedEach(&r.NotPaths) {
		l.refuses(set(Path, nearPaths(GlobPaths([]pathrule.Glob{pattern.Glob()})))...)
	}
	for _, globs := range parsedEach(&r.NotPathGlobs) {
		l.refuses(set(Path, nearPaths(GlobPaths(globs)))...)
	}
}

// readPart reads the classifier of one part. For any other, it notes one rule that only the usualTexts can meet.
func (l *Leaf) readPart(n node.Node) {
	switch r := n.Rules().(type) {
	case *node.AuthorityRules:
		l.readAuthority(r)
	case *node.QueryRules:
		l.readQuery(n, r)
	case *node.FragmentRules:
		l.readFragment(r)
	case *node.ContentRules:
		l.readContent(r)
	default:
		l.allows(Edit{})
	}
}

// readDenying reads a classifier inside NotQuery or NotFragment. What it would allow is refused.
func (l *Leaf) readDenying(n node.Node) {
	inside := newNested(n, l.g.depth)
	for _, r := range slices.Concat(inside.allowing, inside.refusing) {
		l.refuses(r.values...)
	}
}

func (l *Leaf) readAuthority(r *node.AuthorityRules) {
	var hosts []string
	globs := slices.Concat(parsedEach(&r.Hosts), parsedEach(&r.HostGlobs), rangesAsGlobs(r.Prefixes))
	for _, g := range globs {
		values := l.hosts(g)
		l.allows(set(Host, values)...)
		hosts = append(hosts, values...)
	}
	// A port or a user name is shown on the hosts of this authority, as another may allow it anyway.
	onOwnHost := func(part Part, text string) {
		values := set(Host, spread(hosts, maxChoices), Setting{part, text})
		l.allows(append(values, Edit{{part, text}})...)
	}
	if r.DefaultPort {
		onOwnHost(Port, "")
		// Each scheme has another default port.
		for _, name := range l.own[Scheme] {
			l.allows(set(Host, spread(hosts, few), Setting{Scheme, name}, Setting{Port, ""})...)
		}
	}
	if !r.Ports.Given || r.PortFuncs > 0 {
		onOwnHost(Port, ":8080")
	}
	for _, port := range r.Ports.Items {
		onOwnHost(Port, portText(port))
	}
	for _, name := range r.Usernames.Items {
		l.own.add(Setting{User, ""}) // the URLs for other rules need none
		onOwnHost(User, escape(name)+"@")
	}
	for _, g := range append(parsedEach(&r.NotHostGlobs), rangesAsGlobs(r.NotPrefixes)...) {
		l.refuses(set(Host, nearHosts(g))...)
	}
}

// escape escapes all but the unreserved bytes.
func escape(text string) string {
	isReserved := func(c byte) bool { return strings.IndexByte(percent.Unreserved+"%", c) < 0 }
	return percent.EscapeFunc(strings.ReplaceAll(text, "%", "%25"), isReserved)
}

func (l *Leaf) readList(r node.ListRules) {
	var allowing, denying []string
	for text := range r.Entries {
		if strings.HasPrefix(text, "!") {
			denying = append(denying, text)
		} else {
			allowing = append(allowing, text)
		}
	}
	for _, text := range spread(allowing, maxRules) {
		e := notation.Reparse(text)
		l.allows(l.entryValues(&e)...)
	}
	for _, text := range spread(denying, maxRules) {
		e := notation.Reparse(text)
		l.refuses(l.entryValues(&e)...)
	}
}

// entryValues returns an edit with the first value of each part that an entry names, and then that edit
// with each other value.
func (l *Leaf) entryValues(e *entry.Entry) []Edit {
	var parts choices
	parts[Scheme] = slices.DeleteFunc(slices.Clone(e.Schemes[:]), func(name string) bool { return name == "" })
	if e.Deny && len(parts[Scheme]) > 0 { // and the schemes that it leaves open
		parts[Scheme] = distinct(slices.Concat(parts[Scheme], l.own[Scheme], usualTexts[Scheme]))
	}
	switch {
	case e.NamesHost() && e.Deny:
		parts[Host] = nearHosts(e.Host)
	case e.NamesHost():
		parts[Host] = l.hosts(e.Host)
	case e.Place == entry.OnSite, e.Place == entry.Hostless:
		parts[Host] = []string{""}
	case e.Place == entry.InData:
		parts[MediaType] = MediaTypes(e.Media)
	}
	switch {
	case e.Port != 0 && e.Deny:
		parts[Port] = []string{portText(int(e.Port)), ""}
	case e.Port != 0:
		parts[Port] = []string{portText(int(e.Port))}
	case e.NamesHost() && e.AnyPort:
		parts[Port] = []string{"", ":8443"}
	case e.NamesHost():
		parts[Port] = []string{""}
	}
	if e.HasPath() {
		parts[Path] = GlobPaths(e.Paths)
	}
	if e.DeniesPath() {
		parts[Path] = nearPaths(parts[Path])
	}

	var first Edit
	for part, texts := range parts {
		if len(texts) > 0 {
			first = append(first, Setting{Part(part), texts[0]})
		}
	}
	values := []Edit{first}
	for i, s := range first {
		for _, text := range parts[s.Part][1:] {
			values = append(values, slices.Replace(slices.Clone(first), i, i+1, Setting{s.Part, text}))
		}
	}
	return values
}
