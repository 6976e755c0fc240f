package urlvalue_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestBlobOrigins(t *testing.T) {
	canonical(t, coder, map[string]string{
		"blob:http://example.com/a":  "",
		"blob:HTTPS://example.com/a": "blob:https://example.com/a",
		// The content of a blob is a name, not a path.
		"blob:https://example.com//a/../b%0A": "",
	})
	malformed(t, coder, reasons{
		verdict.BadBlob:  {"blob:a", "blob:https", "blob:ftp://a/b", "blob:https:///a", "blob:null/a", "blob:blob:https://a/b", "blob:https://a", "blob:https://a?b/", `blob:https://a\@b/c`},
		verdict.Password: {"blob:https://ann:secret@example.com/a"},
	})
}

func TestContentThatBrowsersReadAsAHostOrAPath(t *testing.T) {
	malformed(t, coder, reasons{
		verdict.UnexpectedAuthority: {"javascript://example.com/%0Aalert(1)", "mailto://a", "javascript:/*a*/../b()"},
	})
	canonical(t, coder, map[string]string{"javascript:a/../b": "", "javascript:/a/?/../b": ""})
}

func TestLineBreaksCountOnlyInAddresses(t *testing.T) {
	inCorner(t, coder, urlvalue.EncodedNewline, map[string]string{
		"mailto:a%0Ab": "", "tel:1%0A": "", "cid:a%0Ab": "", "mid:a%0Db": "", "mailto:?to=a%0Ab": "", "mailto:?s=1&%63c=a%0Ab": "",
	})
	canonical(t, coder, map[string]string{"javascript:a%0Ab": "", "about:a?to=%0A": "", "mailto:?body=a%0Ab": ""})
}

func TestOnlyBlobsAndDataHoldBytesThatAreNotUTF8(t *testing.T) {
	inCorner(t, coder, urlvalue.NonUTF8Escape, map[string]string{"javascript:%FF": "", "data:a/b;c=%FF,": ""})
	canonical(t, coder, map[string]string{"blob:https://example.com/%FF": "", "data:,%FF": ""})
}
