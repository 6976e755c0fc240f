package urlvalue_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestMalformedData(t *testing.T) {
	malformed(t, coder, reasons{
		verdict.MissingComma: {"data:text/plain;base64", "data:#,"},
		verdict.BadBase64:    {"data:;base64,A", "data:;base64,QQ=", "data:;base64,Q=Q=", "data:;base64,-_-_"},
		verdict.BadMediaType: {"data:text,", "data:base64,", `data:a/b;c="d;e=f",`, "data:*/*,", "data:image/*,", `data:a/b;c="d e",`, `data:a/b;c="d;base64",`, "data:a/b;c=?; d=e,"},
	})
}

func TestADataHeaderKeepsItsTypeWhenItIsEscaped(t *testing.T) {
	canonical(t, coder, map[string]string{
		"data:a/b;c=é,":         "data:a/b;c=%C3%A9,",
		"data:a/b; c=d,e":       "data:a/b;c=d,e",
		"data:a/b; base64,QQ":   "data:a/b;base64,QQ",
		"data:A/B;C=d;skipped,": "",
	})
	inCorner(t, coder, urlvalue.ControlCharacter, map[string]string{"data:a/b;c=\x01,": "data:a/b;c=%01,"})
}
