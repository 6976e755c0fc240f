package urlvalue_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// Removing dot segments must not hide what else is special about a path.
func TestAVetoStillDecodesAPathThatHadDotSegments(t *testing.T) {
	policy := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Relative().NotPathGlobs("/a/admin").MustBuild()
	for text, want := range map[string]verdict.Classification{
		"/./a/%61dmin":   verdict.NotAMatch,
		"/./a/admin;v=1": verdict.NotAMatch,
		"/./a//admin":    verdict.NotAMatch,
		"/./a/other":     verdict.Match,
	} {
		row(t, text, func(t *testing.T) { testkit.Expect(t, policy, testkit.Cases{want: {text}}) })
	}
}
