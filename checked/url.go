package checked

import (
	"database/sql/driver"
	"fmt"
)

// A URL holds text that the rule R has returned. The zero URL holds no text, and stands for a field that
// was left empty. It has passed no rule, so test [URL.IsZero] where a URL is required.
//
// Two URLs are equal under == if their texts are equal. A URL can be a map key.
//
// A URL guarantees only what R has checked. It does not say where a host name resolves, so fetch it with
// the client of package guard.
type URL[R Rule] struct {
	// This field takes no room. It gives each rule another underlying type, so that Go refuses to convert
	// a URL to that of another rule. The pointer keeps a URL comparable even if R is not.
	_ [0]*R

	text string
}

// Parse asks the rule R about text, even if text is empty. If the rule refuses, Parse returns the zero
// URL and the rule's error.
func Parse[R Rule](text string) (URL[R], error) {
	rule, err := zeroRule[R]()
	if err != nil {
		return URL[R]{}, err
	}
	allowed, err := rule.Check(text)
	if err != nil {
		return URL[R]{}, err
	}
	return URL[R]{text: allowed}, nil
}

// MustParse is [Parse] for text that is written in the program. It panics if the rule refuses the text.
func MustParse[R Rule](text string) URL[R] {
	u, err := Parse[R](text)
	if err != nil {
		panic(err)
	}
	return u
}

// String returns the text that the rule returned, or "" for the zero URL. It hides nothing, so do not
// log a URL that may hold a token.
func (u URL[R]) String() string { return u.text }

// IsZero reports whether u is the zero URL.
func (u URL[R]) IsZero() bool { return u.text == "" }

// MarshalText implements [encoding.TextMarshaler]. It returns the same text as [URL.String].
func (u URL[R]) MarshalText() ([]byte, error) { return []byte(u.text), nil }

// UnmarshalText implements [encoding.TextUnmarshaler]. It reads the empty text as the zero URL, and gives
// any other text to [Parse]. After an error, u is the zero URL.
func (u *URL[R]) UnmarshalText(text []byte) error { return u.set(string(text)) }

// Scan implements [database/sql.Scanner] for a string, a []byte or NULL. It reads NULL and the empty text
// as the zero URL. It gives any other text to [Parse], because the rule may have changed since the row
// was written. After an error, u is the zero URL.
func (u *URL[R]) Scan(src any) error {
	switch src := src.(type) {
	case nil:
		return u.set("")
	case string:
		return u.set(src)
	case []byte:
		return u.set(string(src))
	}
	*u = URL[R]{}
	return fmt.Errorf("checked: a URL cannot be read from a column of type %T; use a text column", src)
}

// Value implements [driver.Valuer]. It returns the text, or NULL for the zero URL.
func (u URL[R]) Value() (driver.Value, error) {
	if u.IsZero() {
		return nil, nil
	}
	return u.text, nil
}

// set replaces u even after an error, so that the URL of an earlier row is not taken for this one.
func (u *URL[R]) set(text string) (err error) {
	if text == "" {
		*u = URL[R]{}
		return nil
	}
	*u, err = Parse[R](text)
	return err
}
