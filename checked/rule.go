package checked

import (
	"fmt"
	"reflect"
)

// A Rule is a type that says which URLs are allowed. Check returns the text to keep, or an error.
//
// Check is called on the zero value of the type. So declare an empty struct, and keep its allow list or
// policy in a package variable. For a pointer type, Check is called on a pointer to a zero value. An
// interface type has no Check to call, and refuses every URL.
//
// Check should return its own results unchanged, because a URL is checked again each time it is decoded
// or read from a database.
type Rule interface {
	Check(text string) (string, error)
}

// zeroRule returns the value on which Check is called. That value is never a nil pointer or a nil
// interface, on which the call could panic.
func zeroRule[R Rule]() (R, error) {
	var rule R
	switch t := reflect.TypeFor[R](); t.Kind() {
	case reflect.Interface:
		return rule, fmt.Errorf("checked: the rule %v is an interface; use a struct type with a Check method", t)
	case reflect.Pointer:
		// The assertion cannot fail: a named pointer type has no methods, so R is just this pointer type.
		return reflect.New(t.Elem()).Interface().(R), nil
	}
	return rule, nil
}
