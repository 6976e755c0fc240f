package allowlist

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// This file reads what a decoder has made of a string, an array or a map. Decoders differ in
// the types that they use for the last two, so it goes by their kind.

// decode replaces the list by a decoded value.
func (l *List) decode(value any) error {
	b := newListBuilder()
	v := reflect.ValueOf(value)
	add := b.addStringOrArray
	if v.Kind() == reflect.Map {
		add = b.addMap
	}
	if err := add(v); err != nil {
		return fmt.Errorf("allowlist: %w", err)
	}
	return l.assign(b.build(nil))
}

// A section is the key of the map under which entries stand, or "" outside a map.
type section string

const (
	allowSection section = "allow"
	denySection  section = "deny"
)

func (b *listBuilder) addMap(m reflect.Value) error {
	values := map[section]reflect.Value{}
	for key, value := range m.Seq2() {
		name := section(fmt.Sprint(key))
		if name != allowSection && name != denySection {
			return fmt.Errorf(`the key %s is not known; write only "allow" and "deny"`, redact.Quote(string(name)))
		}
		values[name] = concrete(value)
	}
	if len(values) == 0 {
		return errors.New(`the value is not a list, but an empty map; write "allow", "deny" or both in it`)
	}
	for _, name := range [...]section{allowSection, denySection} {
		value, given := values[name]
		if !given {
			continue
		}
		// This is all that some decoders leave of "deny: !ads.example.com".
		if name == denySection && isBlank(value) {
			return errors.New(`"deny" is empty, as it is when YAML drops a tag; write its entries without "!", or [] for none`)
		}
		b.section, b.number = name, 0
		if err := b.addStringOrArray(value); err != nil {
			return fmt.Errorf("under %q, %w", name, err)
		}
	}
	return nil
}

func (b *listBuilder) addStringOrArray(v reflect.Value) error {
	switch v.Kind() {
	case reflect.String:
		b.addText(v.String())
	case reflect.Slice, reflect.Array:
		for _, element := range v.Seq2() {
			b.addDecodedElement(concrete(element))
		}
	default:
		return errors.New("the value is not a list; write a string, or an array of strings")
	}
	return nil
}

func (b *listBuilder) addDecodedElement(v reflect.Value) {
	switch v.Kind() {
	case reflect.String:
		b.addElement(v.String())
	case reflect.Invalid: // null
		b.addElement("")
	default: // such as "mailto:", which is a key to YAML
		b.number++
		b.bad.Add(b.unit(), b.number, errors.New("this is not a string; write it in quotes"))
	}
}

func isBlank(v reflect.Value) bool {
	if v.Kind() == reflect.String {
		return rulefile.Trim(v.String()) == ""
	}
	return !v.IsValid()
}

// concrete returns what an interface value holds, and any other value as it is.
func concrete(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Interface {
		return v.Elem()
	}
	return v
}

// marked returns an entry of the section with the "!" that it needs.
func (s section) marked(text string) (string, error) {
	hasMark := strings.HasPrefix(text, "!")
	switch {
	case s == allowSection && hasMark:
		return "", errors.New(`a deny entry is listed under "allow"; move it under "deny"`)
	case s == denySection && !hasMark && text != "":
		return "!" + text, nil
	}
	return text, nil
}
