package allowlist

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// untagged is any YAML node that has no tag of its own, nor any below it.
type untagged struct{}

// UnmarshalYAML looks for a tag. The decoder drops one that it does not know, so that
// "[!a.example, b.example]" would lose its deny entry. Only its errors show the tag.
func (*untagged) UnmarshalYAML(unmarshal func(any) error) error {
	message := fmt.Sprint(unmarshal(new(chan int))) // no node fits a channel
	for _, verb := range [...]string{"cannot unmarshal !", "cannot construct !"} {
		_, rest, found := strings.Cut(message, verb)
		standardTag := strings.HasPrefix(rest, "!") // such as "!!str"
		if found && !standardTag {
			tag, _, _ := strings.Cut(rest, " ")
			return fmt.Errorf(`allowlist: YAML reads %s as a tag; write a deny entry in quotes`, redact.Quote("!"+strings.TrimSuffix(tag, ",")))
		}
	}
	var value any
	if err := unmarshal(&value); err != nil {
		return err
	}
	switch reflect.ValueOf(value).Kind() {
	case reflect.Slice:
		return unmarshal(new([]untagged))
	case reflect.Map:
		return unmarshal(new(map[string]untagged))
	}
	return nil
}
