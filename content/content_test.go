package content_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestRules(t *testing.T) {
	always := func(string) bool { return true }
	for _, c := range []struct {
		name             string
		b                *content.Builder
		match, notAMatch []string
	}{
		{"no rule", content.NewBuilder(), []string{"data:text/plain,", "about:blank"}, []string{"https://example.com/"}},
		{"a type", content.NewBuilder().MediaTypes("IMAGE/png"), []string{"data:image/PNG;a=b,"}, []string{"data:image/pngx,", "data:,", "tel:1"}},
		{"any subtype", content.NewBuilder().MediaTypes("image/*"), []string{"data:image/gif,"}, []string{"data:imagex/gif,", "data:text/html;image/gif,"}},
		{"any type", content.NewBuilder().MediaTypes("*/*"), []string{"data:,"}, []string{"javascript:a"}},
		{
			"a parameter", content.NewBuilder().MediaTypes("text/plain;charset=utf-8"),
			[]string{"data:;charset=UTF-8,", `data:text/plain;a=b; charset="utf-8",`},
			[]string{"data:text/plain,", "data:text/plain;charset=x;charset=utf-8,"},
		},
		{"no types", content.NewBuilder().MediaTypes(), nil, []string{"data:,"}},
		{"MaxBytes", content.NewBuilder().MaxBytes(2), []string{"data:,%41%42", "data:;base64,QUI=", "data:,é", "data:,%%"}, []string{"data:,abc", "data:;base64,QUJD", "tel:123"}},
		{"Prefixes", content.NewBuilder().Prefixes("\x89P", "id"), []string{"data:;base64,iVBO", "blob:https://a/id1"}, []string{"data:,xid", "data:,"}},
		{"no prefixes", content.NewBuilder().Prefixes(), nil, []string{"data:,"}},
		{"Text", content.NewBuilder().Text(func(s string) bool { return s == "" }), []string{"data:text/plain,"}, []string{"data:,a"}},
		{"Text is UTF-8", content.NewBuilder().Text(always), []string{"data:,%00"}, []string{"data:,%FF"}},
		{"Bytes", content.NewBuilder().Bytes(func(b []byte) bool { return len(b) == 1 }), []string{"data:,%FF"}, []string{"data:,"}},
		{"kinds are ANDed", content.NewBuilder().Prefixes("a").Prefixes("b").MaxBytes(1).Text(always), []string{"tel:a", "tel:b"}, []string{"tel:aa", "tel:c"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			testkit.Expect(t, c.b.MustBuild(), testkit.Cases{verdict.Match: c.match, verdict.NotAMatch: c.notAMatch, verdict.Invalid: {"data:text/plain;base64"}})
		})
	}
}

func TestMaxBytesRefusesBeforeDecoding(t *testing.T) {
	c := content.NewBuilder().MaxBytes(10).Bytes(func([]byte) bool { return true }).MustBuild()
	v := urlvalue.Parse("data:;base64," + strings.Repeat("QUJD", 1000))
	if n := testing.AllocsPerRun(10, func() { c.Classify(v) }); n != 0 || c.Explain(v).Reason != verdict.ContentTooLarge {
		t.Errorf("%v allocations for %+v", n, c.Explain(v))
	}
}

func TestContentIsDecodedOnlyForARuleThatReadsIt(t *testing.T) {
	c := content.NewBuilder().MaxBytes(1 << 20).MustBuild()
	v := urlvalue.Parse("data:;base64," + strings.Repeat("QUJD", 1000))
	if n := testing.AllocsPerRun(10, func() { c.Classify(v) }); n != 0 {
		t.Errorf("got %v allocations, want 0", n)
	}
}

func TestAPredicateCannotChangeTheContent(t *testing.T) {
	c := content.NewBuilder().Bytes(func(b []byte) bool { clear(b); return false }).Bytes(func(b []byte) bool { return string(b) == "abc" }).MustBuild()
	v := urlvalue.Parse("data:,abc")
	if first, second := c.Classify(v), c.Classify(v); first != verdict.Match || second != verdict.Match {
		t.Errorf("got %v and %v", first, second)
	}
}

func TestBuildErrors(t *testing.T) {
	_, err := content.NewBuilder().MediaTypes("png", "*/png", "image/p*", "a/b;c").MaxBytes(-1).Text(nil).Bytes(nil).Build()
	testkit.ErrorHas(t, err, `("png")`, `("*/png")`, `("image/p*")`, `("a/b;c")`, "MaxBytes(-1)", "Text(nil)", "Bytes(nil)")
}

func ExampleBuilder() {
	png := content.NewBuilder().MediaTypes("image/png").Prefixes("\x89PNG").MaxBytes(1 << 20).MustBuild()
	fmt.Println(png.Classify(urlvalue.Parse("data:image/png;base64,iVBORw0KGgo=")))
	fmt.Println(png.Classify(urlvalue.Parse("data:image/png,<script>")))
	// Output:
	// MATCH
	// NOT_A_MATCH
}
