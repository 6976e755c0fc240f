package node

import (
	"reflect"
	"runtime"
	"strings"

	"github.com/urlclassifier/urlclassifier/verdict"
)

// A caller's struct may embed a classifier through a nil pointer. A method that the struct inherits
// from there panics before any of our code runs, and nothing tells such a method from one that
// the struct defines itself. So we call the method, and look at the struct only if it panics.
// Package fmt treats a String method on a nil pointer in the same way.

// call returns the result of a method of c. It reports false if c embeds a nil classifier, and the
// method ran into a nil pointer. Every other panic goes on.
func call[T any](c verdict.Classifier, method func() T) (result T, returned bool) {
	defer func() {
		if returned { // fast path: there is no panic to recover from
			return
		}
		if !embedsNil(reflect.ValueOf(c), maxEmbedding) {
			return
		}
		cause := recover() // nil if the goroutine is exiting
		failure, isRuntimeError := cause.(runtime.Error)
		isNilPointer := isRuntimeError && strings.Contains(failure.Error(), "pointer")
		if cause != nil && !isNilPointer {
			panic(cause)
		}
	}()
	return method(), true
}

// maxEmbedding ends the search in a struct that holds itself in an embedded interface.
const maxEmbedding = 8

// embedsNil reports whether v is a struct, or points to one, that embeds a nil classifier.
func embedsNil(v reflect.Value, depth int) bool {
	outer := reflect.Indirect(v)
	if outer.Kind() != reflect.Struct || depth == 0 {
		return false
	}
	for _, field := range reflect.VisibleFields(outer.Type()) {
		embedsClassifier := field.Anonymous && field.Type.Implements(reflect.TypeFor[verdict.Classifier]())
		if !embedsClassifier {
			continue
		}
		inner, _ := outer.FieldByIndexErr(field.Index) // the zero Value if a pointer on the way is nil
		if inner.Kind() == reflect.Interface {
			inner = inner.Elem()
		}
		if isNil(inner) || embedsNil(inner, depth-1) {
			return true
		}
	}
	return false
}

// IsNil reports whether c is nil, or holds a nil pointer or function.
func IsNil(c verdict.Classifier) bool { return isNil(reflect.ValueOf(c)) }

func isNil(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Pointer, reflect.Func:
		return v.IsNil()
	}
	return !v.IsValid()
}
