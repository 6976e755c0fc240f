package urlclassifier_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/rules/camo"
	"github.com/urlclassifier/urlclassifier/rules/haketilo"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// This file tests a caller's types that embed one of ours through a nil pointer.

type (
	withList     struct{ *allowlist.List }
	withSet      struct{ *haketilo.Set[int] }
	withRuleset  struct{ *camo.Ruleset }
	withEmbedder struct{ *embedding }
	withSetInner struct{ *withSet }

	// These have a Classify of their own, and inherit an Explain that cannot be called.
	ownOverList     struct{ *allowlist.List }
	ownOverEmbedder struct{ *embedding }
	ownOverSet      struct{ *withSet }

	// ownExplain has both methods of its own.
	ownExplain struct{ ownOverList }
)

func onlyExample(v urlvalue.Value) urlclassifier.Classification {
	if v.Host() == "example.com" {
		return match
	}
	return notAMatch
}

func (ownOverList) Classify(v urlvalue.Value) urlclassifier.Classification     { return onlyExample(v) }
func (ownOverEmbedder) Classify(v urlvalue.Value) urlclassifier.Classification { return onlyExample(v) }
func (ownOverSet) Classify(v urlvalue.Value) urlclassifier.Classification      { return onlyExample(v) }

func (ownExplain) Explain(v urlvalue.Value) urlclassifier.Explanation {
	return urlclassifier.Explanation{Class: onlyExample(v), Reason: ownReason}
}

func TestATypeThatLeavesClassifyToANilPointerIsInvalid(t *testing.T) {
	for _, c := range []classifier{
		(*embedding)(nil), (*withList)(nil), (*withSet)(nil), (*withRuleset)(nil), (*allowlist.List)(nil),
		embedding{}, withList{}, &withList{}, withSet{}, withRuleset{}, withEmbedder{}, withSetInner{},
		wrapping{}, wrapping{(*allowlist.List)(nil)}, wrapping{(*embedding)(nil)}, wrapping{withList{}},
	} {
		t.Run(fmt.Sprintf("%T", c), func(t *testing.T) {
			for _, asked := range []classifier{c, urlclassifier.Or(c), urlclassifier.Tolerate(c), restrict(c)} {
				got := urlclassifier.Explain(asked, urlvalue.Parse("https://example.com/"))
				if got.Class != invalid || got.Reason != verdict.NoClassifier {
					t.Errorf("%T: got %+v, want INVALID with the reason no-classifier", asked, got)
				}
				checks(t, asked, "myapp://a", "")
				if href := (guard.Links{Allow: asked}).Href("a"); href != "about:invalid" {
					t.Errorf("%T: got the link %q", asked, href)
				}
			}
		})
	}
	if got := nextIs(withList{}).Classify(urlvalue.Parse("/?next=/a")); got != invalid {
		t.Errorf("in ValueAsURL: got %v, want INVALID", got)
	}
}

func TestATypeWithItsOwnClassifyGetsItsOwnAnswer(t *testing.T) {
	for c, want := range map[classifier]verdict.Reason{
		ownOverList{}: verdict.CustomNotAllowed, &ownOverList{}: verdict.CustomNotAllowed,
		ownOverEmbedder{}: verdict.CustomNotAllowed, ownOverSet{}: verdict.CustomNotAllowed, ownExplain{}: ownReason,
	} {
		t.Run(fmt.Sprintf("%T", c), func(t *testing.T) {
			checks(t, c, "https://example.com/", "https://example.com/")
			checks(t, urlclassifier.Or(c), "myapp://example.com/", "myapp://example.com/")
			checks(t, c, "https://other.example/", "")
			got := urlclassifier.Explain(c, urlvalue.Parse("https://other.example/"))
			if got.Class != notAMatch || got.Reason != want {
				t.Errorf("got %+v, want NOT_A_MATCH with the reason %s", got, want)
			}
		})
	}
}

// These have a fault of their own.
type (
	panicking struct {
		*allowlist.List
		*strings.Builder // nil, but no classifier
		notEmbedded      *allowlist.List
		fault            func()
	}
	panickingFunc func()
	holdingItself struct{ classifier }
)

func (p panicking) Classify(v urlvalue.Value) urlclassifier.Classification {
	return panickingFunc(p.fault).Classify(v)
}

func (f panickingFunc) Classify(urlvalue.Value) urlclassifier.Classification {
	f()
	return match
}

func (*holdingItself) Classify(v urlvalue.Value) urlclassifier.Classification {
	return panickingFunc(nil).Classify(v)
}

func TestACallersOwnPanicIsNotHidden(t *testing.T) {
	var nilMap map[int]int
	loop := new(holdingItself)
	loop.classifier = loop
	for name, c := range map[string]classifier{
		"a nil function beside a sound list": panicking{List: new(allowlist.List), notEmbedded: nil},
		"a call of panic beside a nil list":  panicking{fault: func() { panic("own") }},
		"a nil map beside a nil list":        panicking{fault: func() { nilMap[0]++ }},
		"no struct":                          panickingFunc(func() { panickingFunc(nil)() }),
		"a struct that holds itself":         loop,
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if _, isText := recover().(string); isText != strings.HasPrefix(name, "a call") {
					t.Error("got another panic than the caller's")
				}
			}()
			urlclassifier.Explain(c, urlvalue.Parse("/"))
			t.Error("got no panic")
		})
	}
}

func TestAGoroutineMayExitInACallersClassifier(t *testing.T) {
	exited := make(chan struct{})
	go func() {
		defer close(exited)
		urlclassifier.Explain(panicking{fault: runtime.Goexit}, urlvalue.Parse("/"))
		t.Error("Explain returned")
	}()
	<-exited
}

// invalidOverList answers as a failed call of Explain would.
type invalidOverList struct{ *allowlist.List }

func (invalidOverList) Classify(urlvalue.Value) urlclassifier.Classification { return invalid }

func TestAnExplainThatCannotBeCalledGivesNoReason(t *testing.T) {
	if got := urlclassifier.Explain(invalidOverList{}, urlvalue.Parse("/")); got.Reason != verdict.CustomInvalid {
		t.Errorf("got %+v, want the reason custom-invalid", got)
	}
}
