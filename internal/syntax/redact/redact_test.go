package redact_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestMalformed(t *testing.T) {
	testkit.ExpectTexts(t, redact.Malformed, []testkit.TextCase{
		{"no password", "https://ann@example.com:8443/", "https://ann@example.com:8443/"},
		{"a password", "https://ann:secret@example.com/", "https://ann:xxxxx@example.com/"},
		{"with a slash, a colon and an at sign", "https://ann:a/b:c@d@example.com/", "https://ann:xxxxx@example.com/"},
		{"after an unknown scheme", "other://ann:secret@example.com", "other://ann:xxxxx@example.com"},
		{"with no scheme", "ann:secret@example.com", "ann:xxxxx@example.com"},
		{"that starts with two slashes", "https://ann://secret@example.com", "https://ann:xxxxx@example.com"},
		{"a known scheme starts none", "mailto:ann@example.com", "mailto:ann@example.com"},
		{"as long as the limit", strings.Repeat("a", 200), strings.Repeat("a", 200)},
		{"longer than the limit", strings.Repeat("a", 201), strings.Repeat("a", 197) + "..."},
		{"cut between characters", strings.Repeat("é", 101), strings.Repeat("é", 98) + "..."},
		{"cut where no character starts", strings.Repeat("\x80", 201), strings.Repeat("\x80", 193) + "..."},
	})
}

func TestWellFormed(t *testing.T) {
	testkit.ExpectTexts(t, redact.WellFormed, []testkit.TextCase{
		{"a port and a later at sign", "https://example.com:8443/@ann", "https://example.com:8443/@ann"},
		{"two nested URLs", "/?a=//b:c@d/&e=//f:g@h", "/?a=//b:xxxxx@d/&e=//f:xxxxx@h"},
		{"an escaped URL", "/?u=https%3A%2F%2Fann%3Aa%2Fb%40h", "/?u=https%3A%2F%2Fann%3Axxxxx%40h"},
	})
}
