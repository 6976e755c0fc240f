package query

import (
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/match/expression"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Builder collects the rules of a [Classifier]. All of them must hold. Keys and
// values are compared decoded.
type Builder struct {
	may       builder.List[string]
	mayFuncs  []func(string) bool
	must      []string
	once      []string
	onceFuncs []func(string) bool
	values    []valueRule
}

// A valueRule has a predicate, a classifier or a regular expression.
type valueRule struct {
	node.ValueRule
	ok     func(value string, present bool) bool
	regexp string // as it was given, until Build compiles it
	index  int    // among the rules on values
}

// NewBuilder returns a builder with no rules, which allows any query.
func NewBuilder() *Builder { return &Builder{} }

// Required requires that key appears exactly once, with a value that matches a regular expression in the
// syntax of package regexp. The expression must match the whole decoded value, and its "." matches a
// newline. For "?key" with no "=", the value is empty.
//
// The key is allowed even if [Builder.MayHaveKeys] refuses other keys.
// [github.com/urlclassifier/urlclassifier.Capture] returns its value.
func (b *Builder) Required(key, regexp string) *Builder {
	b.values = append(b.values, valueRule{ValueRule: node.ValueRule{Call: node.Required, Key: key}, regexp: regexp})
	return b
}

// Optional is [Builder.Required] for a key that may be absent.
func (b *Builder) Optional(key, regexp string) *Builder {
	b.values = append(b.values, valueRule{ValueRule: node.ValueRule{Call: node.Optional, Key: key}, regexp: regexp})
	return b
}

// MayHaveKeys allows the given keys. Once you call it, any other key is refused, unless you name it in
// [Builder.Required], [Builder.Optional], [Builder.MustHaveKeys] or [Builder.MayNotRepeatKeys], or
// [Builder.MayHaveKeysFunc] accepts it.
func (b *Builder) MayHaveKeys(keys ...string) *Builder {
	b.may.Add(keys...)
	return b
}

// MayHaveKeysFunc is MayHaveKeys for the keys that ok accepts.
func (b *Builder) MayHaveKeysFunc(ok func(string) bool) *Builder {
	b.may.Add()
	b.mayFuncs = append(b.mayFuncs, ok)
	return b
}

// MustHaveKeys requires each of the keys, in any order.
//
// A Go server drops a pair that has a raw ";". So if a key is only in such pairs, as in "?dry_run=1;",
// a web URL or a relative URL is INVALID. See [urlvalue.Semicolon].
func (b *Builder) MustHaveKeys(keys ...string) *Builder {
	b.must = append(b.must, keys...)
	return b
}

// MayNotRepeatKeys refuses a query in which one of the keys appears more than once.
func (b *Builder) MayNotRepeatKeys(keys ...string) *Builder {
	b.once = append(b.once, keys...)
	return b
}

// MayNotRepeatKeysFunc is [Builder.MayNotRepeatKeys] for the keys that once accepts.
func (b *Builder) MayNotRepeatKeysFunc(once func(string) bool) *Builder {
	b.onceFuncs = append(b.onceFuncs, once)
	return b
}

// ValueMustMatch requires that ok accepts each value of key. For "?key" with no "=", present is false.
//
// ValueMustMatch does not require the key, and does not add it to the allowed keys.
// [github.com/urlclassifier/urlclassifier.Lint] reports a key that no other rule names.
func (b *Builder) ValueMustMatch(key string, ok func(value string, present bool) bool) *Builder {
	b.values = append(b.values, valueRule{ValueRule: node.ValueRule{Call: node.ValueMustMatch, Key: key}, ok: ok})
	return b
}

// ValueAsURL requires that each value of key is a URL that c matches. The value is parsed in
// [urlvalue.Coder] mode, with no base URL. If the value is INVALID, the outer URL is INVALID too. A key
// with no "=" does not match.
//
// ValueAsURL does not require the key, and does not add it to the allowed keys. It also does not
// normalize the value. So the handler that receives the value must still check it before a redirect, as
// [github.com/urlclassifier/urlclassifier/guard.Redirector] does.
func (b *Builder) ValueAsURL(key string, c verdict.Classifier) *Builder {
	b.values = append(b.values, valueRule{ValueRule: node.ValueRule{Call: node.ValueAsURL, Key: key, URL: node.Of(c)}})
	return b
}

// Build returns the classifier, or an error that lists every mistake.
func (b *Builder) Build() (*Classifier, error) {
	m := &builder.Mistakes{Package: "query"}
	builder.Predicates(m, "MayHaveKeysFunc", b.mayFuncs)
	builder.Predicates(m, "MayNotRepeatKeysFunc", b.onceFuncs)
	values := slices.Clone(b.values)
	for i := range values {
		values[i].index = i
		values[i].compile(m)
	}
	if err := m.Err(); err != nil {
		return nil, err
	}
	rules := b.rules(values)
	c := b.index(rules, values, func(key string) string { return key })
	c.mailto = b.index(rules, values, strings.ToLower)
	return c, nil
}

func (r *valueRule) compile(m *builder.Mistakes) {
	switch r.Call {
	case node.ValueAsURL:
		if r.URL.IsNil() {
			m.Add("ValueAsURL(%q, nil): the classifier is nil; give a built one", r.Key)
		}
	case node.ValueMustMatch:
		if r.ok == nil {
			m.Add("ValueMustMatch(%q, nil): the predicate is nil; give a function", r.Key)
		}
	default:
		e, err := expression.Compile(r.regexp)
		if err != nil {
			m.Add("%s(%q, %q): %w", r.Call, r.Key, r.regexp, err)
		}
		r.Expression = e
		r.ok = func(value string, _ bool) bool { return e.Match(value) }
	}
}

func (b *Builder) rules(values []valueRule) *node.QueryRules {
	r := &node.QueryRules{
		MayHaveKeys:           b.may.Clone(),
		MayHaveKeysFuncs:      len(b.mayFuncs),
		MustHaveKeys:          slices.Clone(b.must),
		MayNotRepeatKeys:      slices.Clone(b.once),
		MayNotRepeatKeysFuncs: len(b.onceFuncs),
	}
	for _, rule := range values {
		r.Values = append(r.Values, rule.ValueRule)
	}
	return r
}

// index returns a classifier that keeps each rule under the given form of its key.
func (b *Builder) index(rules *node.QueryRules, values []valueRule, form func(key string) string) *Classifier {
	c := &Classifier{
		rules:     rules,
		keys:      map[string]*keyRules{},
		closed:    b.may.Given,
		mayFuncs:  slices.Clone(b.mayFuncs),
		onceFuncs: slices.Clone(b.onceFuncs),
	}
	for _, key := range b.may.Items {
		c.rulesOf(form(key)).allowed = true
	}
	for _, key := range b.must {
		c.must = append(c.must, c.count(form(key)))
	}
	for _, rule := range values {
		if rule.Call == node.Required {
			c.must = append(c.must, c.count(form(rule.Key)))
		}
		if rule.Call == node.Optional {
			c.optional = append(c.optional, c.count(form(rule.Key)))
		}
		if rule.Expression != nil {
			c.count(form(rule.Key)).once = true
		}
	}
	for _, key := range b.once {
		c.count(form(key)).once = true
	}
	for _, rule := range values {
		rules := c.rulesOf(form(rule.Key))
		rules.values = append(rules.values, rule)
		c.nests = c.nests || rule.Call == node.ValueAsURL
	}
	return c
}

// MustBuild is Build for rules that are written in the program. It panics on a mistake.
func (b *Builder) MustBuild() *Classifier { return builder.Must(b.Build()) }

func (c *Classifier) rulesOf(key string) *keyRules {
	if c.keys[key] == nil {
		c.keys[key] = &keyRules{key: key}
		c.inOrder = append(c.inOrder, c.keys[key])
	}
	return c.keys[key]
}

// count allows a key, and has Explain note whether it was seen.
func (c *Classifier) count(key string) *keyRules {
	rules := c.rulesOf(key)
	if !rules.counted {
		rules.allowed = true
		rules.counted = true
		rules.index = c.counted
		c.counted++
	}
	return rules
}
