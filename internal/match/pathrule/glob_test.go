package pathrule_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestEachBadGlobGetsItsOwnError(t *testing.T) {
	for glob, want := range map[string]string{
		"":                    "is empty",
		"https://a.example/b": "this is a URL",
		"/a**":                "whole segment",
		"/a/./b":              "resolved",
		"/a%":                 "is not followed by two hex digits",
	} {
		t.Run(glob, func(t *testing.T) {
			_, err := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).PathGlobs(glob).Build()
			testkit.ErrorHas(t, err, want)
		})
	}
}

func TestTheRootWithAnOptionalSlashIsOnlyTheRoot(t *testing.T) {
	testkit.Expect(t, urlclassifier.NewBuilder().Schemes(scheme.HTTPS).PathGlobs("/?").MustBuild(), testkit.Cases{
		verdict.Match:     {"https://a.example", "https://a.example/"},
		verdict.NotAMatch: {"https://a.example//"},
	})
}
