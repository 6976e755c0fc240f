package peers

import (
	"strings"
	"testing"

	"github.com/yuin/goldmark/v2/ast"
	"github.com/yuin/goldmark/v2/parser"
	"github.com/yuin/goldmark/v2/renderer/html"
	"github.com/yuin/goldmark/v2/text"
	"github.com/yuin/goldmark/v2/util"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
)

// safeDestination is the recipe of docs/links.md for goldmark v2.
func safeDestination(links guard.Links, destination text.SingleLineValue, source []byte) text.SingleLineValue {
	safe := links.Href(destination.Value(source))
	return text.NewSingleLineValueFromString(string(safe), text.IdentityDecoder)
}

// linkCheckerV2 applies the recipe to each link, image and autolink.
type linkCheckerV2 struct{ links guard.Links }

func (c linkCheckerV2) Transform(document *ast.Document, reader text.Reader, _ parser.Context) {
	_ = ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		switch n := node.(type) {
		case *ast.Link:
			n.Destination = safeDestination(c.links, n.Destination, reader.Source())
		case *ast.Image:
			n.Destination = safeDestination(c.links, n.Destination, reader.Source())
		case *ast.AutoLink:
			n.Destination = safeDestination(c.links, n.Destination, reader.Source())
		}
		return ast.WalkContinue, nil
	})
}

func TestGoldmarkV2(t *testing.T) {
	checker := linkCheckerV2{guard.Links{Allow: allowlist.MustNew("/**", "example.com", "mailto:")}}
	markdown := parser.New(parser.WithASTTransformers(util.Prioritized[parser.ASTTransformer](checker, 0)))
	for source, want := range map[string]string{
		"[a](../guide/a.html#top)":              `href="../guide/a.html#top"`,
		"![a](img/é.png)":                       `src="img/%C3%A9.png"`,
		"[a](HTTPS://example.com?a&b)":          `href="https://example.com/?a&amp;b"`,
		"[a](https://example.com/?a&amp;amp;b)": `href="https://example.com/?a&amp;amp;b"`,
		"[a](/&amp;sol;other.example/)":         `href="/&amp;sol;other.example/"`,
		"[a](/&sol;other.example/)":             `href="about:invalid"`,
		"[a](&#47;&#47;other.example)":          `href="about:invalid"`,
		"[a](javascript&colon;a)":               `href="about:invalid"`,
		"[a]\n\n[a]: //other.example":           `href="about:invalid"`,
		"![a](//other.example/a.png)":           `src="about:invalid"`,
		"<https://other.example/>":              `href="about:invalid"`,
		"<ann@example.com>":                     `href="mailto:ann@example.com"`,
	} {
		t.Run(source, func(t *testing.T) {
			var page strings.Builder
			err := html.New().Render(&page, []byte(source), markdown.Parse([]byte(source)))
			if err != nil || !strings.Contains(page.String(), want) {
				t.Errorf("got %s and %v, want %s", &page, err, want)
			}
		})
	}
}
