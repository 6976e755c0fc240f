package allowlist

import (
	"bytes"
	"database/sql/driver"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// This file makes a List a value for flags, the environment, configuration files and databases.
// Each method leaves the List as it was on an error. None may run while others use that very variable.

// Set adds the entries of a text, in which commas and white space separate them. With it, a
// *List is a flag.Value that may be given several times.
func (l *List) Set(text string) error {
	if l == nil {
		return errNilList
	}
	b := newListBuilder()
	b.addList(*l)
	b.addText(text)
	return l.assign(b.build(nil))
}

// Get returns the List, for flag.Getter and urfave/cli.
func (l *List) Get() any {
	if l == nil {
		return List{}
	}
	return *l
}

// Type names the value in the help of spf13/pflag.
func (l *List) Type() string { return "entries" }

// MarshalText returns the entries, separated by commas.
func (l List) MarshalText() ([]byte, error) { return []byte(l.String()), nil }

// UnmarshalText replaces the list by the entries of a text, in which commas and white space
// separate them.
func (l *List) UnmarshalText(text []byte) error { return l.decode(string(text)) }

// UnmarshalJSON reads a string as UnmarshalText does, an array with one entry in each element,
// or an object with such a string or array under "allow", "deny" or both. Under "deny" the
// "!" is optional. As usual in package json, null changes nothing.
func (l *List) UnmarshalJSON(data []byte) error {
	var value any
	if err := json.Unmarshal(data, &value); err != nil || value == nil {
		return err
	}
	if key, found := repeatedKey(data); found {
		return fmt.Errorf("allowlist: the key %s appears twice, and the first value would be lost; write it once", redact.Quote(key))
	}
	return l.decode(value)
}

// repeatedKey looks for a key that stands twice, if valid JSON is an object.
func repeatedKey(data []byte) (key string, found bool) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	if first, _ := decoder.Token(); first != json.Delim('{') {
		return "", false
	}
	seen := map[string]bool{}
	for decoder.More() {
		token, _ := decoder.Token() // the text is valid
		key, _ = token.(string)
		if seen[key] {
			return key, true
		}
		seen[key] = true
		_ = decoder.Decode(new(json.RawMessage))
	}
	return "", false
}

// UnmarshalTOML is UnmarshalJSON for BurntSushi/toml.
func (l *List) UnmarshalTOML(value any) error { return l.decode(value) }

// UnmarshalMapstructure is UnmarshalJSON for viper and koanf, with go-viper/mapstructure v2.5.0 or later.
func (l *List) UnmarshalMapstructure(value any) error {
	switch given := value.(type) {
	case nil:
		return nil
	case List: // a default that the program has set
		return l.assign(given, nil)
	case *List:
		if given == nil {
			return nil
		}
		return l.assign(*given, nil)
	}
	return l.decode(value)
}

// UnmarshalYAML reads the same forms as [List.UnmarshalJSON]. Prefer the map with "allow" and "deny".
// In YAML an unquoted "!" starts a tag. With go.yaml.in/yaml such an entry is an error, but other
// decoders drop it silently.
func (l *List) UnmarshalYAML(unmarshal func(any) error) error {
	if err := new(untagged).UnmarshalYAML(unmarshal); err != nil {
		return err
	}
	var value any
	if err := unmarshal(&value); err != nil {
		return err
	}
	return l.decode(value)
}

// Scan replaces the list by the text of a database column, as UnmarshalText does. NULL is the zero List.
func (l *List) Scan(value any) error {
	switch text := value.(type) {
	case nil:
		return l.assign(List{}, nil)
	case string:
		return l.decode(text)
	case []byte:
		return l.decode(string(text))
	}
	return fmt.Errorf("allowlist: the column holds a value of type %T; store a list as text", value)
}

// Value returns the entries as text for a database, separated by commas.
func (l List) Value() (driver.Value, error) { return l.String(), nil }

var errNilList = errors.New("allowlist: the *List is nil; give the address of a List")

func (l *List) assign(list List, err error) error {
	switch {
	case l == nil:
		return errNilList
	case err == nil:
		*l = list
	}
	return err
}
