// Package mediatype reads media types as browsers do.
//
// The standard library's mime.ParseMediaType does not serve: it refuses or
// reorders parameters that browsers skip or keep.
package mediatype

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

const (
	space      = " \t\r\n"
	tokenBytes = percent.Unreserved + "!#$%&'*+^`|"
)

// A Type is a media type with its parameters in order.
type Type struct {
	Essence    string // "type/subtype", in lower case
	Parameters []Parameter
	Skipped    bool // an unreadable or repeated parameter was left out
}

// A Parameter has a name in lower case and a value without quotes.
type Parameter struct{ Name, Value string }

var inToken = func() (t [256]bool) {
	for _, c := range []byte(tokenBytes) {
		t[c] = true
	}
	return t
}()

func isToken(s string) bool {
	for i := range len(s) {
		if !inToken[s[i]] {
			return false
		}
	}
	return s != ""
}

// Parse reads a media type by the rules of the MIME Sniffing Standard.
func Parse(text string) (Type, bool) {
	essence, rest, _ := strings.Cut(strings.Trim(text, space), ";")
	essence = strings.TrimRight(essence, space)
	major, minor, _ := strings.Cut(essence, "/")
	if !isToken(major) || !isToken(minor) {
		return Type{}, false
	}
	t := Type{Essence: strings.ToLower(essence)}
	seen := map[string]bool{}
	for rest != "" {
		p, after, ok := cutParameter(rest)
		rest = after
		if !ok || seen[p.Name] { // of two parameters with one name, browsers keep the first
			t.Skipped = true
			continue
		}
		seen[p.Name] = true
		t.Parameters = append(t.Parameters, p)
	}
	return t, true
}

// cutParameter reads the parameter that starts text, and returns what follows its ";".
// It is not ok if browsers skip the parameter.
func cutParameter(text string) (p Parameter, rest string, ok bool) {
	text = strings.TrimLeft(text, space)
	end := strings.IndexAny(text, ";=")
	if end < 0 {
		return p, "", false
	}
	name, rest := text[:end], text[end+1:]
	if text[end] == ';' {
		return p, rest, false
	}
	quoted := strings.HasPrefix(rest, `"`)
	if quoted {
		p.Value, rest = cutQuoted(rest[1:])
		_, rest, _ = strings.Cut(rest, ";") // browsers ignore what follows the closing quote
	} else {
		p.Value, rest, _ = strings.Cut(rest, ";")
		p.Value = strings.TrimRight(p.Value, space)
	}
	p.Name = strings.ToLower(name)
	hasValue := quoted || p.Value != ""
	return p, rest, isToken(name) && hasValue
}

// cutQuoted reads up to the closing quote, or to the end if there is none.
func cutQuoted(text string) (value, rest string) {
	var b strings.Builder
	for i := 0; i < len(text); i++ {
		if text[i] == '"' {
			return b.String(), text[i+1:]
		}
		escapesNextByte := text[i] == '\\' && i+1 < len(text)
		if escapesNextByte {
			i++
		}
		b.WriteByte(text[i])
	}
	return b.String(), ""
}

var quoter = strings.NewReplacer(`"`, `\"`, `\`, `\\`)

// String writes the type as browsers report it.
func (t Type) String() string {
	return t.format(func(value string) string {
		if isToken(value) {
			return value
		}
		return `"` + quoter.Replace(value) + `"`
	})
}

// Unquoted writes the type with no quotes, which may change its meaning.
func (t Type) Unquoted() string {
	return t.format(func(value string) string { return value })
}

func (t Type) format(write func(value string) string) string {
	parts := append(make([]string, 0, 4), t.Essence)
	for _, p := range t.Parameters {
		parts = append(parts, p.Name+"="+write(p.Value))
	}
	return strings.Join(parts, ";")
}
