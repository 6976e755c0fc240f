package main

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestSaveAndDeliver(t *testing.T) {
	events := make(chan string, 10)
	receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		user, _, _ := r.BasicAuth()
		body, _ := io.ReadAll(r.Body)
		events <- user + " " + r.URL.Path + " " + string(body)
	}))
	defer receiver.Close()
	parseFlags([]string{"-allow", receiver.URL + "/hooks/**", "-internal", receiver.URL + "/hooks/open", "-credentials"})
	service := newService()
	defer saved.Store(nil) // for the next run of this test
	hook := func(path string) string { return "url=" + strings.Replace(receiver.URL, "://", "://token@", 1) + path }
	for _, step := range [][3]string{
		{"/events", "{}", "409 No webhook"},
		{"/webhook", "url=", "422 Enter an address."},
		{"/webhook", hook("/other"), "422 The page that this address leads to is not accepted"},
		{"/webhook", hook("/hooks/closed"), "422 The site cannot be reached"},
		{"/webhook", hook("/hooks/open"), "204 "},
		{"/events", `{"a":1}`, "204 "},
	} {
		w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodPost, step[0], strings.NewReader(step[1]))
		r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
		if service.ServeHTTP(w, r); !strings.HasPrefix(fmt.Sprint(w.Code, " ", w.Body), step[2]) {
			t.Fatalf("%q: got %d %s", step, w.Code, w.Body)
		}
	}
	if len(events) != 1 || <-events != `token /hooks/open {"a":1}` {
		t.Error("not just the one event arrived")
	}
}
