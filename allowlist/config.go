package allowlist

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/syntax"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// This file makes a List a value for flags, the environment, JSON, YAML and TOML. Each method
// leaves the List as it was on an error. None may run while others use that very variable.

// Set adds the entries of a text, in which commas and white space separate them. With it, a
// *List is a flag.Value that may be given several times.
func (l *List) Set(text string) error {
	if l == nil {
		return errNilList
	}
	return l.replace(slices.AppendSeq(l.Entries(), syntax.Split(text)))
}

// Type names the value in the help of spf13/pflag.
func (l *List) Type() string { return "entries" }

// MarshalText returns the entries, separated by commas.
func (l List) MarshalText() ([]byte, error) { return []byte(l.String()), nil }

// UnmarshalText replaces the list by the entries of a text, in which commas and white space
// separate them.
func (l *List) UnmarshalText(text []byte) error {
	return l.replace(slices.Collect(syntax.Split(string(text))))
}

// UnmarshalJSON reads a string as UnmarshalText does, or an array with one entry in each
// element. As usual in package json, null changes nothing.
func (l *List) UnmarshalJSON(data []byte) error {
	var value any
	if err := json.Unmarshal(data, &value); err != nil || value == nil {
		return err
	}
	return l.decode(value)
}

// UnmarshalTOML is UnmarshalJSON for BurntSushi/toml.
func (l *List) UnmarshalTOML(value any) error { return l.decode(value) }

// UnmarshalYAML is UnmarshalJSON for go.yaml.in/yaml. Write deny entries in quotes: YAML reads
// an unquoted "!" as the start of a tag, and that is an error here.
func (l *List) UnmarshalYAML(unmarshal func(any) error) error {
	var value any
	if err := cmp.Or(new(untagged).UnmarshalYAML(unmarshal), unmarshal(&value)); err != nil {
		return err
	}
	if _, isArray := value.([]any); isArray {
		if err := unmarshal(new([]untagged)); err != nil {
			return err
		}
	}
	return l.decode(value)
}

// untagged is any YAML node that has no tag of its own.
type untagged struct{}

// UnmarshalYAML looks for a tag. The decoder drops one that it does not know, so that
// "[!a.example, b.example]" would lose its deny entry. Only its errors show the tag.
func (*untagged) UnmarshalYAML(unmarshal func(any) error) error {
	message := fmt.Sprint(unmarshal(new(chan int))) // no node fits a channel
	for _, verb := range [...]string{"cannot unmarshal !", "cannot construct !"} {
		if _, rest, found := strings.Cut(message, verb); found && !strings.HasPrefix(rest, "!") {
			tag, _, _ := strings.Cut(rest, " ")
			return fmt.Errorf(`allowlist: YAML reads %s as a tag; write a deny entry in quotes`, redact.Quote("!"+strings.TrimSuffix(tag, ",")))
		}
	}
	return nil
}

// decode reads what a decoder made of a string or an array.
func (l *List) decode(value any) error {
	if text, ok := value.(string); ok {
		return l.UnmarshalText([]byte(text))
	}
	elements, ok := value.([]any)
	if !ok {
		return errors.New("allowlist: the value is not a list; write a string, or an array of strings")
	}
	b := newListBuilder()
	bad := b.bad
	for i, element := range elements {
		if text, ok := element.(string); ok || element == nil {
			bad.Add("entry", i+1, b.add(rulefile.Trim(text), 0))
		} else { // such as "mailto:", which is a key to YAML
			bad.Add("entry", i+1, errors.New("this is not a string; write it in quotes"))
		}
	}
	return l.assign(b.build(bad.Err()))
}

var errNilList = errors.New("allowlist: the *List is nil; give the address of a List")

func (l *List) replace(entries []string) error { return l.assign(New(entries...)) }

func (l *List) assign(list List, err error) error {
	switch {
	case l == nil:
		return errNilList
	case err == nil:
		*l = list
	}
	return err
}
