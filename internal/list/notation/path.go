package notation

import (
	"errors"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// parsePathAlone reads a path that no host stands before. An allow entry is then in the
// given place, and a deny entry holds on every host too.
func (p *parser) parsePathAlone(text string, place entry.Place) error {
	p.Place = place
	if p.Deny {
		p.Place = entry.Anywhere
	}
	p.AnyPort = true
	if strings.HasPrefix(text, "//") {
		return errors.New(`after "//" a browser reads a host; write its scheme before it, or a path with one slash`)
	}
	return p.parsePath(text)
}

func (p *parser) parsePath(text string) error {
	anyPath := text == "/**" && p.Place != entry.Anywhere
	if text == "" || anyPath {
		return nil
	}
	p.Rest = text
	text, optionalSlash := strings.CutSuffix(text, "/?")
	g, err := pathrule.ParseSegments(text)
	if err != nil {
		return err
	}
	if percent.Check(text) != 0 || pathform.HidesDots(text) {
		return errors.New("no valid URL has this path, because it contains an encoded NUL, line break or dot segment; write the path that it leads to")
	}
	if p.Deny {
		p.SetDeniedPath(g)
		return nil
	}
	if optionalSlash && text != "" {
		withSlash := append(slices.Clip(g), "")
		p.Paths = append(p.Paths, withSlash)
	}
	p.Paths = append(p.Paths, g)
	return nil
}
