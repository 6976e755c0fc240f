package main

import (
	"net/http/httptest"
	"net/url"
	"testing"

	"github.com/urlclassifier/urlclassifier/urltest"
)

// This is the fuzz test of the README.
func FuzzLogin(f *testing.F) {
	urltest.Seed(f, targets)
	f.Fuzz(func(t *testing.T, next string) {
		w := httptest.NewRecorder()
		login(w, httptest.NewRequest("GET", "/login?next="+url.QueryEscape(next), nil))
		if err := urltest.CheckLink(targets, "/login", w.Header().Get("Location")); err != nil {
			t.Error(err)
		}
	})
}
