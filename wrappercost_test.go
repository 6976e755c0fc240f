package urlclassifier_test

import (
	"slices"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/classify/wrapper"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// A visited is the inside of a classifier that refuses everything, and counts each call of a method.
type visited struct{ visits int }

func (c *visited) Evaluate(urlvalue.Value, node.Ask) (node.Answer, node.Cause) {
	c.visits++
	return node.Answer{Class: notAMatch}, node.Cause{}
}

func (c *visited) Rules() node.Rules            { c.visits++; return nil }
func (c *visited) Scheme(string) *scheme.Scheme { c.visits++; return nil }
func (c *visited) IgnoresPath() bool            { c.visits++; return true }

func TestBuildingVisitsNoMemberAndACheckEachOnce(t *testing.T) {
	const depth = 100
	var member visited
	nested := wrapper.New(&member)
	for range depth - 1 {
		nested = restrict(urlclassifier.Tolerate(urlclassifier.Or(nested, wrapper.New(&member))))
	}
	if member.visits != 0 {
		t.Errorf("building made %d visits, want none", member.visits)
	}
	nested.Classify(urlvalue.Parse("foo:bar"))
	if member.visits != 2*depth {
		t.Errorf("got %d visits to %d members, want one for the scheme and one for the answer", member.visits, depth)
	}
}

func TestACheckVisitsNoMemberAfterTheOneThatMatches(t *testing.T) {
	var later visited
	first := allowlist.MustNew("/**", "http*://example.com", "myapp:", "mailto:")
	or := urlclassifier.Or(append([]classifier{&first}, slices.Repeat([]classifier{wrapper.New(&later)}, 3)...)...)
	for _, text := range []string{"https://example.com/", "HTTP://example.com/", "/a:b", "../a", "mailto:a", "myapp://Item"} {
		if _, err := (guard.Links{Allow: or}).Check(text); err != nil || later.visits != 0 {
			t.Errorf("%q: got %v, and %d visits to later members", text, err, later.visits)
		}
	}
}

func TestACallersClassifierCostsNoAllocation(t *testing.T) {
	v := urlvalue.Parse("https://example.com/")
	for _, c := range []classifier{constant(match), embedding{web().MustBuild()}, anyValid} {
		if n := testing.AllocsPerRun(10, func() { _, _ = urlclassifier.Check(c, v) }); n != 0 {
			t.Errorf("%T: got %v allocations, want 0", c, n)
		}
	}
}

func TestAGuardKnowsACustomSchemeWhereverTheParserWould(t *testing.T) {
	app, _ := scheme.App("my.app")
	allow := urlclassifier.Or(urlclassifier.NewBuilder().Schemes(app).Tolerate(urlvalue.ControlCharacter).MustBuild())
	for _, c := range []struct {
		context    urlvalue.Context
		text, want string
	}{
		{urlvalue.Context{}, "\x01my.\tapp://Item", "my.app://Item"},
		{urlvalue.Context{Mode: urlvalue.User}, "\u200emy.app:8080", "my.app:8080"}, // and not a host with a port
		{urlvalue.Context{Base: urlvalue.Parse("my.app://Item/a")}, "b", "my.app://Item/b"},
	} {
		if got, err := (guard.Links{Allow: allow, Context: c.context}).Check(c.text); got != c.want {
			t.Errorf("%q: got %q, %v; want %q", c.text, got, err, c.want)
		}
	}
}

// twoEmbedded brings the schemes of both.
type twoEmbedded struct {
	*urlclassifier.Policy
	allowlist.List
}

func (twoEmbedded) Classify(v urlvalue.Value) urlclassifier.Classification {
	if v.Host() == "Item" {
		return match
	}
	return notAMatch
}

func TestACallersTypeBringsTheSchemesOfAllThatItEmbeds(t *testing.T) {
	app, _ := scheme.App("first")
	c := twoEmbedded{urlclassifier.NewBuilder().Schemes(app).MustBuild(), allowlist.MustNew("second:")}
	checks(t, c, "first://Item", "first://Item")
	checks(t, c, "second://Item", "second://Item")
	checks(t, c, "third://Item", "")
}
