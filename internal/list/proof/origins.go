package proof

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// This file lists the origins that a query must try: part by part, one value for each way in
// which the obstacles can tell values apart. If the obstacles cover all of them, they cover every
// origin of the wanted entries. The hosts are in hosts.go.

// An origin is what stands before the path of a URL.
type origin struct {
	text     string
	rootless bool // the path follows without its slash, as in "sms:1"
	guessed  bool // it stands for other origins too, which a wanted entry may cover though it does not cover this one
}

func (o origin) with(path string) string {
	if o.rootless {
		return o.text + path[len("/"):]
	}
	return o.text + path
}

func (q *query) origins() iter.Seq[origin] {
	return func(yield func(origin) bool) {
		hostless, schemes := q.hostlessOriginsAndSchemes()
		for _, o := range hostless {
			if !yield(o) {
				return
			}
		}
		if len(schemes) == 0 {
			return
		}
		ports := q.ports()
		for host, guessed := range q.hosts() {
			for _, name := range schemes {
				for _, port := range ports {
					if name == scheme.File.Name() && port != "" {
						continue // it has none
					}
					if !yield(origin{text: name + "://" + host + port, guessed: guessed}) {
						return
					}
				}
			}
		}
	}
}

// hostlessOriginsAndSchemes returns the origins that have no host, and the schemes of those that have one.
func (q *query) hostlessOriginsAndSchemes() (hostless []origin, schemes []string) {
	if q.use == withBase {
		return q.bases()
	}
	name := q.allow.Schemes[0]
	switch q.allow.Place {
	case entry.OnSite:
		return []origin{{}}, nil
	case entry.Hostless:
		return []origin{{text: name + ":"}}, nil
	case entry.InData:
		return []origin{{text: "data:" + q.mediaType() + ",", rootless: true}}, nil
	case entry.Anywhere:
		hostless = []origin{{text: name + ":", rootless: true}, {text: name + ":"}}
		if !q.allow.App { // such as "mailto:", which has only content
			return hostless[:1], nil
		}
	case entry.OnHost, entry.OnRange:
	}
	if q.use == asOrigin {
		hostless = nil
	}
	for _, name := range q.allow.Schemes {
		denyHolds := q.deny == nil || q.deny.CoversScheme(name)
		if name != "" && denyHolds {
			schemes = append(schemes, name)
		}
	}
	return hostless, schemes
}

// bases is hostlessOriginsAndSchemes for a base, which can have any scheme that has paths.
func (q *query) bases() (hostless []origin, schemes []string) {
	if q.deny == nil || q.deny.Schemes[0] == "" {
		// What covers a scheme that no entry names covers all. The others make likelier examples.
		unnamed := "app"
		for slices.ContainsFunc(q.obstacles, func(o obstacle) bool { return o.Schemes[0] == unnamed }) {
			unnamed += "x"
		}
		return nil, []string{"https", "http", unnamed}
	}
	for _, name := range q.deny.Schemes {
		builtIn, _ := scheme.Lookup(name)
		isApp := q.deny.App && name != ""
		if isApp || builtIn.Has(scheme.Path) {
			schemes = append(schemes, name)
		}
		if isApp || builtIn == scheme.File {
			hostless = append(hostless, origin{text: name + ":"})
		}
	}
	return hostless, schemes
}

// mediaType returns the least that the wanted entries demand of a type, so that an obstacle which
// covers it covers them all.
func (q *query) mediaType() string {
	t := mediatype.Type{Essence: q.allow.Media.Essence}
	for _, e := range q.wanted() {
		namesSubtype := e.Place == entry.InData && !strings.HasSuffix(e.Media.Essence, "*")
		if namesSubtype && strings.HasSuffix(t.Essence, "*") {
			t.Essence = e.Media.Essence
		}
		t.Parameters = append(t.Parameters, e.Media.Parameters...)
	}
	major, anySubtype := strings.CutSuffix(t.Essence, "*")
	if anySubtype {
		t.Essence = major + "a"
		for slices.ContainsFunc(q.obstacles, func(o obstacle) bool { return o.Media.Essence == t.Essence }) {
			t.Essence += "a"
		}
	}
	return t.String()
}

// ports returns the port that a wanted entry names, or else the default and one that no obstacle names.
func (q *query) ports() []string {
	for _, e := range q.wanted() {
		switch {
		case e.AnyPort:
		case e.Port == 0:
			return []string{""}
		default:
			return []string{":" + strconv.Itoa(int(e.Port))}
		}
	}
	other := uint16(8080)
	for slices.ContainsFunc(q.obstacles, func(o obstacle) bool { return o.Port == other }) {
		other++
	}
	return []string{"", ":" + strconv.Itoa(int(other))}
}
