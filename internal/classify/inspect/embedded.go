package inspect

import (
	"reflect"
	"runtime"

	"github.com/urlclassifier/urlclassifier/verdict"
)

// A caller's struct may embed a classifier through a nil pointer. A method that the struct inherits
// from there panics before any of our code runs, and nothing tells such a method from one that
// the struct defines itself. So we call the method, and look at the struct only if it panics.
// Package fmt treats a String method on a nil pointer in the same way.

// Call returns the result of a method of c. It reports false if c embeds a nil classifier, and the
// method failed with a run-time error. Every other panic goes on.
func Call[T any](c verdict.Classifier, method func() T) (result T, returned bool) {
	defer func() {
		if returned { // fast path: there is no panic to recover from
			return
		}
		if !embedsNil(c) {
			return
		}
		switch cause := recover().(type) {
		case runtime.Error:
		case nil: // the goroutine is exiting
		default:
			panic(cause)
		}
	}()
	return method(), true
}

// embedsNil reports whether c is a struct, or points to one, that embeds a nil classifier at any depth.
func embedsNil(c verdict.Classifier) bool {
	outer := reflect.Indirect(reflect.ValueOf(c))
	if outer.Kind() != reflect.Struct {
		return false
	}
	for _, field := range reflect.VisibleFields(outer.Type()) {
		embedsClassifier := field.Anonymous && field.Type.Implements(reflect.TypeFor[verdict.Classifier]())
		if !embedsClassifier {
			continue
		}
		inner, nilOnTheWay := outer.FieldByIndexErr(field.Index)
		if nilOnTheWay != nil || isNil(inner) {
			return true
		}
	}
	return false
}

// IsNil reports whether c is nil, or holds a nil pointer or function.
func IsNil(c verdict.Classifier) bool { return isNil(reflect.ValueOf(c)) }

func isNil(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Pointer, reflect.Func, reflect.Interface:
		return v.IsNil()
	}
	return !v.IsValid()
}
