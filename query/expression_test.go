package query_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestRequiredAndOptional(t *testing.T) {
	c := query.NewBuilder().Required("v", `\d+|a.b`).Optional("t", `[a-z;]*`).MayHaveKeys().MustBuild()
	testkit.Expect(t, c, testkit.Cases{
		match:     {"?v=1", "?v=%31&t=a", "?t&v=a%0Ab", "?v=a+b", "?v=1&t=%3B"},
		notAMatch: {"/", "?t=a", "?v", "?v=1a", "?v=1%0A", "?v=1&t=1", "?v=1&t&t", "?v=1&x"},
		invalid:   {"?v=a;b", "?v=1&t=;"},
	})
	testkit.Explains(t, c, "?t=a", verdict.QueryKeyMissing, "v")
	testkit.Explains(t, c, "?v=1&v=1", verdict.QueryKeyRepeated, "v")
	testkit.Explains(t, c, "?v=x", verdict.QueryValueNotAllowed, "v")
}

func TestRequiredInsideNotQuery(t *testing.T) {
	admin := query.NewBuilder().Required("role", "(?i)admin").MustBuild()
	testkit.Expect(t, urlclassifier.NewBuilder().Schemes(scheme.HTTPS).NotQuery(admin).MustBuild(), testkit.Cases{
		match: {"/", "?role=x&role=y"}, notAMatch: {"?role=Admin", "?role=x&role=admin", "?role=admin&role=admin"},
	})
}

func TestABadRegularExpression(t *testing.T) {
	_, err := query.NewBuilder().Required("a", "(").Optional("b", "(?=a)").Build()
	testkit.ErrorHas(t, err, `query: Required("a", "("): error parsing regexp`, `Optional("b", "(?=a)")`, "write it in the RE2 syntax")
}
