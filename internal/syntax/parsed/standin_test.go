package parsed_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestOnlyAURLWithTheSchemeOfTheBaseIsRelativeToIt(t *testing.T) {
	unknown := urlvalue.Parse("myapp://cb/")
	known := urlvalue.Parse("myapp://cb/a")
	inspect.Reread(&known, func(string) *scheme.Scheme { return testkit.App })
	for name, c := range map[string]struct {
		v    urlvalue.Value
		want bool
	}{
		"the same unknown scheme":            {urlvalue.Parse("MyApp://cb/a"), true},
		"another unknown scheme":             {urlvalue.Parse("other://cb/a"), false},
		"the same name, read by other rules": {known, false},
	} {
		t.Run(name, func(t *testing.T) {
			if got := inspect.Open(&c.v).ReadAsRelativeTo(inspect.Open(&unknown)); got != c.want {
				t.Errorf("%s: got %v, want %v", c.v, got, c.want)
			}
		})
	}
}
