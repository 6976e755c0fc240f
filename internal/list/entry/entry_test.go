package entry_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestOnlyTwoStarsAreAnyHost(t *testing.T) {
	for text, want := range map[string]bool{
		"https://**": true, "!**": true,
		"**.example": false, "!a.*": false, "10.0.0.0/8": false, "/**": false, "myapp:": false,
	} {
		t.Run(text, func(t *testing.T) {
			e := notation.Reparse(text)
			if got := e.IsAnyHost(); got != want {
				t.Errorf("%s: got %v, want %v", text, got, want)
			}
		})
	}
}

func TestAdviceKeepsTheMarkOfItsEntry(t *testing.T) {
	for text, want := range map[string]string{"https:/a": `"https://example.com"`, "!https:/a": `"!https://example.com"`} {
		t.Run(text, func(t *testing.T) {
			_, err := allowlist.New(text)
			testkit.ErrorHas(t, err, want)
		})
	}
}
