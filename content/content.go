package content

import (
	"bytes"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Builder collects the rules of a [Classifier]. The content must pass every method that you call. If
// you call one method several times, one of those calls must match. A rule with an empty list allows
// nothing.
type Builder struct {
	types, prefixes builder.List[string]
	limits          builder.List[int]
	texts           builder.List[func(string) bool]
	binaries        builder.List[func([]byte) bool]
}

// NewBuilder returns a builder with no rules, which allows any content.
func NewBuilder() *Builder { return &Builder{} }

// MediaTypes allows data: URLs of the given types, written as in an Accept header:
// "image/png", "image/*", "*/*" or "text/plain;charset=utf-8". Note that "image/*"
// takes in SVG, which can hold scripts, as any "+xml" type can. Other schemes have no
// type, and do not match.
func (b *Builder) MediaTypes(types ...string) *Builder {
	b.types.Add(types...)
	return b
}

// MaxBytes allows content of up to n decoded bytes. Larger content is refused
// before it is decoded.
func (b *Builder) MaxBytes(n int) *Builder {
	b.limits.Add(n)
	return b
}

// Prefixes allows decoded content that starts with one of the prefixes.
func (b *Builder) Prefixes(prefixes ...string) *Builder {
	b.prefixes.Add(prefixes...)
	return b
}

// Text allows decoded content that is UTF-8 and that ok accepts.
func (b *Builder) Text(ok func(string) bool) *Builder {
	b.texts.Add(ok)
	return b
}

// Bytes allows decoded content that ok accepts. Each call of ok has its own copy.
func (b *Builder) Bytes(ok func([]byte) bool) *Builder {
	b.binaries.Add(ok)
	return b
}

// Build returns the classifier, or an error that lists every mistake.
func (b *Builder) Build() (*Classifier, error) {
	m := &builder.Mistakes{Package: "content"}
	c := &Classifier{
		built:    true,
		limits:   b.limits.Clone(),
		prefixes: b.prefixes.Clone(),
		texts:    b.texts.Clone(),
		binaries: b.binaries.Clone(),
	}
	c.rules = node.ContentRules{MaxBytes: c.limits.Items, Prefixes: c.prefixes, Text: len(c.texts.Items), Bytes: len(c.binaries.Items)}
	c.types.Given = b.types.Given
	c.rules.MediaTypes = node.ParseTexts(m, "MediaTypes", b.types, mediatype.ParseRange, func(_ string, r mediatype.Range) { c.types.Add(r) })
	for _, n := range b.limits.Items {
		if n < 0 {
			m.Add("MaxBytes(%d): the limit is negative; give 0 or more", n)
		}
	}
	builder.Predicates(m, "Text", b.texts.Items)
	builder.Predicates(m, "Bytes", b.binaries.Items)
	if err := m.Err(); err != nil {
		return nil, err
	}
	return c, nil
}

// MustBuild is Build for rules that are written in the program. It panics on a mistake.
func (b *Builder) MustBuild() *Classifier { return builder.Must(b.Build()) }

// A Classifier decides by the content alone. It is immutable and safe for
// concurrent use. A URL whose scheme has no content does not match.
type Classifier struct {
	built bool
	rules node.ContentRules

	// The rest is compiled from the rules.
	types    builder.List[mediatype.Range]
	limits   builder.List[int]
	prefixes builder.List[string]
	texts    builder.List[func(string) bool]
	binaries builder.List[func([]byte) bool]
}

type inside Classifier

func init() { node.Register(func(c *Classifier) node.Inside { return (*inside)(c) }) }

func (c *inside) Evaluate(v urlvalue.Value, _ node.Ask) (node.Answer, node.Cause) {
	return node.Answered((*Classifier)(c).Explain(v))
}

func (c *inside) Rules() node.Rules {
	if c == nil || !c.built {
		return nil
	}
	return &c.rules
}

func (*inside) Scheme(string) *scheme.Scheme { return nil }
func (*inside) IgnoresPath() bool            { return true }

// Classify decides about v.
func (c *Classifier) Classify(v urlvalue.Value) verdict.Classification { return c.Explain(v).Class }

// Explain decides about v and says why.
func (c *Classifier) Explain(v urlvalue.Value) verdict.Explanation {
	u := inspect.Open(&v)
	admitted := inspect.Admit(u, c != nil && c.built)
	switch {
	case admitted.Class != verdict.Match:
		return admitted
	case !u.Is(parsed.Opaque):
		return inspect.Refused(verdict.ContentNotAllowed, "")
	case c.types.Given && !u.HasMediaType(c.types.Items):
		return inspect.Refused(verdict.MediaTypeNotAllowed, "")
	case !c.limits.Allows(func(limit int) bool { return u.ContentSize() <= limit }):
		return inspect.Refused(verdict.ContentTooLarge, "")
	case c.readsData() && !c.allowsData(u):
		return inspect.Refused(verdict.ContentNotAllowed, "")
	}
	return inspect.Matched()
}

// readsData reports whether a rule needs the content decoded.
func (c *Classifier) readsData() bool { return c.prefixes.Given || c.texts.Given || c.binaries.Given }

func (c *Classifier) allowsData(u *parsed.URL) bool {
	data, decoded := u.Content()
	// Cannot happen: the parser has refused base64 that does not decode.
	if !decoded {
		return false
	}
	startsWith := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	acceptsText := func(ok func(string) bool) bool { return utf8.Valid(data) && ok(string(data)) }
	acceptsBytes := func(ok func([]byte) bool) bool { return ok(bytes.Clone(data)) }
	return c.prefixes.Allows(startsWith) && c.texts.Allows(acceptsText) && c.binaries.Allows(acceptsBytes)
}
